import { mulAdd } from './lanes';
import { addScaled } from './vectors';

const DEPTH: usize = 256;
const ROW_BAND: usize = 256;
/** DEPTH × 8 values of the right factor, packed so that they stay in the first-level cache. */
const PANEL: usize = memory.data(256 * 32, 16);

function addTo(target: usize, low: v128, high: v128): void {
  v128.store(target, f32x4.add(v128.load(target), low));
  v128.store(target, f32x4.add(v128.load(target, 16), high), 16);
}

function fourRows(out: usize, outStep: usize, left: usize, rowStep: usize, innerStep: usize, depth: usize): void {
  const zero = f32x4.splat(0);
  let low0 = zero,
    high0 = zero,
    low1 = zero,
    high1 = zero;
  let low2 = zero,
    high2 = zero,
    low3 = zero,
    high3 = zero;
  for (let at = PANEL, end = PANEL + depth * 32; at < end; at += 32, left += innerStep) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    let factor = v128.load32_splat(left);
    low0 = mulAdd(factor, low, low0);
    high0 = mulAdd(factor, high, high0);
    factor = v128.load32_splat(left + rowStep);
    low1 = mulAdd(factor, low, low1);
    high1 = mulAdd(factor, high, high1);
    factor = v128.load32_splat(left + 2 * rowStep);
    low2 = mulAdd(factor, low, low2);
    high2 = mulAdd(factor, high, high2);
    factor = v128.load32_splat(left + 3 * rowStep);
    low3 = mulAdd(factor, low, low3);
    high3 = mulAdd(factor, high, high3);
  }
  addTo(out, low0, high0);
  addTo(out + outStep, low1, high1);
  addTo(out + 2 * outStep, low2, high2);
  addTo(out + 3 * outStep, low3, high3);
}

function oneRow(out: usize, left: usize, innerStep: usize, depth: usize): void {
  let low = f32x4.splat(0);
  let high = low;
  for (let at = PANEL, end = PANEL + depth * 32; at < end; at += 32, left += innerStep) {
    const factor = v128.load32_splat(left);
    low = mulAdd(factor, v128.load(at), low);
    high = mulAdd(factor, v128.load(at, 16), high);
  }
  addTo(out, low, high);
}

/** out += Σ factor·row over four rows of `step` bytes, in one pass and in order. */
function addFourRows(out: usize, factors: usize, factorStep: usize, rows: usize, step: usize): void {
  const a = v128.load32_splat(factors);
  const b = v128.load32_splat(factors + factorStep);
  const c = v128.load32_splat(factors + 2 * factorStep);
  const d = v128.load32_splat(factors + 3 * factorStep);
  for (const end = out + step; out < end; out += 16, rows += 16) {
    const half = mulAdd(b, v128.load(rows + step), mulAdd(a, v128.load(rows), v128.load(out)));
    v128.store(out, mulAdd(d, v128.load(rows + 3 * step), mulAdd(c, v128.load(rows + 2 * step), half)));
  }
}

/**
 * out = left · right. `out` is rows × stride and `right` is inner × stride, both row-major.
 * left(i, k) is at i·rowStride + k·innerStride, so a transposed left factor costs nothing.
 */
export function multiply(
  out: usize,
  left: usize,
  right: usize,
  rows: usize,
  inner: usize,
  stride: usize,
  rowStride: usize,
  innerStride: usize,
): void {
  memory.fill(out, 0, rows * stride * 4);
  if (rows !== 1) {
    addProduct(out, left, right, rows, inner, stride, rowStride, innerStride, false);
    return;
  }
  // Packing would cost as much as the product.
  let k: usize = 0;
  for (; k + 4 <= inner; k += 4)
    addFourRows(out, left + k * innerStride * 4, innerStride * 4, right + k * stride * 4, stride * 4);
  for (; k < inner; k++) addScaled(out, right + k * stride * 4, load<f32>(left + k * innerStride * 4), stride);
}

/** out += left · right, laid out as for `multiply`. With `lower`, what lies above the diagonal may be left out. */
export function addProduct(
  out: usize,
  left: usize,
  right: usize,
  rows: usize,
  inner: usize,
  stride: usize,
  rowStride: usize,
  innerStride: usize,
  lower: bool,
): void {
  const step = stride * 4;
  const rowStep = rowStride * 4;
  const innerStep = innerStride * 4;
  for (let first: usize = 0; first < inner; first += DEPTH) {
    const depth = min(DEPTH, inner - first);
    for (let band: usize = 0; band < rows; band += ROW_BAND) {
      const bandEnd = min(band + ROW_BAND, rows);
      for (let column: usize = 0; column < step; column += 32) {
        for (let k: usize = 0; k < depth; k++) {
          const source = right + (first + k) * step + column;
          v128.store(PANEL + k * 32, v128.load(source));
          v128.store(PANEL + k * 32, v128.load(source, 16), 16);
        }
        const start = left + first * innerStep;
        let row = lower ? max(band, column / 4) : band;
        for (; row + 4 <= bandEnd; row += 4) {
          fourRows(out + row * step + column, step, start + row * rowStep, rowStep, innerStep, depth);
        }
        for (; row < bandEnd; row++) oneRow(out + row * step + column, start + row * rowStep, innerStep, depth);
      }
    }
  }
}
