import { InputError, type Problem } from '../../contract/problem';
import type { StudyDesign, StudySummary } from '../../contract/study';
import { spacingOf } from '../imaging/grid';
import { Neighbourhood } from '../imaging/neighbours';
import { indicesWhere, sharedIntegers } from '../numeric/arrays';
import { findOutliers, runChecks } from './checks';
import type { ImageCollector } from './collector';
import type { Adjustment } from './covariates';
import { neighbourCorrelations } from './smoothness';
import { standardise, subjectDeviations } from './standardise';
import type { Study } from './study';

function emptyMask({ tallies, userMask, first }: ImageCollector, allConstant: boolean): InputError {
  if (allConstant) {
    const cause = 'The mask is empty: no voxel varies between subjects in both modalities.';
    return new InputError({
      file: userMask?.file ?? first.file,
      cause,
      remedy: 'Check that the mask covers the data and that each subject has images of their own.',
    });
  }
  const emptiest = tallies.reduce((least, other) => (other.filled < least.filled ? other : least));
  const cause = `The mask is empty: no voxel has data in every image. This image has ${emptiest.filled === 0 ? 'none' : 'the fewest'}.`;
  return new InputError({ file: emptiest.file, cause, remedy: 'Replace the image or leave its subject out.' });
}

/** Turns the collected images into a checked study. The collector's stacks are reused. */
export function assembleStudy(
  design: StudyDesign,
  collector: ImageCollector,
  adjustment: Adjustment,
  headerProblems: Problem[],
): Study {
  const { candidates, gaps, scope, grid, userMask } = collector;
  const { residualiser, rowGroups, columnNames } = adjustment;
  const complete = indicesWhere(candidates.length, (column) => gaps[candidates[column]] === 0);
  const { kept, images } = standardise(collector.stacks, complete, residualiser);
  if (kept.length === 0) throw emptyMask(collector, complete.length > 0);

  const mask = { grid, voxels: sharedIntegers(kept.map((column) => scope[candidates[column]])) };
  const neighbourhood = new Neighbourhood(mask, 6);
  const both = <Result>(measure: (modality: 0 | 1) => Result): [Result, Result] => [measure(0), measure(1)];
  const deviations = both((modality) => subjectDeviations(images[modality], kept.length, residualiser));
  const outliers = new Set(deviations.flatMap(findOutliers));
  // Without a mask, a voxel that is empty in every image is background and not a loss.
  const mostGaps = 2 * design.subjects.length - (userMask ? 0 : 1);
  const summary: Omit<StudySummary, 'problems'> = {
    subjectCount: design.subjects.length,
    covariateColumns: columnNames,
    shape: collector.first.grid.shape,
    voxelSize: spacingOf(collector.first.grid),
    voxelCount: kept.length,
    dropped: {
      missing: gaps.filter((count) => count > 0 && count <= mostGaps).length,
      constant: complete.length - kept.length,
    },
    smoothness: both((modality) => neighbourCorrelations(images[modality], kept.length, neighbourhood)),
    deviations,
    outliers: design.subjects.filter((_, subject) => outliers.has(subject)).map(({ id }) => id),
  };
  const problems = [...headerProblems, ...adjustment.problems, ...runChecks({ design, collector, summary })];
  return { mask, outputGrid: collector.first.grid, images, rowGroups, summary: { ...summary, problems } };
}
