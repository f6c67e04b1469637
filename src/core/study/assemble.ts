import type { Problem } from '../../contract/common/problem';
import type { Space, SurfaceMask } from '../../contract/study/space';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { cohortSizes, type Adjustment } from '../design/covariates';
import { indicesWhere } from '../numeric/arrays';
import { domainOf } from '../space/domain';
import { placeCount } from '../space/space';
import { sheetPlaces, sheetsOf } from '../space/surface/surface';
import { spacingOf, triple } from '../space/volume/grid';
import { findOutliers, runChecks } from './checks';
import type { ImageCollector } from './collector';
import type { Measured, Measures } from './measure';
import type { MissingValues } from './missing-values';
import { placesPresent, type Presence } from './presence';
import type { Study } from './study';
import { templateOf, type SpatialReferences } from './templates';

function cortexIn(mask: SurfaceMask): StudySummary['surface'] {
  const places = sheetsOf(mask.surface).flatMap((sheet) => [...sheetPlaces(mask, sheet).filter((place) => place >= 0)]);
  return { vertices: places.length, area: domainOf(mask).extentOf(Int32Array.from(places)).area ?? 0 };
}

/** A record describes a surface as one row of sites, an edge apart. */
function storedSizes(space: Space): Pick<StudySummary, 'shape' | 'voxelSize'> {
  if (space.grid) return { shape: space.grid.shape, voxelSize: spacingOf(space.grid) };
  return { shape: [placeCount(space), 1, 1], voxelSize: triple(() => space.surface.edge) };
}

function partialCoverageOf(presence: Presence): StudySummary['partialCoverage'] {
  const { counts, subjectCount } = presence;
  const partial = indicesWhere(counts.length, (place) => counts[place] < subjectCount);
  return {
    places: partial.length,
    fewestSubjects: counts.reduce((least, count) => Math.min(least, count)),
    lacked: Array.from(placesPresent(presence, partial, subjectCount), (count) => partial.length - count),
  };
}

/** Summarises and checks standardised images. `completeCount` voxels had data in enough of them. */
export function describeStudy(
  design: StudyDesign,
  collector: ImageCollector,
  adjustment: Adjustment,
  headerProblems: Problem[],
  {
    mask,
    images,
    thirdImage,
    presence,
    completeCount,
    missing,
    references,
    ...measures
  }: Measured &
    Measures &
    Pick<StudySummary, 'covariateImage'> & {
      completeCount: number;
      missing: MissingValues;
      references: SpatialReferences;
    },
): Study {
  const { gaps, userMask } = collector;
  const { residualiser, rowGroups, families, question, columnNames, globalMeans } = adjustment;
  const template = templateOf(design, references);
  const outliers = new Set(measures.deviations.flatMap(findOutliers));
  // Without a mask, a voxel that is empty in every image is background and not a loss.
  const mostGaps = collector.tallies.length - (userMask ? 0 : 1);
  const summary: Omit<StudySummary, 'problems'> = {
    subjectCount: design.subjects.length,
    covariateColumns: columnNames,
    ...storedSizes(collector.first),
    voxelCount: mask.voxels.length,
    ...(mask.surface && { surface: cortexIn(mask) }),
    ...(template && { template }),
    dropped: {
      missing: indicesWhere(gaps.length, (place) => gaps[place] <= mostGaps).length - completeCount,
      constant: completeCount - mask.voxels.length,
    },
    ...(presence && { partialCoverage: partialCoverageOf(presence) }),
    ...measures,
    ...(globalMeans && { globalMeans }),
    ...cohortSizes(adjustment),
    outliers: design.subjects.filter((_, subject) => outliers.has(subject)).map(({ id }) => id),
  };
  const problems = [
    ...headerProblems,
    ...adjustment.problems,
    ...runChecks({ design, collector, summary, missing, references, question }),
  ];
  return {
    mask,
    outputGrid: collector.first.grid,
    images,
    ...(thirdImage && { thirdImage }),
    ...(presence && { presence }),
    projection: residualiser,
    rowGroups,
    families,
    question,
    summary: { ...summary, problems },
  };
}
