// Every pointer is a byte offset into the imported memory. Strides and lengths count elements.
// Callers pad lengths to a multiple of 8 with zeros, so no loop needs a scalar tail.
export { multiply, addProduct } from './multiply';
export { addScaled, combine, dot, convolve, multiplyEach, divideEach, addProducts, indicesBeyond } from './vectors';
export { thresholdedSum, evenSum, stepLimits } from './sweep';
export { permutedSums } from './sums';
export { combineRows, rowSums } from './listed-rows';
export { cholesky, factorisePrecision, solveLower, solveUpper } from './cholesky';
export { substitute } from './substitute';
export { lineTerms } from './line-terms';
export { sliceSweep } from './slice-sweep';
export { thresholdedTanh } from './tanh';
export { addChebyshevTerm } from './chebyshev';
export { packRows, unpackRows } from './pack';
export { gatherInto, scatterInto, moveColumns, transpose } from './move';
export { addColumns, flagSmall } from './columns';
export { takePlaces, putPlaces, removeAlong, sumProducts, applyFactors } from './places';
export { signedSums } from './signed-sums';
export { welch } from './welch';
export { addNormals } from './normals';

/** JavaScript fills shared memory many times more slowly. */
export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}

/** The first byte that is free for callers' arrays. */
export function heapStart(): usize {
  return __heap_base;
}
