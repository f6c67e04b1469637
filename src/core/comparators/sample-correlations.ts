import { sequence } from '../numeric/arrays';
import { rowsOf, withHeap } from '../numeric/heap';
import { gatherVoxels } from '../study/image-stack';
import type { Study } from '../study/study';
import type { Regions } from './regions';

const VOXELS_AT_A_TIME = 2048;

/** The rows are residuals already, so no mean is taken off. */
function correlationOf(first: Float64Array, second: Float64Array): number {
  const product = (one: Float64Array, other: Float64Array): number =>
    one.reduce((total, value, row) => total + value * other[row], 0);
  return product(first, second) / (Math.sqrt(product(first, first) * product(second, second)) || 1);
}

/** Between the modalities, at each voxel and of each region's means, in one pass over the images. */
export function sampleCorrelations(
  { images, mask }: Study,
  { names, places }: Regions,
): { voxels: Float64Array; regions: Float64Array } {
  const { rowCount } = images[0];
  const all = sequence(mask.voxels.length);
  const voxels = new Float64Array(all.length);
  const sums = names.map(() => images.map(() => new Float64Array(rowCount)));
  for (let start = 0; start < all.length; start += VOXELS_AT_A_TIME) {
    const chunk = all.subarray(start, start + VOXELS_AT_A_TIME);
    withHeap(() => {
      const [first, second] = images.map((stack) => rowsOf(gatherVoxels(stack, chunk)));
      for (let row = 0; row < rowCount; row++) {
        const [one, other] = [first[row], second[row]];
        for (let at = 0; at < chunk.length; at++) {
          voxels[start + at] += (one[at] * other[at]) / rowCount;
          const region = places[start + at];
          if (region < 0) continue;
          sums[region][0][row] += one[at];
          sums[region][1][row] += other[at];
        }
      }
    });
  }
  return { voxels, regions: Float64Array.from(sums, ([first, second]) => correlationOf(first, second)) };
}
