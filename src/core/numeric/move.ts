// Typed doors to the kernels that move values between layouts.
import { integers, kernelExports, withHeap, type Floats, type Integers, type Matrix } from './heap';

const wasm = kernelExports as Record<'gatherInto' | 'scatterInto' | 'moveColumns', (...values: number[]) => void>;

export function onHeap(indices: Int32Array): Integers {
  const copy = integers(indices.length);
  copy.set(indices);
  return copy;
}

export function gatherInto(out: Floats, source: Floats, indices: Integers): void {
  wasm.gatherInto(out.byteOffset, source.byteOffset, indices.byteOffset, indices.length);
}

export function scatterInto(target: Floats, indices: Integers, source: Floats): void {
  wasm.scatterInto(target.byteOffset, indices.byteOffset, source.byteOffset, indices.length);
}

/** In every row of the target, column to[i] takes the source's column from[i], or has it added. */
export function moveColumns(
  how: 'copy' | 'add',
  target: Matrix,
  to: Int32Array,
  source: Pick<Matrix, 'values' | 'stride'>,
  from: Int32Array,
): void {
  withHeap(() =>
    wasm.moveColumns(
      target.values.byteOffset,
      target.stride,
      onHeap(to).byteOffset,
      source.values.byteOffset,
      source.stride,
      onHeap(from).byteOffset,
      to.length,
      target.rows,
      Number(how === 'add'),
    ),
  );
}
