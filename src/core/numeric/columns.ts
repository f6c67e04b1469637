// Typed doors to the kernels that pass down the columns of some images, which have a row of `stride` for each subject.
import { doubles, integers, kernelExports, matrix, rowsOf, withHeap, type Floats } from './heap';

const wasm = kernelExports as Record<'addColumns' | 'flagSmall', (...values: number[]) => void>;

export function columnMeans(values: Floats, stride: number): Float32Array {
  return withHeap(() => {
    const totals = doubles(stride);
    wasm.addColumns(totals.byteOffset, values.byteOffset, values.length / stride, stride);
    return new Float32Array(totals.map((total) => (total * stride) / values.length));
  });
}

/** Those of the listed columns in which some subject has both images within their limits of 0, or with `anyZero` either at 0. */
export function columnsWithSmall(
  [first, second]: Floats[],
  limits: Float32Array[],
  columns: Int32Array,
  anyZero: boolean,
): Int32Array {
  const stride = limits[0].length;
  return withHeap(() => {
    const [flags, both] = [integers(stride), matrix(2, stride)];
    rowsOf(both).forEach((row, image) => row.set(limits[image]));
    const starts = [flags, first, second, both.values].map(({ byteOffset }) => byteOffset);
    wasm.flagSmall(...starts, first.length / stride, stride, Number(anyZero));
    return columns.filter((column) => flags[column] !== 0);
  });
}
