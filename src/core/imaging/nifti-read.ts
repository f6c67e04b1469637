// Our own reader, because studies are streamed a volume at a time and every fault needs a named cause.
import { InputError } from '../../contract/problem';
import { AXES, determinant, sameGrid, triple, voxelCount, type Grid, type Triple } from './grid';
import { NIFTI_1, NIFTI_2, readField, VOXEL_TYPES, type FieldName, type VoxelType } from './nifti-layout';
import { affineFromQform } from './quaternion';
import type { Volume } from './volume';

/** Enough of a file's start to hold either header. */
export const HEADER_BYTES = NIFTI_2.headerBytes;
/** A 0.5 mm whole-head image has 58 million voxels. */
const MAX_VOXELS = 100_000_000;
const MAX_SIDE = 32_767;
const MAX_VOLUMES = 100_000;
const NOT_NUMBERS: Partial<Record<number, string>> = {
  1: 'single-bit',
  32: 'complex',
  128: 'RGB',
  1536: '128-bit',
  1792: 'complex',
  2048: 'complex',
  2304: 'RGBA',
};
const UNITS_PER_SECOND: Partial<Record<number, number>> = { 0: 1, 8: 1, 16: 1e3, 24: 1e6 };
const EXPORT_AGAIN = 'Copy or export the image again.';

export interface NiftiHeader {
  grid: Grid;
  volumeCount: number;
  volumeBytes: number;
  dataOffset: number;
  voxelType: VoxelType;
  littleEndian: boolean;
  slope: number;
  intercept: number;
  /** The header holds two transforms that place the image differently; `grid` has the sform. */
  transformsDisagree: boolean;
  /** Seconds between volumes. Null if the header gives none, or its fourth axis is not time. */
  repetitionTime: number | null;
  /** False if the header names no unit of time, in which case seconds are assumed. */
  timeUnitStated: boolean;
}

type FieldReader = (name: FieldName, count: number) => number[];

export function truncatedImage(file: string): InputError {
  return new InputError({ file, cause: 'The file is truncated: it ends before the image does.', remedy: EXPORT_AGAIN });
}

function damaged(file: string, what: string): InputError {
  return new InputError({ file, cause: `The image header is damaged: ${what}.`, remedy: EXPORT_AGAIN });
}

function openHeader(bytes: Uint8Array, file: string): { field: FieldReader; little: boolean; headerBytes: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 4) throw truncatedImage(file);
  const layout = [NIFTI_1, NIFTI_2].find((one) => [view.getInt32(0, true), view.getInt32(0)].includes(one.headerBytes));
  const remedy = 'Convert it to a single NIfTI file (.nii or .nii.gz).';
  if (!layout) throw new InputError({ file, cause: 'This is not a NIfTI image.', remedy });
  if (bytes.length < layout.headerBytes) throw truncatedImage(file);
  if (String.fromCharCode(...bytes.subarray(layout.magicAt, layout.magicAt + 2)) !== 'n+') {
    throw new InputError({ file, cause: 'This is the header of a two-file image (.hdr and .img).', remedy });
  }
  const little = view.getInt32(0, true) === layout.headerBytes;
  return {
    field: (name, count) => readField(view, little, layout, name, count),
    little,
    headerBytes: layout.headerBytes,
  };
}

function readShape(field: FieldReader, file: string): { shape: Triple; volumeCount: number } {
  const [rank, ...stated] = field('dim', 8);
  const sizes = stated.map((size, axis) => (axis < rank ? size : 1));
  if (rank < 1 || rank > 7 || sizes.some((size) => size < 1)) throw damaged(file, 'its dimensions are impossible');
  const shape = triple((axis) => sizes[axis]);
  const extra = sizes.slice(3).filter((size) => size > 1);
  if (extra.length > 1) {
    const remedy = 'Save one 3D map per subject, or one 4D file with a volume per subject.';
    throw new InputError({ file, cause: `The image has ${3 + extra.length} dimensions.`, remedy });
  }
  const volumeCount = extra.at(0) ?? 1;
  if (voxelCount({ shape }) > MAX_VOXELS || Math.max(...shape) > MAX_SIDE || volumeCount > MAX_VOLUMES) {
    const cause = `The header claims ${sizes.slice(0, rank).join('×')} values, more than can be analysed.`;
    throw new InputError({ file, cause, remedy: 'If the file is not damaged, resample it to larger voxels.' });
  }
  return { shape, volumeCount };
}

/** The sform if there is one, else the qform, else the centred grid that nibabel also assumes. */
function readGrid(field: FieldReader, shape: Triple): { grid: Grid; transformsDisagree: boolean } {
  const [qformCode, sformCode] = field('transformCodes', 2);
  const [handedness, ...sides] = field('pixdim', 4);
  const spacing = triple((axis) => Math.abs(sides[axis]) || 1);
  const [b, c, d, x, y, z] = field('quaternion', 6);
  const qform = affineFromQform({
    quaternion: [b, c, d],
    spacing,
    handedness: handedness < 0 ? -1 : 1,
    origin: [x, y, z],
  });
  const fromQform = { shape, affine: qform, spaceCode: qformCode };
  if (sformCode > 0) {
    const rows = field('srow', 12);
    const grid = { shape, affine: AXES.map((row) => rows.slice(4 * row, 4 * row + 4)), spaceCode: sformCode };
    return { grid, transformsDisagree: qformCode > 0 && !sameGrid(grid, fromQform) };
  }
  if (qformCode > 0) return { grid: fromQform, transformsDisagree: false };
  const affine = AXES.map((row) => {
    const step = row === 0 ? -spacing[row] : spacing[row];
    return [...triple((axis) => (axis === row ? step : 0)), (step * (1 - shape[row])) / 2];
  });
  return { grid: { shape, affine, spaceCode: 0 }, transformsDisagree: false };
}

function readTiming(field: FieldReader): Pick<NiftiHeader, 'repetitionTime' | 'timeUnitStated'> {
  const unit = field('units', 1)[0] & 0x38;
  const step = field('dim', 1)[0] >= 4 ? field('pixdim', 5)[4] : 0;
  // Seven digits undo single precision, which stores 0.72 as 0.72000003.
  const seconds = Number((step / (UNITS_PER_SECOND[unit] ?? NaN)).toPrecision(7));
  return {
    repetitionTime: Number.isFinite(seconds) && seconds > 0 ? seconds : null,
    timeUnitStated: unit !== 0 && unit in UNITS_PER_SECOND,
  };
}

export function readHeader(bytes: Uint8Array, file: string): NiftiHeader {
  const { field, little, headerBytes } = openHeader(bytes, file);
  const { shape, volumeCount } = readShape(field, file);
  const [datatype] = field('datatype', 1);
  const voxelType = VOXEL_TYPES.get(datatype);
  if (!voxelType) {
    const kind = NOT_NUMBERS[datatype];
    if (!kind) throw damaged(file, `its voxel type (${datatype}) is unknown`);
    throw new InputError({
      file,
      cause: `The image holds ${kind} values.`,
      remedy: 'Save it with one real number per voxel.',
    });
  }
  const placement = readGrid(field, shape);
  const { affine } = placement.grid;
  if (!affine.flat().every(Number.isFinite) || determinant(affine) === 0)
    throw damaged(file, 'its orientation is impossible');
  const [offset] = field('voxOffset', 1);
  if (!Number.isSafeInteger(offset) || offset < 0) throw damaged(file, 'it does not say where the voxels start');
  const [slope, intercept] = field('scaling', 2);
  const scaled = Number.isFinite(slope) && slope !== 0;
  return {
    ...placement,
    ...readTiming(field),
    volumeCount,
    volumeBytes: voxelCount({ shape }) * voxelType.BYTES_PER_ELEMENT,
    dataOffset: Math.max(offset, headerBytes + 4),
    voxelType,
    littleEndian: little,
    slope: scaled ? slope : 1,
    intercept: scaled && Number.isFinite(intercept) ? intercept : 0,
  };
}

/** One volume's scaled values in stored order. Takes over `bytes`, which must hold just that volume. */
export function decodeVolume(header: NiftiHeader, bytes: ArrayBuffer): Volume {
  const { grid, voxelType, slope, intercept } = header;
  const size = voxelType.BYTES_PER_ELEMENT;
  if (!header.littleEndian) {
    const raw = new Uint8Array(bytes);
    for (let start = 0; start < raw.length; start += size) {
      for (let low = start, high = start + size - 1; low < high; low++, high--)
        [raw[low], raw[high]] = [raw[high], raw[low]];
    }
  }
  const stored = new voxelType(bytes);
  const wide = stored instanceof BigInt64Array || stored instanceof BigUint64Array;
  const numbers = wide ? Float64Array.from(stored, Number) : stored;
  if (slope === 1 && intercept === 0) return { grid, values: numbers };
  const values = new Float64Array(numbers);
  for (let voxel = 0; voxel < values.length; voxel++) values[voxel] = values[voxel] * slope + intercept;
  return { grid, values };
}

/** The first volume of a whole, uncompressed file. */
export function decodeNifti(bytes: Uint8Array, file: string): Volume {
  const header = readHeader(bytes, file);
  const end = header.dataOffset + header.volumeBytes;
  if (bytes.length < end) throw truncatedImage(file);
  return decodeVolume(header, new Uint8Array(bytes.subarray(header.dataOffset, end)).buffer);
}
