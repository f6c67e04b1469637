import type { StudySummary } from '../../contract/study/study';
import { indicesWhere, quantile, type Numbers } from '../numeric/arrays';
import type { Domain } from '../space/domain-type';
import { AXES } from '../space/volume/grid';

/** Enough pairs to fix a median to three decimals. */
const MOST_PAIRS = 30_000;

/** A place's neighbour in one of three directions, or −1. */
type NextPlace = (place: number, direction: number) => number;

/** Along the axes. Where no two voxels share a face, the first three that lie across an edge or a corner stand in. */
export function nextPlaceIn({ count, neighbours }: Domain): NextPlace {
  const faces = neighbours(6);
  for (let place = 0; place < count; place++)
    if (AXES.some((axis) => faces.next(place, axis) >= 0)) return (from, axis) => faces.next(from, axis);
  const all = neighbours(26);
  return (place, direction) =>
    all
      .around(place)
      .filter((other) => other > place)
      .at(direction) ?? -1;
}

/** An even sample of the voxels that have a next one along an axis. */
export function pairedVoxels(voxelCount: number, next: NextPlace, axis: number): Int32Array {
  const all = indicesWhere(voxelCount, (voxel) => next(voxel, axis) >= 0);
  const step = Math.ceil(all.length / MOST_PAIRS);
  return all.filter((_, pair) => pair % step === 0);
}

export function medianCorrelation(sums: Numbers, rowCount: number): number | null {
  return sums.length === 0 ? null : quantile(sums, 0.5) / rowCount;
}

/** Above this correlation between neighbours, the joint likelihood starts to read smoothness as shared signal. */
export const WHITE_NOISE_LIMIT = 0.05;

export function largestSmoothness({ smoothness }: StudySummary): number {
  return Math.max(0, ...smoothness.flat().map((correlation) => correlation ?? 0));
}

/** False if no two places of the mask touch. */
export function hasSmoothness({ smoothness }: StudySummary): boolean {
  return smoothness.flat().some((correlation) => correlation !== null);
}

export function isSmooth(summary: StudySummary): boolean {
  return largestSmoothness(summary) >= WHITE_NOISE_LIMIT;
}
