import { InputError, type Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import type { ImageHeader } from '../formats/image-header';

/** The volumes asked of a file must be in it, and a file given as one map must hold just one. */
export function requireVolumes(
  file: string,
  { volumeCount }: Pick<ImageHeader, 'volumeCount'>,
  wanted: (number | null)[],
): void {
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

/** Doubts about left and right, and about what a 4D file holds. The headers are by file, in the study's order. */
export function orientationProblems(headers: Map<string, ImageHeader>, flipAnalyze = false): Problem[] {
  const warn = (test: (header: ImageHeader) => boolean | undefined, problem: Omit<Problem, 'severity'>): Problem[] => {
    const files = [...headers].filter(([, header]) => test(header)).map(([file]) => file);
    if (files.length === 0) return [];
    const others = files.length > 1 ? ` The same holds for ${counted(files.length - 1, 'other file')}.` : '';
    return [{ ...problem, severity: 'warning', file: files[0], cause: problem.cause + others }];
  };
  const convention = flipAnalyze
    ? 'left to right (neurological order)'
    : 'right to left (radiological order, the default of SPM and FSL)';
  return [
    ...warn(({ grid, isAnalyze }) => grid.spaceCode === 0 && !isAnalyze, {
      cause:
        'The header states no orientation, so left and right are unknown. The first axis is taken to run from right to left.',
      remedy: 'Restore the orientation (sform or qform) before reporting a side.',
    }),
    ...warn(({ sideAssumed }) => sideAssumed, {
      cause: `An Analyze image does not say which side is left. Its first axis is taken to run from ${convention}.`,
      remedy: `Check a known landmark. If left and right are swapped, ${flipAnalyze ? 'leave out' : 'add'} --flip-analyze.`,
      methods: `Analyze 7.5 images were read with their first axis running from ${convention}.`,
      offer: 'flipAnalyze',
    }),
    ...warn(({ grid, isAnalyze }) => grid.spaceCode === 0 && isAnalyze, {
      cause: 'The Analyze header gives no origin, so coordinates are counted from the centre of the image.',
      remedy: 'Convert it to NIfTI with its true position before reporting a coordinate or a side.',
    }),
    ...warn(({ positionAssumed }) => positionAssumed, {
      cause:
        "The MGH header marks its position as not valid, so left and right are unknown. FreeSurfer's default is used: coronal slices of 1 mm.",
      remedy: 'Restore the position before reporting a coordinate or a side.',
    }),
    ...warn(({ transformsDisagree }) => transformsDisagree, {
      cause: "The header's two orientations (sform and qform) disagree. The sform is used.",
      remedy: 'Check in a viewer that left and right are correct.',
    }),
    // Programs that stack maps leave the step at 1.
    ...warn((header) => header.volumeCount > 1 && header.timeUnitStated && (header.repetitionTime ?? 1) !== 1, {
      cause: 'The header gives a repetition time, as that of a time series does, but each volume is read as a subject.',
      remedy: 'Check that the file holds one map per subject.',
    }),
  ];
}
