// Typed doors to the WebAssembly kernels. The formulas are stated with the kernels, in src/kernels.
import { kernelExports, type Doubles, type Floats, type Integers, type Matrix } from './heap';

/** Recorded with each run, since another instruction set would round differently. */
export const KERNEL_FLAVOUR = 'wasm-simd';

type KernelName =
  | 'multiply'
  | 'addScaled'
  | 'dot'
  | 'convolve'
  | 'thresholdedSum'
  | 'permutedSums'
  | 'rowSums'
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

export function addScaled(target: Floats, source: Floats, factor: number): void {
  wasm.addScaled(target.byteOffset, source.byteOffset, factor, target.length);
}

export function dot(left: Floats, right: Floats): number {
  return wasm.dot(left.byteOffset, right.byteOffset, left.length);
}

/** `source` must reach (taps − 1)·stride beyond the length of `out`. */
export function convolve(out: Floats, source: Floats, weights: Floats, taps: number, stride: number): void {
  wasm.convolve(out.byteOffset, source.byteOffset, out.length, weights.byteOffset, taps, stride);
}

export function thresholdedSum(
  field: Floats,
  direction: Floats,
  step: number,
  threshold: number,
  terms: Matrix,
): number {
  return wasm.thresholdedSum(field.byteOffset, direction.byteOffset, step, threshold, at(terms), terms.stride);
}

export function permutedSums(out: Floats, first: Matrix, second: Matrix, order: Integers): void {
  wasm.permutedSums(out.byteOffset, at(first), at(second), order.byteOffset, first.rows, first.stride);
}

export function rowSums(out: Floats, first: Matrix, second: Matrix, shared: Matrix): void {
  wasm.rowSums(out.byteOffset, at(first), at(second), at(shared), first.rows, first.stride);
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
