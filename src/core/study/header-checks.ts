import { InputError, type Problem } from '../../contract/problem';
import { counted } from '../../contract/wording';
import type { NiftiHeader } from '../imaging/nifti-read';

/** The volumes asked of a file must be in it, and a file given as one map must hold just one. */
export function requireVolumes(file: string, { volumeCount }: NiftiHeader, wanted: (number | null)[]): void {
  if (volumeCount > 1 && wanted.includes(null)) {
    const cause = `The file holds ${volumeCount} volumes where one map is expected. It may be a time series.`;
    throw new InputError({ file, cause, remedy: 'Give one 3D map, such as a contrast or fALFF image.' });
  }
  const beyond = wanted.find((volume) => volume !== null && volume >= volumeCount);
  if (typeof beyond === 'number') {
    const cause = `Volume ${beyond + 1} is asked for, but the file holds ${volumeCount}.`;
    throw new InputError({ file, cause, remedy: 'Correct the volume number or choose the right file.' });
  }
}

/** Doubts about left and right. The headers are by file, in the study's order. */
export function orientationProblems(headers: Map<string, NiftiHeader>): Problem[] {
  const warn = (test: (header: NiftiHeader) => boolean, what: string, remedy: string): Problem[] => {
    const files = [...headers].filter(([, header]) => test(header)).map(([file]) => file);
    if (files.length === 0) return [];
    const others = files.length > 1 ? ` The same holds for ${counted(files.length - 1, 'other file')}.` : '';
    return [{ severity: 'warning', file: files[0], cause: what + others, remedy }];
  };
  return [
    ...warn(
      ({ grid }) => grid.spaceCode === 0,
      'The header states no orientation, so left and right are unknown. The first axis is taken to run from right to left.',
      'Restore the orientation (sform or qform) before reporting a side.',
    ),
    ...warn(
      ({ transformsDisagree }) => transformsDisagree,
      "The header's two orientations (sform and qform) disagree. The sform is used.",
      'Check in a viewer that left and right are correct.',
    ),
  ];
}
