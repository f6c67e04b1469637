import type { VoxelArray } from '../../contract/study/space';

export interface VoxelType {
  new (bytes: ArrayBuffer, offset?: number, length?: number): VoxelArray | BigInt64Array | BigUint64Array;
  readonly BYTES_PER_ELEMENT: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A character for each byte of a file's start. */
export function startText(bytes: Uint8Array, length = 512): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

function swapBytes(raw: Uint8Array, size: number): void {
  for (let start = 0; start < raw.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = raw[low];
      raw[low] = raw[high];
      raw[high] = byte;
    }
  }
}

/** Takes over `raw`, which must be aligned for the type. */
export function takeNumbers(raw: Uint8Array, type: VoxelType, littleEndian: boolean): VoxelArray {
  const size = type.BYTES_PER_ELEMENT;
  if (!littleEndian && size > 1) swapBytes(raw, size);
  const stored = new type(raw.buffer as ArrayBuffer, raw.byteOffset, raw.length / size);
  return stored instanceof BigInt64Array || stored instanceof BigUint64Array
    ? Float64Array.from(stored, Number)
    : stored;
}

/** A copy of `count` numbers from any offset. Null if the bytes end first. */
export function numbersAt(
  bytes: Uint8Array,
  offset: number,
  count: number,
  type: VoxelType,
  littleEndian: boolean,
): VoxelArray | null {
  const end = offset + count * type.BYTES_PER_ELEMENT;
  if (!(offset >= 0 && count >= 0 && end <= bytes.length)) return null;
  return takeNumbers(new Uint8Array(bytes.subarray(offset, end)), type, littleEndian);
}

export function scaled(numbers: VoxelArray, slope: number, intercept: number): VoxelArray {
  if (slope === 1 && intercept === 0) return numbers;
  const values = new Float64Array(numbers.length);
  for (let at = 0; at < values.length; at++) values[at] = numbers[at] * slope + intercept;
  return values;
}

const NOT_FINITE: Partial<Record<string, number>> = {
  nan: NaN,
  '-nan': NaN,
  na: NaN,
  inf: Infinity,
  '-inf': -Infinity,
};

/** Numbers in text, between spaces or commas. Null if there is anything else. */
export function numbersIn(text: string): number[] | null {
  const numbers: number[] = [];
  for (const [word] of text.matchAll(/[^\s,]+/g)) {
    const number = Number(word);
    const value = Number.isNaN(number) ? NOT_FINITE[word.toLowerCase()] : number;
    if (typeof value !== 'number') return null;
    numbers.push(value);
  }
  return numbers;
}
