import { mulAdd } from './lanes';

/** Finishes eight columns of one row, given their sums over the unknowns before the last `count`. */
function finishRow(
  side: usize,
  sideStep: isize,
  pivot: usize,
  innerStep: isize,
  count: isize,
  low: v128,
  high: v128,
): void {
  for (let back = count; back > 0; back--) {
    const weight = v128.load32_splat(pivot - back * innerStep);
    low = mulAdd(weight, v128.load(side - back * sideStep), low);
    high = mulAdd(weight, v128.load(side - back * sideStep, 16), high);
  }
  const inverse = f32x4.splat(1 / load<f32>(pivot));
  v128.store(side, f32x4.mul(f32x4.sub(v128.load(side), low), inverse));
  v128.store(side, f32x4.mul(f32x4.sub(v128.load(side, 16), high), inverse), 16);
}

/** Solves eight columns of the four rows that follow `known` solved ones. `weights` is their first in the factor. */
function solveFour(weights: usize, rowStep: isize, innerStep: isize, side: usize, sideStep: isize, known: isize): void {
  const zero = f32x4.splat(0);
  let low0 = zero,
    high0 = zero,
    low1 = zero,
    high1 = zero,
    low2 = zero,
    high2 = zero,
    low3 = zero,
    high3 = zero;
  for (; known > 0; known--, weights += innerStep, side += sideStep) {
    const low = v128.load(side);
    const high = v128.load(side, 16);
    let weight = v128.load32_splat(weights);
    low0 = mulAdd(weight, low, low0);
    high0 = mulAdd(weight, high, high0);
    weight = v128.load32_splat(weights + rowStep);
    low1 = mulAdd(weight, low, low1);
    high1 = mulAdd(weight, high, high1);
    weight = v128.load32_splat(weights + 2 * rowStep);
    low2 = mulAdd(weight, low, low2);
    high2 = mulAdd(weight, high, high2);
    weight = v128.load32_splat(weights + 3 * rowStep);
    low3 = mulAdd(weight, low, low3);
    high3 = mulAdd(weight, high, high3);
  }
  const diagonal = rowStep + innerStep;
  finishRow(side, sideStep, weights, innerStep, 0, low0, high0);
  finishRow(side + sideStep, sideStep, weights + diagonal, innerStep, 1, low1, high1);
  finishRow(side + 2 * sideStep, sideStep, weights + 2 * diagonal, innerStep, 2, low2, high2);
  finishRow(side + 3 * sideStep, sideStep, weights + 3 * diagonal, innerStep, 3, low3, high3);
}

/**
 * sides = factor⁻¹ · sides, or (factorᵀ)⁻¹ · sides, in single precision. The factor is lower triangular,
 * size × factorStride, and `sides` is size × stride. The transpose is the same walk from the far corner.
 */
export function substitute(
  factor: usize,
  factorStride: isize,
  sides: usize,
  size: isize,
  stride: isize,
  transpose: bool,
): void {
  const rowStep: isize = transpose ? -4 : 4 * factorStride;
  const innerStep: isize = transpose ? -4 * factorStride : 4;
  const sideStep: isize = transpose ? -4 * stride : 4 * stride;
  if (transpose) {
    factor -= (size - 1) * (rowStep + innerStep);
    sides -= (size - 1) * sideStep;
  }
  const zero = f32x4.splat(0);
  // The rows left over from fours come first, where they cost least.
  const odd = size % 4;
  for (const end = sides + 4 * stride; sides < end; sides += 32) {
    for (let i: isize = 0; i < odd; i++)
      finishRow(sides + i * sideStep, sideStep, factor + i * (rowStep + innerStep), innerStep, i, zero, zero);
    for (let i = odd; i < size; i += 4) solveFour(factor + i * rowStep, rowStep, innerStep, sides, sideStep, i);
  }
}
