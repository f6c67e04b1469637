// Double precision throughout. The factor is size × size, row-major; only its lower triangle is read.

function dot(left: usize, right: usize, length: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let at: usize = 0;
  const end = length * 8;
  for (; at + 32 <= end; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(left + at), v128.load(right + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(left + at, 16), v128.load(right + at, 16)));
  }
  low = f64x2.add(low, high);
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (; at < end; at += 8) sum += load<f64>(left + at) * load<f64>(right + at);
  return sum;
}

function bothLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** Finishes two neighbouring entries of a row, given their dot products with the two rows of the factor at `pivots`. */
function finishPair(entry: usize, first: v128, second: v128, pivots: usize, step: usize): void {
  const value = (load<f64>(entry) - bothLanes(first)) / load<f64>(pivots);
  store<f64>(entry, value);
  store<f64>(
    entry,
    (load<f64>(entry, 8) - bothLanes(second) - value * load<f64>(pivots + step)) / load<f64>(pivots + step, 8),
    8,
  );
}

/** Columns j and j + 1 of four rows, where j is even and `other` is row j. */
function fourByTwo(row: usize, other: usize, step: usize, j: usize): void {
  const zero = f64x2.splat(0);
  let a0 = zero,
    b0 = zero,
    a1 = zero,
    b1 = zero,
    a2 = zero,
    b2 = zero,
    a3 = zero,
    b3 = zero;
  for (const end = row + j * 8; row < end; row += 16, other += 16) {
    const a = v128.load(other);
    const b = v128.load(other + step);
    let value = v128.load(row);
    a0 = f64x2.add(a0, f64x2.mul(value, a));
    b0 = f64x2.add(b0, f64x2.mul(value, b));
    value = v128.load(row + step);
    a1 = f64x2.add(a1, f64x2.mul(value, a));
    b1 = f64x2.add(b1, f64x2.mul(value, b));
    value = v128.load(row + 2 * step);
    a2 = f64x2.add(a2, f64x2.mul(value, a));
    b2 = f64x2.add(b2, f64x2.mul(value, b));
    value = v128.load(row + 3 * step);
    a3 = f64x2.add(a3, f64x2.mul(value, a));
    b3 = f64x2.add(b3, f64x2.mul(value, b));
  }
  finishPair(row, a0, b0, other, step);
  finishPair(row + step, a1, b1, other, step);
  finishPair(row + 2 * step, a2, b2, other, step);
  finishPair(row + 3 * step, a3, b3, other, step);
}

/** Factorises in place. Squared pivots are held at `floor` or above, the bound that the caller knows. */
export function cholesky(matrix: usize, size: usize, floor: f64): void {
  const step = size * 8;
  for (let i: usize = 0, known: usize = 0; i < size; i++) {
    const row = matrix + i * step;
    if (i % 4 === 0) {
      known = i + 4 <= size ? i : 0;
      for (let j: usize = 0; j < known; j += 2) fourByTwo(row, matrix + j * step, step, j);
    }
    for (let j = known; j < i; j++) {
      const other = matrix + j * step;
      store<f64>(row + j * 8, (load<f64>(row + j * 8) - dot(row, other, j)) / load<f64>(other + j * 8));
    }
    store<f64>(row + i * 8, sqrt(max(floor, load<f64>(row + i * 8) - dot(row, row, i))));
  }
}

/**
 * Factorises I + weight·gram in `work`, and rounds the factor to single precision. `gram` and `factor` are
 * size × stride. Gives the logarithm of the factor's determinant.
 */
export function factorisePrecision(
  factor: usize,
  gram: usize,
  weight: f64,
  work: usize,
  size: usize,
  stride: usize,
): f64 {
  const scale = f64x2.splat(weight);
  // Pairs may reach one entry above the diagonal, or one past the end of `work`, which has room for it.
  for (let i: usize = 0; i < size; i++) {
    const row = work + i * size * 8;
    for (let j: usize = 0; j <= i; j += 2)
      v128.store(row + j * 8, f64x2.mul(scale, f64x2.promote_low_f32x4(v128.load64_zero(gram + (i * stride + j) * 4))));
    store<f64>(row + i * 8, load<f64>(row + i * 8) + 1);
  }
  cholesky(work, size, 1);
  let logDeterminant: f64 = 0;
  for (let i: usize = 0; i < size; i++) {
    const row = work + i * size * 8;
    for (let j: usize = 0; j <= i; j += 2)
      v128.store64_lane(factor + (i * stride + j) * 4, f32x4.demote_f64x2_zero(v128.load(row + j * 8)), 0);
    logDeterminant += Math.log(load<f64>(row + i * 8));
  }
  return logDeterminant;
}

/** target = (target − Σₖ weights[k·weightStep] · known[k]) / pivot, over a row of `step` bytes. */
function substitute(
  target: usize,
  known: usize,
  step: usize,
  weights: usize,
  weightStep: usize,
  count: usize,
  pivot: f64,
): void {
  const inverse = f64x2.splat(1 / pivot);
  for (let column: usize = 0; column < step; column += 64) {
    const at = target + column;
    let a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    for (let k: usize = 0, from = known + column; k < count; k++, from += step) {
      const weight = v128.load64_splat(weights + k * weightStep);
      a = f64x2.sub(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.sub(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.sub(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.sub(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    v128.store(at, f64x2.mul(a, inverse));
    v128.store(at, f64x2.mul(b, inverse), 16);
    v128.store(at, f64x2.mul(c, inverse), 32);
    v128.store(at, f64x2.mul(d, inverse), 48);
  }
}

/** sides = factor⁻¹ · sides, where `sides` is size × stride. */
export function solveLower(factor: usize, sides: usize, size: usize, stride: usize): void {
  const step = stride * 8;
  for (let i: usize = 0; i < size; i++) {
    const row = factor + i * size * 8;
    substitute(sides + i * step, sides, step, row, 8, i, load<f64>(row + i * 8));
  }
}

/** sides = (factorᵀ)⁻¹ · sides, where `sides` is size × stride. */
export function solveUpper(factor: usize, sides: usize, size: usize, stride: usize): void {
  const step = stride * 8;
  for (let done: usize = 0; done < size; done++) {
    const i = size - 1 - done;
    const pivot = factor + (i * size + i) * 8;
    substitute(sides + i * step, sides + (i + 1) * step, step, pivot + size * 8, size * 8, done, load<f64>(pivot));
  }
}
