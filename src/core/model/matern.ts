import gammaln from '@stdlib/math-base-special-gammaln';
import type { VolumeMask } from '../../contract/study/space';
import { matrix, type Matrix } from '../numeric/heap';
import { logBesselK } from '../numeric/special';
import { boxAround } from '../space/neighbours';
import { positionOf } from '../space/volume/grid';

export interface MaternKernel {
  /** γ₁ */
  smoothness: number;
  /** γ₂, in mm */
  range: number;
}

export function matern(distance: number, { smoothness, range }: MaternKernel): number {
  if (distance === 0) return 1;
  const x = (Math.sqrt(2 * smoothness) * distance) / range;
  if (smoothness === 1.5) return (1 + x) * Math.exp(-x);
  return Math.exp(
    (1 - smoothness) * Math.LN2 - gammaln(smoothness) + smoothness * Math.log(x) + logBesselK(smoothness, x),
  );
}

/** The kernel between every two voxels of a block, over world coordinates. */
export function maternMatrix(block: VolumeMask, kernel: MaternKernel): Matrix {
  // The kernel depends only on the offset between two voxels, so each offset is computed once.
  // A box twice the block's size gives every offset a flat index of its own.
  const { shape, places } = boxAround(block, [0, 0, 0]);
  const positions = Array.from(places, (place) => positionOf(shape, place));
  const codes = Int32Array.from(positions, ([i, j, k]) => i + 2 * shape[0] * (j + 2 * shape[1] * k));
  const known = new Float32Array(codes[codes.length - 1] - codes[0] + 1).fill(-1);
  const between = (one: number, other: number): number => {
    const [i, j, k] = positions[one].map((value, axis) => value - positions[other][axis]);
    const value = matern(
      Math.hypot(...block.grid.affine.map((step) => step[0] * i + step[1] * j + step[2] * k)),
      kernel,
    );
    // Subnormal numbers would slow the matrix products many times over.
    return value < 1e-20 ? 0 : value;
  };
  const result = matrix(codes.length, codes.length);
  const { values, stride } = result;
  for (let row = 0; row < codes.length; row++) {
    // Codes rise, and every offset is met above the diagonal before it is met below.
    for (let column = 0, code = codes[row], start = row * stride; column < row; column++)
      values[start + column] = known[code - codes[column]];
    for (let column = row, code = codes[row], start = row * stride; column < codes.length; column++) {
      const offset = codes[column] - code;
      const value = known[offset];
      values[start + column] = value >= 0 ? value : (known[offset] = between(row, column));
    }
  }
  return result;
}
