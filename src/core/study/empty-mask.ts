// Why nothing is left to analyse.
import { InputError } from '../../contract/common/problem';
import type { StudyDesign } from '../../contract/study/study';
import type { ImageCollector } from './collector';

export const EMPTY_MASK = 'The mask is empty';

function nothingComplete({ minCoverage }: StudyDesign, { tallies }: ImageCollector): InputError {
  const emptiest = tallies.reduce((least, other) => (other.filled < least.filled ? other : least));
  const cause = `${EMPTY_MASK}: nowhere ${minCoverage ? 'do enough subjects' : 'does every image'} have data. This image has ${emptiest.filled === 0 ? 'none' : 'the fewest'}.`;
  const remedy =
    'Replace the image or leave its subject out. If each subject lacks another part, lower the least coverage.';
  return new InputError({ file: emptiest.file, cause, remedy });
}

function nothingVaries(
  { subjects, modalityNames }: StudyDesign,
  { tallies, userMask, first }: ImageCollector,
): InputError {
  const signatures = [0, 1].map((modality) => subjects.map((_, subject) => tallies[2 * subject + modality].signature));
  const thirds = tallies.slice(2 * subjects.length);
  const copied = signatures.findIndex(
    (own) => thirds.length > 0 && own.every((one, at) => one === thirds[at].signature),
  );
  if (copied >= 0) {
    const cause = `The third image is the same as ${modalityNames[copied]}, so adjusting for it leaves nothing of that modality.`;
    return new InputError({ file: thirds[0].file, cause, remedy: 'Choose other images as the third, or none.' });
  }
  const constant = signatures.findIndex((own) => new Set(own).size === 1);
  if (constant >= 0) {
    const cause = `The mask is empty: every subject has the same image of ${modalityNames[constant]}, to the 7 digits of single precision.`;
    const remedy =
      'Check that each subject has images of their own. If they differ only in later digits, subtract a constant first.';
    return new InputError({ file: tallies[constant].file, cause, remedy });
  }
  const cause =
    'The mask is empty: in one modality or the other, what varies between subjects there is all explained by the covariates, or is too small beside the mean for single precision.';
  const remedy =
    'Check the mask and the covariates. If the values differ only after their first 6 digits, subtract a constant first.';
  return new InputError({ file: userMask?.file ?? first.file, cause, remedy });
}

/** `completeCount` places had data in enough images, and `keptCount` of those vary. */
export function requireVoxels(
  design: StudyDesign,
  collector: ImageCollector,
  completeCount: number,
  keptCount: number,
): void {
  if (keptCount === 0) throw completeCount > 0 ? nothingVaries(design, collector) : nothingComplete(design, collector);
}
