// Typed doors to the WebAssembly kernels. The formulas are stated with the kernels, in src/kernels.
import { kernelExports, type Doubles, type Floats, type Integers, type Matrix } from './heap';

/** Recorded with each run. It changes whenever the same seed would give other draws or other rounding. */
export const KERNEL_FLAVOUR = 'wasm-simd-3';

type KernelName =
  | 'multiply'
  | 'addProduct'
  | 'combine'
  | 'factorisePrecision'
  | 'substitute'
  | 'addNormals'
  | 'addScaled'
  | 'multiplyEach'
  | 'divideEach'
  | 'addProducts'
  | 'indicesBeyond'
  | 'packRows'
  | 'unpackRows'
  | 'welch'
  | 'dot'
  | 'convolve'
  | 'addChebyshevTerm'
  | 'permutedSums'
  | 'cholesky'
  | 'solveLower'
  | 'solveUpper';
const wasm = kernelExports as Record<KernelName, (...values: number[]) => number>;

function at({ values }: Matrix): number {
  return values.byteOffset;
}

/** out = left · right */
export function multiply(out: Matrix, left: Matrix, right: Matrix): void {
  wasm.multiply(at(out), at(left), at(right), left.rows, right.rows, right.stride, left.stride, 1);
}

/** out = leftᵀ · right */
export function multiplyTransposed(out: Matrix, left: Matrix, right: Matrix): void {
  wasm.multiply(at(out), at(left), at(right), left.columns, right.rows, right.stride, 1, left.stride);
}

/** out += leftᵀ · right, over the first `inner` rows of both. With `lower`, only the lower triangle is sure to be. */
export function addTransposedProduct(out: Matrix, left: Matrix, right: Matrix, inner: number, lower = false): void {
  wasm.addProduct(at(out), at(left), at(right), left.columns, inner, right.stride, 1, left.stride, Number(lower));
}

export function combine(
  out: Floats,
  first: Floats,
  firstFactor: number,
  second: Floats = first,
  secondFactor = 0,
): void {
  wasm.combine(out.byteOffset, first.byteOffset, firstFactor, second.byteOffset, secondFactor, out.length);
}

/** `seeds` holds 16 random words. */
export function addNormals(out: Floats, weight: number, seeds: Integers): void {
  wasm.addNormals(out.byteOffset, weight, out.length, seeds.byteOffset);
}

export function addScaled(target: Floats, source: Floats, factor: number): void {
  wasm.addScaled(target.byteOffset, source.byteOffset, factor, target.length);
}

export function multiplyEach(out: Floats, left: Floats, right: Floats, factor = 1): void {
  wasm.multiplyEach(out.byteOffset, left.byteOffset, right.byteOffset, factor, out.length);
}

export function divideEach(target: Floats, divisors: Floats): void {
  wasm.divideEach(target.byteOffset, divisors.byteOffset, target.length);
}

export function addProducts(target: Floats, left: Floats, right: Floats): void {
  wasm.addProducts(target.byteOffset, left.byteOffset, right.byteOffset, target.length);
}

/** `out` must have room for every index. */
export function indicesBeyond(out: Integers, values: Floats, limit: number): number {
  return wasm.indicesBeyond(out.byteOffset, values.byteOffset, limit, values.length);
}

/** `sizes` are those of the part and of the rest. */
export function welch(sums: Floats, squares: Floats, totals: Matrix, sizes: [number, number], factor: number): void {
  wasm.welch(sums.byteOffset, squares.byteOffset, at(totals), ...sizes, factor, sums.length);
}

export function packRows(packed: Floats, values: Floats, rowLength: number): void {
  wasm.packRows(packed.byteOffset, values.byteOffset, values.length / rowLength, rowLength);
}

export function unpackRows(values: Floats, packed: Floats, rowLength: number): void {
  wasm.unpackRows(values.byteOffset, packed.byteOffset, values.length / rowLength, rowLength);
}

export function dot(left: Floats, right: Floats): number {
  return wasm.dot(left.byteOffset, right.byteOffset, left.length);
}

/** `spans` has the start and end of each stretch of `out`. `source` must reach (taps − 1)·stride beyond them. */
export function convolve(
  out: Floats,
  source: Floats,
  spans: Integers,
  weights: Floats,
  taps: number,
  stride: number,
): void {
  wasm.convolve(
    out.byteOffset,
    source.byteOffset,
    spans.byteOffset,
    spans.length / 2,
    weights.byteOffset,
    taps,
    stride,
  );
}

/** Row p has weights[e] in column targets[e], for e from starts[p] up to starts[p + 1]. */
export interface SparseRows {
  starts: Integers;
  targets: Integers;
  weights: Floats;
}

/** `width` is the length of the three arrays' rows, a multiple of 4. */
export function addChebyshevTerm(
  total: Floats,
  next: Floats,
  last: Floats,
  width: number,
  { starts, targets, weights }: SparseRows,
  gain: number,
  coefficient: number,
): void {
  wasm.addChebyshevTerm(
    total.byteOffset,
    next.byteOffset,
    last.byteOffset,
    starts.length - 1,
    width,
    starts.byteOffset,
    targets.byteOffset,
    weights.byteOffset,
    gain,
    coefficient,
  );
}

export function permutedSums(out: Floats, first: Matrix, second: Matrix, order: Integers): void {
  wasm.permutedSums(out.byteOffset, at(first), at(second), order.byteOffset, first.rows, first.stride);
}

/** `work` holds size² + 1 values. */
export function factorisePrecision(factor: Matrix, gram: Matrix, weight: number, work: Doubles): number {
  return wasm.factorisePrecision(at(factor), at(gram), weight, work.byteOffset, gram.rows, gram.stride);
}

export function substitute(factor: Matrix, sides: Matrix, transpose: boolean): void {
  wasm.substitute(at(factor), factor.stride, at(sides), sides.rows, sides.stride, Number(transpose));
}

export function cholesky(square: Doubles, size: number, floor: number): void {
  wasm.cholesky(square.byteOffset, size, floor);
}

export function solveLower(factor: Doubles, sides: Doubles, size: number): void {
  wasm.solveLower(factor.byteOffset, sides.byteOffset, size, sides.length / size);
}

export function solveUpper(factor: Doubles, sides: Doubles, size: number): void {
  wasm.solveUpper(factor.byteOffset, sides.byteOffset, size, sides.length / size);
}
