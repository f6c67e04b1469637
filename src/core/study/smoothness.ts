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

/** For each pair of columns, the sum over the rows of `first` here times `second` there. */
export function pairSums(
  first: Float32Array[],
  second: Float32Array[],
  here: Int32Array,
  there: Int32Array,
): Float64Array {
  const sums = new Float64Array(here.length);
  first.forEach((row, index) => {
    const other = second[index];
    for (let pair = 0; pair < sums.length; pair++) sums[pair] += row[here[pair]] * other[there[pair]];
  });
  return sums;
}

export function medianCorrelation(sums: Numbers, rowCount: number): number | null {
  return sums.length === 0 ? null : quantile(sums, 0.5) / rowCount;
}
