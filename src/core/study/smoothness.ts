import type { Neighbourhood } from '../imaging/neighbours';
import { AXES } from '../imaging/grid';
import { indicesWhere, quantile, type Numbers } from '../numeric/arrays';
import { stackRows, type ImageStack } from './image-stack';

/** Enough pairs to fix a median to three decimals. */
const MOST_PAIRS = 30_000;

/** An even sample of the voxels that have a next one along an axis. */
export function pairedVoxels(voxelCount: number, neighbourhood: Neighbourhood, axis: number): Int32Array {
  const all = indicesWhere(voxelCount, (voxel) => neighbourhood.next(voxel, axis) >= 0);
  const step = Math.ceil(all.length / MOST_PAIRS);
  return all.filter((_, pair) => pair % step === 0);
}

/** For each pair of columns, the sum over the rows of their product. */
export function pairSums(rows: Float32Array[], here: Int32Array, there: Int32Array): Float64Array {
  const sums = new Float64Array(here.length);
  for (const row of rows)
    for (let pair = 0; pair < sums.length; pair++) sums[pair] += row[here[pair]] * row[there[pair]];
  return sums;
}

export function medianCorrelation(sums: Numbers, rowCount: number): number | null {
  return sums.length === 0 ? null : quantile(sums, 0.5) / rowCount;
}

/** Per axis, the median over neighbouring voxels of their correlation across subjects; null without neighbours. */
export function neighbourCorrelations(
  stack: ImageStack,
  voxelCount: number,
  neighbourhood: Neighbourhood,
): (number | null)[] {
  const rows = stackRows(stack);
  return AXES.map((axis) => {
    const here = pairedVoxels(voxelCount, neighbourhood, axis);
    const there = here.map((voxel) => neighbourhood.next(voxel, axis));
    return medianCorrelation(pairSums(rows, here, there), rows.length);
  });
}
