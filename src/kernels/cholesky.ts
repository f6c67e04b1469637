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

/** Factorises in place. Squared pivots are held at `floor` or above, the bound that the caller knows. */
export function cholesky(matrix: usize, size: usize, floor: f64): void {
  for (let i: usize = 0; i < size; i++) {
    const row = matrix + i * size * 8;
    for (let j: usize = 0; j < i; j++) {
      const other = matrix + j * size * 8;
      store<f64>(row + j * 8, (load<f64>(row + j * 8) - dot(row, other, j)) / load<f64>(other + j * 8));
    }
    store<f64>(row + i * 8, sqrt(max(floor, load<f64>(row + i * 8) - dot(row, row, i))));
  }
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
