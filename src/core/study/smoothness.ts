import type { Neighbourhood } from '../imaging/neighbours';
import { AXES } from '../imaging/grid';
import { indicesWhere, quantile } from '../numeric/arrays';
import { stackRows, type ImageStack } from './image-stack';

/** Enough pairs to fix a median to three decimals. */
const MOST_PAIRS = 30_000;

/** Per axis, the median over neighbouring voxels of their correlation across subjects; null without neighbours. */
export function neighbourCorrelations(
  stack: ImageStack,
  voxelCount: number,
  neighbourhood: Neighbourhood,
): (number | null)[] {
  const rows = stackRows(stack);
  return AXES.map((axis) => {
    const all = indicesWhere(voxelCount, (voxel) => neighbourhood.next(voxel, axis) >= 0);
    if (all.length === 0) return null;
    const step = Math.ceil(all.length / MOST_PAIRS);
    const here = all.filter((_, pair) => pair % step === 0);
    const there = here.map((voxel) => neighbourhood.next(voxel, axis));
    const sums = new Float64Array(here.length);
    for (const row of rows)
      for (let pair = 0; pair < sums.length; pair++) sums[pair] += row[here[pair]] * row[there[pair]];
    return quantile(sums, 0.5) / rows.length;
  });
}
