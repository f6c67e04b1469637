import type { StudySummary } from '../../contract/study';
import { indicesWhere, quantile, type Numbers } from '../numeric/arrays';
import type { Adjacency } from '../space/neighbours';

/** Enough pairs to fix a median to three decimals. */
const MOST_PAIRS = 30_000;

/** An even sample of the voxels that have a next one along an axis. */
export function pairedVoxels(voxelCount: number, neighbourhood: Adjacency, axis: number): Int32Array {
  const all = indicesWhere(voxelCount, (voxel) => neighbourhood.next(voxel, axis) >= 0);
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

export function isSmooth(summary: StudySummary): boolean {
  return largestSmoothness(summary) >= WHITE_NOISE_LIMIT;
}
