// Every pointer is a byte offset into the imported memory. Strides and lengths count elements.
// Callers pad lengths to a multiple of 8 with zeros, so no loop needs a scalar tail.
export { multiply } from './multiply';
export { addScaled, dot, convolve } from './vectors';
export { thresholdedSum } from './sweep';
export { permutedSums, rowSums } from './sums';
export { cholesky, solveLower, solveUpper } from './cholesky';

/** The first byte that is free for callers' arrays. */
export function heapStart(): usize {
  return __heap_base;
}
