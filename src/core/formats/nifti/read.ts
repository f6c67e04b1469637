// Our own reader, because studies are streamed a volume at a time and every fault needs a named cause.
import { LIMITS } from '../../../contract/limits';
import { InputError } from '../../../contract/problem';
import { analyzeGrid, calibratedScaling, radiologicalAffine, SPM_DATATYPES } from '../analyze/analyze';
import { AXES, determinant, sameGrid, triple, voxelCount, type Grid, type Triple } from '../../imaging/grid';
import { NIFTI_1, NIFTI_2, readField, VOXEL_TYPES, type FieldReader, type VoxelType } from './layout';
import { affineFromQform } from './quaternion';
import type { SpmMatrix } from '../analyze/spm-matrix';
import type { Volume } from '../../imaging/volume';

/** Enough of a file's start to hold either header. */
export const HEADER_BYTES = NIFTI_2.headerBytes;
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
  isAnalyze: boolean;
  /** An Analyze image that nothing marks as left or right. `grid` has its first axis run from right to left. */
  sideAssumed: boolean;
  /** Seconds between volumes. Null if the header gives none, or its fourth axis is not time. */
  repetitionTime: number | null;
  /** False if the header names no unit of time, in which case seconds are assumed. */
  timeUnitStated: boolean;
}

/** What lies beside the header of a two-file image. */
export interface PairContext {
  matrix: SpmMatrix | null;
}

interface OpenHeader {
  field: FieldReader;
  little: boolean;
  headerBytes: number;
  isAnalyze: boolean;
}

export function truncatedImage(file: string): InputError {
  return new InputError({ file, cause: 'The file is truncated: it ends before the image does.', remedy: EXPORT_AGAIN });
}

function damaged(file: string, what: string): InputError {
  return new InputError({ file, cause: `The image header is damaged: ${what}.`, remedy: EXPORT_AGAIN });
}

function openHeader(bytes: Uint8Array, file: string, isPair: boolean): OpenHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 4) throw truncatedImage(file);
  const layout = [NIFTI_1, NIFTI_2].find((one) => [view.getInt32(0, true), view.getInt32(0)].includes(one.headerBytes));
  const remedy = 'Convert it to a single NIfTI file (.nii or .nii.gz).';
  if (!layout) throw new InputError({ file, cause: 'This is not a NIfTI image.', remedy });
  if (bytes.length < layout.headerBytes) throw truncatedImage(file);
  const magic = String.fromCharCode(...bytes.subarray(layout.magicAt, layout.magicAt + 3));
  if (!isPair && !magic.startsWith('n+')) {
    const cause = 'This is the header of a two-file image, but it is not named .hdr.';
    throw new InputError({ file, cause, remedy });
  }
  const little = view.getInt32(0, true) === layout.headerBytes;
  return {
    field: (name, count) => readField(view, little, layout, name, count),
    little,
    headerBytes: layout.headerBytes,
    isAnalyze: isPair && layout === NIFTI_1 && !/^n[i+]1$/.test(magic),
  };
}

function readShape({ field, isAnalyze }: OpenHeader, file: string): { shape: Triple; volumeCount: number } {
  const [rank, ...stated] = field('dim', 8);
  // Analyze writers often count four dimensions and leave the fourth at 0.
  const sizes = stated.map((size, axis) => (axis >= rank || (isAnalyze && axis > 2 && size === 0) ? 1 : size));
  if (rank < 1 || rank > 7 || sizes.some((size) => size < 1)) throw damaged(file, 'its dimensions are impossible');
  const shape = triple((axis) => sizes[axis]);
  const extra = sizes.slice(3).filter((size) => size > 1);
  if (extra.length > 1) {
    const remedy = 'Save one 3D map per subject, or one 4D file with a volume per subject.';
    throw new InputError({ file, cause: `The image has ${3 + extra.length} dimensions.`, remedy });
  }
  const volumeCount = extra.at(0) ?? 1;
  if (voxelCount({ shape }) > LIMITS.voxels || Math.max(...shape) > LIMITS.side || volumeCount > LIMITS.subjects) {
    const cause = `The header claims ${sizes.slice(0, rank).join('×')} values, more than can be analysed.`;
    throw new InputError({ file, cause, remedy: 'If the file is not damaged, resample it to larger voxels.' });
  }
  return { shape, volumeCount };
}

/** The sform if there is one, else the qform, else the centred grid that nibabel also assumes. */
function readGrid(
  { field, isAnalyze }: OpenHeader,
  shape: Triple,
  pair?: PairContext,
): { grid: Grid; transformsDisagree: boolean } {
  const [qformCode, sformCode] = field('transformCodes', 2);
  const [handedness, ...sides] = field('pixdim', 4);
  const spacing = triple((axis) => Math.abs(sides[axis]) || 1);
  if (isAnalyze) return { grid: analyzeGrid(field, shape, spacing, pair?.matrix ?? null), transformsDisagree: false };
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
  return { grid: { shape, affine: radiologicalAffine(shape, spacing), spaceCode: 0 }, transformsDisagree: false };
}

function readTiming({ field, isAnalyze }: OpenHeader): Pick<NiftiHeader, 'repetitionTime' | 'timeUnitStated'> {
  const unit = isAnalyze ? 0 : field('units', 1)[0] & 0x38;
  const step = field('dim', 1)[0] >= 4 ? field('pixdim', 5)[4] : 0;
  // Seven digits undo single precision, which stores 0.72 as 0.72000003.
  const seconds = Number((step / (UNITS_PER_SECOND[unit] ?? NaN)).toPrecision(7));
  return {
    repetitionTime: Number.isFinite(seconds) && seconds > 0 ? seconds : null,
    timeUnitStated: unit !== 0 && unit in UNITS_PER_SECOND,
  };
}

function readVoxelType({ field, isAnalyze }: OpenHeader, file: string): VoxelType {
  const [datatype] = field('datatype', 1);
  const voxelType = VOXEL_TYPES.get((isAnalyze ? SPM_DATATYPES[datatype] : undefined) ?? datatype);
  if (voxelType) return voxelType;
  const kind = NOT_NUMBERS[datatype];
  if (!kind) throw damaged(file, `its voxel type (${datatype}) is unknown`);
  const remedy = 'Save it with one real number per voxel.';
  throw new InputError({ file, cause: `The image holds ${kind} values.`, remedy });
}

/** A slope of 0 or NaN means that the values are not scaled. */
function readScaling({ field, isAnalyze }: OpenHeader): Pick<NiftiHeader, 'slope' | 'intercept'> {
  const stated = [field('scaling', 2), ...(isAnalyze ? [calibratedScaling(field)] : [])];
  const [slope, intercept] = stated.find(([factor]) => Number.isFinite(factor) && factor !== 0) ?? [1, 0];
  return { slope, intercept: Number.isFinite(intercept) ? intercept : 0 };
}

/** Coronal and sagittal slices, and axial ones from front to back, which SPM and FSL would read as plain axial. */
function requireAxial({ field, isAnalyze }: OpenHeader, file: string, pair?: PairContext): void {
  const [code] = field('sliceOrientation', 1);
  if (!isAnalyze || pair?.matrix || code < 1 || code > 5) return;
  const cause =
    'This Analyze image says that its slices are flipped or not axial, which programs read in different ways.';
  throw new InputError({ file, cause, remedy: 'Convert it to NIfTI, and check its orientation in a viewer.' });
}

/** With `pair`, the bytes are those of a .hdr file, and `dataOffset` counts within the .img. */
export function readHeader(bytes: Uint8Array, file: string, pair?: PairContext): NiftiHeader {
  const header = openHeader(bytes, file, pair !== undefined);
  const { field, little, headerBytes, isAnalyze } = header;
  const { shape, volumeCount } = readShape(header, file);
  const voxelType = readVoxelType(header, file);
  const volumeBytes = voxelCount({ shape }) * voxelType.BYTES_PER_ELEMENT;
  if (volumeCount * volumeBytes > LIMITS.imageBytes) {
    const cause = `The header claims more than ${LIMITS.imageBytes / 1e9} GB of values, more than can be analysed.`;
    throw new InputError({ file, cause, remedy: 'If the file is not damaged, save one file per subject.' });
  }
  requireAxial(header, file, pair);
  const placement = readGrid(header, shape, pair);
  const { affine } = placement.grid;
  if (!affine.flat().every(Number.isFinite) || determinant(affine) === 0)
    throw damaged(file, 'its orientation is impossible');
  const [offset] = field('voxOffset', 1);
  if (!Number.isInteger(offset) || offset < 0 || offset > LIMITS.extensionBytes)
    throw damaged(file, 'it does not say where the voxels start');
  return {
    ...placement,
    ...readTiming(header),
    ...readScaling(header),
    volumeCount,
    volumeBytes,
    dataOffset: pair ? offset : Math.max(offset, headerBytes + 4),
    voxelType,
    littleEndian: little,
    isAnalyze,
    sideAssumed: isAnalyze && !pair?.matrix?.sideStated,
  };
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

/** One volume's scaled values in stored order. Takes over `bytes`, which must hold just that volume, aligned. */
export function decodeVolume(header: NiftiHeader, bytes: ArrayBuffer | Uint8Array): Volume {
  const { grid, voxelType, slope, intercept } = header;
  const size = voxelType.BYTES_PER_ELEMENT;
  const raw = ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes);
  if (!header.littleEndian && size > 1) swapBytes(raw, size);
  const stored = new voxelType(raw.buffer as ArrayBuffer, raw.byteOffset, raw.length / size);
  const wide = stored instanceof BigInt64Array || stored instanceof BigUint64Array;
  const numbers = wide ? Float64Array.from(stored, Number) : stored;
  if (slope === 1 && intercept === 0) return { grid, values: numbers };
  const values = new Float64Array(numbers.length);
  for (let voxel = 0; voxel < values.length; voxel++) values[voxel] = numbers[voxel] * slope + intercept;
  return { grid, values };
}

/** The first volume of a whole, uncompressed file. */
export function decodeNifti(bytes: Uint8Array, file: string): Volume {
  const header = readHeader(bytes, file);
  const end = header.dataOffset + header.volumeBytes;
  if (bytes.length < end) throw truncatedImage(file);
  return decodeVolume(header, new Uint8Array(bytes.subarray(header.dataOffset, end)).buffer);
}
