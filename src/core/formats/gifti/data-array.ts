// One <DataArray>, in any of GIFTI's four encodings, either byte order and either index order.
import { Decompress } from 'fflate';
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import type { VoxelArray } from '../../../contract/study/space';
import { joinBytes, numbersAt, numbersIn, type VoxelType } from '../bytes';
import { damaged, tooLargeToHold } from '../faults';
import type { Source } from '../source';
import { attribute, textAt, type XmlElement } from '../xml';

/** The standard has three types. The others are written all the same. */
const TYPES = new Map<string, VoxelType>(
  Object.entries({
    UINT8: Uint8Array,
    INT32: Int32Array,
    FLOAT32: Float32Array,
    INT8: Int8Array,
    INT16: Int16Array,
    UINT16: Uint16Array,
    UINT32: Uint32Array,
    INT64: BigInt64Array,
    UINT64: BigUint64Array,
    FLOAT64: Float64Array,
  }),
);
/** Early writers used the C library's names. */
const OLD_ENCODINGS = new Map([
  ['GIFTI_ENCODING_ASCII', 'ASCII'],
  ['GIFTI_ENCODING_B64BIN', 'Base64Binary'],
  ['GIFTI_ENCODING_B64GZ', 'GZipBase64Binary'],
  ['GIFTI_ENCODING_EXTBIN', 'ExternalFileBinary'],
]);
/** Deflate gives at most a thousand times this for each piece. */
const PIECE_BYTES = 16_384;

export interface DataArray {
  rows: number;
  columns: number;
  /** Row by row. */
  values: VoxelArray;
}

export function sizeOf(element: XmlElement, file: string): Omit<DataArray, 'values'> {
  const rank = Number(attribute(element, 'Dimensionality'));
  const sizes = [0, 1, 2, 3, 4, 5].map((axis) => (axis < rank ? Number(attribute(element, `Dim${axis}`)) : 1));
  if (!(rank >= 1) || !sizes.every((size, axis) => Number.isInteger(size) && size >= 1 && (axis < 2 || size === 1)))
    throw damaged(file, 'its dimensions are impossible');
  return { rows: sizes[0], columns: sizes[1] };
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** Stops soon after `expected` bytes. "GZip" means zlib to most writers and gzip to some. */
function inflated(packed: Uint8Array, expected: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Decompress((piece) => {
    pieces.push(piece);
    length += piece.length;
  });
  for (let at = 0; at < packed.length && length <= expected; at += PIECE_BYTES)
    stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
  return joinBytes(pieces);
}

/** Only from the GIFTI file's own folder, as the standard asks, so that a file cannot have any other one read. */
async function externalBytes(element: XmlElement, source: Source, count: number): Promise<Uint8Array> {
  const name = (attribute(element, 'ExternalFileName') ?? '').replace(/^.*[\\/]/s, '');
  const offset = Number(attribute(element, 'ExternalFileOffset') ?? 0);
  if (name === '' || !Number.isInteger(offset) || offset < 0)
    throw damaged(source.path, 'it does not say where its data are');
  if (offset + count > LIMITS.heldBytes) throw tooLargeToHold(source.path);
  const data = await source.find([source.path.replace(/[^\\/]*$/, '') + name]);
  if (data) return (await data.read(offset + count)).subarray(offset);
  const cause = `This GIFTI file keeps its data in ${name}, which is missing.`;
  throw new InputError({ file: source.path, cause, remedy: 'Keep the two files in one folder.' });
}

async function storedNumbers(element: XmlElement, source: Source, count: number): Promise<VoxelArray | null> {
  const typeName = attribute(element, 'DataType') ?? '';
  const type = TYPES.get(typeName.replace('NIFTI_TYPE_', ''));
  if (!type) throw damaged(source.path, `its type of value (${typeName}) is unknown`);
  const [stated = '', text] = [attribute(element, 'Encoding'), textAt(element, 'Data') ?? ''];
  const encoding = OLD_ENCODINGS.get(stated) ?? stated;
  if (encoding === 'ASCII') return Float64Array.from(numbersIn(text) ?? []);
  const expected = count * type.BYTES_PER_ELEMENT;
  const little = !/big/i.test(attribute(element, 'Endian') ?? '');
  const decode = (bytes: Uint8Array): VoxelArray | null =>
    bytes.length === expected ? numbersAt(bytes, 0, count, type, little) : null;
  if (encoding === 'ExternalFileBinary') return decode(await externalBytes(element, source, expected));
  if (!['Base64Binary', 'GZipBase64Binary'].includes(encoding))
    throw damaged(source.path, `its encoding (${encoding}) is unknown`);
  try {
    return decode(encoding === 'Base64Binary' ? fromBase64(text) : inflated(fromBase64(text), expected));
  } catch {
    return null;
  }
}

export async function readDataArray(element: XmlElement, source: Source): Promise<DataArray> {
  const { rows, columns } = sizeOf(element, source.path);
  const stored = await storedNumbers(element, source, rows * columns);
  if (stored?.length !== rows * columns) {
    const cause = 'The data are damaged: they are not as many numbers as the header says.';
    throw new InputError({ file: source.path, cause, remedy: 'Copy or export the file again.' });
  }
  if (columns === 1 || attribute(element, 'ArrayIndexingOrder') !== 'ColumnMajorOrder')
    return { rows, columns, values: stored };
  return { rows, columns, values: stored.map((_, at) => stored[(at % columns) * rows + Math.floor(at / columns)]) };
}
