// The MATLAB file in which SPM99 and SPM2 keep an Analyze image's position. Formats 4 to 7 are read.
import { unzlibSync } from 'fflate';
import { InputError } from '../../../contract/common/problem';
import type { Affine } from '../../../contract/study/space';
import { AXES } from '../../space/volume/grid';
import { viewOf } from '../bytes';

/** Hundreds of volumes' matrices fit in this. */
export const MATRIX_FILE_BYTES = 100_000;

export interface SpmMatrix {
  /** From voxel indices counted from 0. */
  affine: Affine;
  /** SPM's `mat` includes any left-right flip. The older `M` leaves it to convention. */
  sideStated: boolean;
}

type Variables = Map<string, () => number[]>;
type NumberType = [bytes: number, getter: `get${'Int' | 'Uint'}${8 | 16 | 32}` | `getFloat${32 | 64}`];

const FORMAT_5_TYPES: Record<number, NumberType> = {
  1: [1, 'getInt8'],
  2: [1, 'getUint8'],
  3: [2, 'getInt16'],
  4: [2, 'getUint16'],
  5: [4, 'getInt32'],
  6: [4, 'getUint32'],
  7: [4, 'getFloat32'],
  9: [8, 'getFloat64'],
};
const FORMAT_4_TYPES = [9, 7, 5, 3, 4, 2].map((code) => FORMAT_5_TYPES[code]);
const MATRIX = 14;
const COMPRESSED = 15;

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replace(/\0+$/, '');

function numbersIn(bytes: Uint8Array, [size, getter]: NumberType, little: boolean): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length / size }, (_, index) => view[getter](index * size, little));
}

function piece(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (start + length > bytes.length) throw new RangeError('The file ends early.');
  return bytes.subarray(start, start + length);
}

function format4(bytes: Uint8Array): Variables {
  const variables: Variables = new Map();
  const little = viewOf(bytes).getUint32(0, true) < 1000;
  for (let at = 0; at < bytes.length;) {
    const [kind, rows, columns, complex, nameLength] = numbersIn(piece(bytes, at, 20), FORMAT_5_TYPES[6], little);
    const type = FORMAT_4_TYPES[Math.floor(kind / 10) % 10];
    const data = piece(bytes, at + 20 + nameLength, rows * columns * type[0] * (complex ? 2 : 1));
    variables.set(textOf(piece(bytes, at + 20, nameLength)), () => numbersIn(data, type, little));
    at += 20 + nameLength + data.length;
  }
  return variables;
}

function elementsOf(bytes: Uint8Array, little: boolean): { type: number; data: Uint8Array }[] {
  const view = viewOf(bytes);
  const elements = [];
  for (let at = 0; at < bytes.length;) {
    const tag = view.getUint32(at, little);
    // An element of up to four bytes keeps its length in the upper half of its tag.
    const small = tag > 0xffff;
    const data = small ? piece(bytes, at + 4, tag >>> 16) : piece(bytes, at + 8, view.getUint32(at + 4, little));
    elements.push({ type: tag & 0xffff, data });
    at += small ? 8 : 8 + (tag === COMPRESSED ? data.length : 8 * Math.ceil(data.length / 8));
  }
  return elements;
}

function format5(bytes: Uint8Array): Variables {
  const little = textOf(piece(bytes, 126, 2)) === 'IM';
  if (viewOf(bytes).getUint16(124, little) !== 0x100) throw new RangeError('The format is a later one.');
  const matrices = elementsOf(bytes.subarray(128), little)
    .flatMap((element) => (element.type === COMPRESSED ? elementsOf(unzlibSync(element.data), little) : element))
    .filter(({ type }) => type === MATRIX);
  return new Map(
    matrices.map(({ data }) => {
      const [, , name, real] = elementsOf(data, little);
      return [textOf(name.data), () => numbersIn(real.data, FORMAT_5_TYPES[real.type], little)];
    }),
  );
}

function matrixIn(bytes: Uint8Array): SpmMatrix | null {
  if (bytes.length > MATRIX_FILE_BYTES) throw new RangeError('The file is too large.');
  const variables = bytes.subarray(0, 4).includes(0) ? format4(bytes) : format5(bytes);
  const values = (variables.get('mat') ?? variables.get('M'))?.();
  if (!values) return null;
  const oneAffine = values.length % 16 === 0 && values.every((value, at) => Math.abs(value - values[at % 16]) < 1e-4);
  if (!oneAffine || Math.abs(values[15] - 1) > 1e-4) throw new RangeError('This is not one position.');
  const affine = AXES.map((row) => {
    const [i, j, k, shift] = [0, 4, 8, 12].map((column) => values[column + row]);
    return [i, j, k, shift + i + j + k];
  });
  return { affine, sideStated: variables.has('mat') };
}

/** Null if the file is something else of that name, such as FSL's matrix in plain text. */
export function readSpmMatrix(bytes: Uint8Array, file: string): SpmMatrix | null {
  if (/^[\s\d.e+-]*$/i.test(new TextDecoder().decode(bytes))) return null;
  try {
    return matrixIn(bytes);
  } catch {
    throw new InputError({
      file,
      cause: "SPM takes the image's position from this file, but it is damaged or does not hold one position.",
      remedy: 'Convert the image to NIfTI in SPM, or move this file away if it does not belong to the image.',
    });
  }
}
