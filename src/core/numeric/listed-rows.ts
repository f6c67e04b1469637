// Typed doors to the kernels that work on the listed rows of large matrices. All the matrices have one stride.
import { kernelExports, type Floats, type Integers, type Matrix } from './heap';

const wasm = kernelExports as Record<'combineRows' | 'rowSums', (...values: number[]) => void>;

/** A matrix, and a factor for each of the listed rows. */
export type Weighted = readonly [Matrix, Floats];

/** Row i of `out` becomes the weighted sum of the two matrices' rows `listed[i]`. */
export function combineRows(out: Matrix, listed: Integers, first: Weighted, second: Weighted): void {
  wasm.combineRows(
    out.values.byteOffset,
    first[0].values.byteOffset,
    first[1].byteOffset,
    second[0].values.byteOffset,
    second[1].byteOffset,
    listed.byteOffset,
    listed.length,
    out.stride,
  );
}

/** Row i of `shared` belongs to the rows `listed[i]` of the other two. `out` has three sums for each of their rows. */
export function rowSums(out: Floats, listed: Integers, first: Matrix, second: Matrix, shared: Matrix): void {
  wasm.rowSums(
    out.byteOffset,
    first.values.byteOffset,
    second.values.byteOffset,
    shared.values.byteOffset,
    listed.byteOffset,
    listed.length,
    shared.stride,
  );
}
