import { InputError, type Problem } from '../../contract/problem';
import type { Mask, Surface } from '../../contract/space';
import type { StudyDesign, StudySummary } from '../../contract/study';
import type { Adjustment } from '../cohort/covariates';
import { indicesWhere, sharedIntegers, sum } from '../numeric/arrays';
import { domainOf } from '../space/domain';
import { spacingOf } from '../space/grid';
import { sheetPlaces, sheetsOf } from '../space/surface';
import { findOutliers, runChecks } from './checks';
import type { ImageCollector } from './collector';
import { measureStudy, type Measured, type Measures } from './measure';
import { standardise } from './standardise';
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

function cortexIn(mask: Mask, surface: Surface): StudySummary['surface'] {
  const places = sheetsOf(surface).flatMap((sheet) => [...sheetPlaces(mask, sheet).filter((place) => place >= 0)]);
  return { vertices: places.length, area: domainOf(mask).extentOf(Int32Array.from(places)).area ?? 0 };
}

export function requireVoxels(collector: ImageCollector, completeCount: number, keptCount: number): void {
  if (keptCount === 0) throw emptyMask(collector, completeCount > 0);
}

/** Turns the images collected in memory into a checked study. The collector's stacks are reused. */
export function assembleStudy(
  design: StudyDesign,
  collector: ImageCollector,
  adjustment: Adjustment,
  headerProblems: Problem[],
): Study {
  const { candidates, gaps, scope, grid } = collector;
  const { residualiser } = adjustment;
  const complete = indicesWhere(candidates.length, (column) => gaps[candidates[column]] === 0);
  const { kept, images } = standardise(collector.stacks, complete, residualiser);
  requireVoxels(collector, complete.length, kept.length);

  const mask = { grid, voxels: sharedIntegers(kept.map((column) => scope[candidates[column]])) };
  return describeStudy(design, collector, adjustment, headerProblems, {
    mask,
    images,
    completeCount: complete.length,
    ...measureStudy({ mask, images }, residualiser),
  });
}

/** Summarises and checks standardised images. `completeCount` voxels had data in all of them. */
export function describeStudy(
  design: StudyDesign,
  collector: ImageCollector,
  adjustment: Adjustment,
  headerProblems: Problem[],
  {
    mask,
    images,
    thirdImage,
    completeCount,
    ...measures
  }: Measured & Measures & Pick<StudySummary, 'covariateImage'> & { completeCount: number },
): Study {
  const { gaps, userMask } = collector;
  const { residualiser, rowGroups, families, arms, columnNames, globalMeans } = adjustment;
  const outliers = new Set(measures.deviations.flatMap(findOutliers));
  // Without a mask, a voxel that is empty in every image is background and not a loss.
  const mostGaps = collector.tallies.length - (userMask ? 0 : 1);
  const summary: Omit<StudySummary, 'problems'> = {
    subjectCount: design.subjects.length,
    covariateColumns: columnNames,
    shape: collector.first.grid.shape,
    voxelSize: spacingOf(collector.first.grid),
    voxelCount: mask.voxels.length,
    ...(mask.grid.surface && { surface: cortexIn(mask, mask.grid.surface) }),
    dropped: {
      missing: indicesWhere(gaps.length, (place) => gaps[place] > 0 && gaps[place] <= mostGaps).length,
      constant: completeCount - mask.voxels.length,
    },
    ...measures,
    ...(globalMeans && { globalMeans }),
    ...(arms && { armSizes: [arms.of.length - sum(arms.of), sum(arms.of)] }),
    ...(families && { familyCount: new Set(families).size }),
    outliers: design.subjects.filter((_, subject) => outliers.has(subject)).map(({ id }) => id),
  };
  const problems = [...headerProblems, ...adjustment.problems, ...runChecks({ design, collector, summary })];
  return {
    mask,
    outputGrid: collector.first.grid,
    images,
    ...(thirdImage && { thirdImage }),
    projection: residualiser,
    rowGroups,
    families,
    arms,
    summary: { ...summary, problems },
  };
}
