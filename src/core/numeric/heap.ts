import binary from 'virtual:kernels';

declare const onHeap: unique symbol;
/** An array in the kernels' memory. Only these may be handed to a kernel. */
type OnHeap<Values> = Values & { readonly [onHeap]: true };
export type Floats = OnHeap<Float32Array>;
export type Doubles = OnHeap<Float64Array>;
export type Integers = OnHeap<Int32Array>;

/** Row-major. The stride is `columns` rounded up to a multiple of 8, and the padding holds zeros. */
export interface Matrix {
  readonly values: Floats;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
}

const PAGE_BYTES = 65_536;
/** Just under 2 GB, the largest buffer that Electron allows. */
const MAXIMUM_PAGES = 32_000;

const memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
export const kernelExports = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;

const clearBytes = kernelExports.clear as (start: number, bytes: number) => void;
const transpose = kernelExports.transpose as (...values: number[]) => void;
let top = (kernelExports.heapStart as () => number)();

function reserve(bytes: number): number {
  const start = Math.ceil(top / 64) * 64;
  const missing = start + bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  top = start + bytes;
  clearBytes(start, bytes);
  return start;
}

/** Runs synchronous work, then frees every array that it allocated. Results must be copied out. */
export function withHeap<Result>(work: () => Result): Result {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/** Zeros, `length` rounded up to a multiple of 8. */
export function floats(length: number): Floats {
  const start = reserve(padded(length) * 4);
  return new Float32Array(memory.buffer, start, padded(length)) as Floats;
}

export function doubles(length: number): Doubles {
  const start = reserve(length * 8);
  return new Float64Array(memory.buffer, start, length) as Doubles;
}

export function integers(length: number): Integers {
  const start = reserve(length * 4);
  return new Int32Array(memory.buffer, start, length) as Integers;
}

/** A zero matrix, or a copy of unpadded row-major values. */
export function matrix(rows: number, columns: number, source?: Float32Array): Matrix {
  const stride = padded(columns);
  const values = floats(rows * stride);
  for (let row = 0; source && row < rows; row++) {
    values.set(source.subarray(row * columns, (row + 1) * columns), row * stride);
  }
  return { values, rows, columns, stride };
}

export function clear(values: Floats): void {
  clearBytes(values.byteOffset, values.byteLength);
}

export function part<Values extends Floats | Integers>(values: Values, start: number, length: number): Values {
  return values.subarray(start, start + length) as Values;
}

export function rowsOf({ values, rows, stride }: Matrix): Floats[] {
  // `subarray` takes several times as long.
  const { buffer, byteOffset } = values;
  const result: Floats[] = [];
  for (let row = 0; row < rows; row++)
    result.push(new Float32Array(buffer, byteOffset + 4 * row * stride, stride) as Floats);
  return result;
}

export function transposed({ values, rows, columns, stride }: Matrix, result: Matrix = matrix(columns, rows)): Matrix {
  transpose(result.values.byteOffset, result.stride, values.byteOffset, stride, rows, columns);
  return result;
}

/** The values without their padding, in memory that outlives `withHeap`. */
export function copyOut({ values, rows, columns, stride }: Matrix): Float32Array {
  const result = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) result.set(values.subarray(row * stride, row * stride + columns), row * columns);
  return result;
}
