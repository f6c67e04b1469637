import type { Neighbourhood } from '../imaging/neighbours';
import { indicesWhere, quantile, type Numbers } from '../numeric/arrays';

/** Enough pairs to fix a median to three decimals. */
const MOST_PAIRS = 30_000;

/** An even sample of the voxels that have a next one along an axis. */
export function pairedVoxels(voxelCount: number, neighbourhood: Neighbourhood, axis: number): Int32Array {
  const all = indicesWhere(voxelCount, (voxel) => neighbourhood.next(voxel, axis) >= 0);
  const step = Math.ceil(all.length / MOST_PAIRS);
  return all.filter((_, pair) => pair % step === 0);
}

export function medianCorrelation(sums: Numbers, rowCount: number): number | null {
  return sums.length === 0 ? null : quantile(sums, 0.5) / rowCount;
}
