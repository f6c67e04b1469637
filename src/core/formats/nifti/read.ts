// Our own reader, because studies are streamed a volume at a time and every fault needs a named cause.
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import type { Grid, Triple, Volume } from '../../../contract/study/space';
import { AXES, sameGrid, triple, voxelCount } from '../../space/volume/grid';
import { analyzeGrid, calibratedScaling, radiologicalAffine, SPM_DATATYPES } from '../analyze/analyze';
import type { SpmMatrix } from '../analyze/spm-matrix';
import { scaled, takeNumbers, viewOf, type VoxelType } from '../bytes';
import { damaged, notRealNumbers, truncatedImage } from '../faults';
import { requirePosition, requireSize, secondsOf, type ImageHeader } from '../image-header';
import { NIFTI_1, NIFTI_2, readField, VOXEL_TYPES, type FieldReader, type Layout } from './layout';
import { affineFromQform } from './quaternion';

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

/** How the numbers are stored, whatever they stand for. */
export interface Encoding {
  /** Along all seven axes. */
  sizes: number[];
  dataOffset: number;
  voxelType: VoxelType;
  littleEndian: boolean;
  slope: number;
  intercept: number;
}

export interface NiftiHeader extends ImageHeader, Encoding {
  volumeBytes: number;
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

/** A header starts with its own length, in either byte order. */
export function layoutOf(bytes: Uint8Array): Layout | undefined {
  if (bytes.length < 4) return undefined;
  const view = viewOf(bytes);
  return [NIFTI_1, NIFTI_2].find((one) => [view.getInt32(0, true), view.getInt32(0)].includes(one.headerBytes));
}

function openHeader(bytes: Uint8Array, file: string, isPair: boolean): OpenHeader {
  if (bytes.length < 4) throw truncatedImage(file);
  const [view, layout] = [viewOf(bytes), layoutOf(bytes)];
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

function readSizes({ field, isAnalyze, headerBytes }: OpenHeader, file: string): number[] {
  const [rank, ...stated] = field('dim', 8);
  // FreeSurfer puts a number of vertices that is too large for its field where Analyze had the least value.
  if (headerBytes === NIFTI_1.headerBytes && stated.slice(0, 3).join() === '-1,1,1')
    stated[0] = field('storedRange', 2)[1];
  // Analyze writers often count four dimensions and leave the fourth at 0.
  const sizes = stated.map((size, axis) => (axis >= rank || (isAnalyze && axis > 2 && size === 0) ? 1 : size));
  if (rank < 1 || rank > 7 || sizes.some((size) => size < 1)) throw damaged(file, 'its dimensions are impossible');
  return sizes;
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
  return {
    repetitionTime: secondsOf(step, UNITS_PER_SECOND[unit] ?? NaN),
    timeUnitStated: unit !== 0 && unit in UNITS_PER_SECOND,
  };
}

function readVoxelType({ field, isAnalyze }: OpenHeader, file: string): VoxelType {
  const [datatype] = field('datatype', 1);
  const voxelType = VOXEL_TYPES.get((isAnalyze ? SPM_DATATYPES[datatype] : undefined) ?? datatype);
  if (voxelType) return voxelType;
  const kind = NOT_NUMBERS[datatype];
  if (!kind) throw damaged(file, `its voxel type (${datatype}) is unknown`);
  throw notRealNumbers(file, kind);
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

/** Of a pair, the bytes are those of the .hdr file, and `dataOffset` counts within the .img. */
export function readEncoding(bytes: Uint8Array, file: string, isPair: boolean): Encoding {
  const header = openHeader(bytes, file, isPair);
  const [sizes, voxelType] = [readSizes(header, file), readVoxelType(header, file)];
  const [offset] = header.field('voxOffset', 1);
  if (!Number.isInteger(offset) || offset < 0 || offset > LIMITS.extensionBytes)
    throw damaged(file, 'it does not say where the voxels start');
  const dataOffset = isPair ? offset : Math.max(offset, header.headerBytes + 4);
  return { sizes, dataOffset, voxelType, littleEndian: header.little, ...readScaling(header) };
}

/** The encoding, taken as volumes of one shape. */
export function readStorage(
  bytes: Uint8Array,
  file: string,
  isPair: boolean,
): Encoding & { shape: Triple; volumeCount: number } {
  const encoding = readEncoding(bytes, file, isPair);
  const extra = encoding.sizes.slice(3).filter((size) => size > 1);
  if (extra.length > 1) {
    const remedy = 'Save one 3D map per subject, or one 4D file with a volume per subject.';
    throw new InputError({ file, cause: `The image has ${3 + extra.length} dimensions.`, remedy });
  }
  return { ...encoding, shape: triple((axis) => encoding.sizes[axis]), volumeCount: extra.at(0) ?? 1 };
}

export function readHeader(bytes: Uint8Array, file: string, pair?: PairContext): NiftiHeader {
  const header = openHeader(bytes, file, pair !== undefined);
  const { shape, ...storage } = readStorage(bytes, file, pair !== undefined);
  const size = storage.voxelType.BYTES_PER_ELEMENT;
  requireSize(file, shape, storage.volumeCount, size);
  requireAxial(header, file, pair);
  const placement = readGrid(header, shape, pair);
  requirePosition(file, placement.grid);
  return {
    ...storage,
    ...placement,
    ...readTiming(header),
    volumeBytes: voxelCount({ shape }) * size,
    isAnalyze: header.isAnalyze,
    sideAssumed: header.isAnalyze && !pair?.matrix?.sideStated,
  };
}

/** One volume's scaled values in stored order. Takes over `bytes`, which must hold just that volume, aligned. */
export function decodeVolume(
  { grid, voxelType, littleEndian, slope, intercept }: NiftiHeader,
  bytes: Uint8Array,
): Volume {
  return { grid, values: scaled(takeNumbers(bytes, voxelType, littleEndian), slope, intercept) };
}

/** The first volume of a whole, uncompressed file. */
export function decodeNifti(bytes: Uint8Array, file: string): Volume {
  const header = readHeader(bytes, file);
  const end = header.dataOffset + header.volumeBytes;
  if (bytes.length < end) throw truncatedImage(file);
  return decodeVolume(header, new Uint8Array(bytes.subarray(header.dataOffset, end)));
}
