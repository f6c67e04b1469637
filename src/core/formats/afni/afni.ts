// AFNI's datasets: a .HEAD in text, and a .BRIK with the volumes ("sub-bricks") end to end.
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import type { Affine } from '../../../contract/study/space';
import { AXES, triple, voxelCount } from '../../space/volume/grid';
import { scaled, takeNumbers, type VoxelType } from '../bytes';
import { damaged, notRealNumbers, readWhole } from '../faults';
import type { Format } from '../format';
import { requirePosition, requireSize, secondsOf, SPACE, type ImageHeader } from '../image-header';
import { pairNames } from '../image-names';
import { openPair, pairPadding } from '../pair';
import { readAttributes, type Attributes } from './attributes';

/** By their codes in BRICK_TYPES. */
const TYPES: (VoxelType | string)[] = [
  Uint8Array,
  Int16Array,
  Int32Array,
  Float32Array,
  Float64Array,
  'complex',
  'RGB',
  'RGBA',
];
const SHORT = 1;
const UNITS_PER_SECOND: Partial<Record<number, number>> = { 77001: 1000, 77002: 1 };

/** To DICOM's coordinates, which run to the left and to the back. Older headers have no matrix, and are never oblique. */
function dicomAffine(head: Attributes, file: string): Affine {
  const matrix = head.numbers('IJK_TO_DICOM_REAL');
  if (matrix?.length === 12) return AXES.map((row) => matrix.slice(4 * row, 4 * row + 4));
  const [codes, origin, steps] = ['ORIENT_SPECIFIC', 'ORIGIN', 'DELTA'].map((name) => head.numbers(name) ?? []);
  if ([codes, origin, steps].some(({ length }) => length < 3)) throw damaged(file, 'it does not place the image');
  // Codes 0 and 1 run along x, 2 and 3 along y, and 4 and 5 along z. The step's sign gives the direction.
  return AXES.map((row) => {
    const along = codes.findIndex((code) => code >> 1 === row);
    return [...triple((axis) => (axis === along ? steps[axis] : 0)), origin[along]];
  });
}

/** The view +tlrc is used for every template, and only TEMPLATE_SPACE tells which. */
function spaceOf(head: Attributes): number {
  const space = head.text('TEMPLATE_SPACE')?.toUpperCase() ?? '';
  if (/^MNI(_\d|\d|$)/.test(space)) return SPACE.mni;
  if (/^(TLRC|TT_)/.test(space)) return SPACE.talairach;
  if (!['', 'ORIG', 'ACPC'].includes(space)) return SPACE.template;
  return [SPACE.scanner, SPACE.aligned, SPACE.talairach].at(head.numbers('SCENE_DATA')?.at(0) ?? 0) ?? SPACE.scanner;
}

function timingOf(head: Attributes): Pick<ImageHeader, 'repetitionTime' | 'timeUnitStated'> {
  const perSecond = UNITS_PER_SECOND[head.numbers('TAXIS_NUMS')?.at(2) ?? 0];
  return {
    repetitionTime: secondsOf(head.numbers('TAXIS_FLOATS')?.at(1) ?? 0, perSecond ?? 1),
    timeUnitStated: perSecond !== undefined,
  };
}

function voxelTypeOf(head: Attributes, file: string): VoxelType {
  const [code = SHORT, ...others] = head.numbers('BRICK_TYPES') ?? [];
  if (others.some((other) => other !== code)) {
    const cause = "This AFNI dataset's sub-bricks are of different types.";
    throw new InputError({ file, cause, remedy: 'Convert it with "3dAFNItoNIFTI -float".' });
  }
  const type = TYPES.find((_, at) => at === code);
  if (type === undefined) throw damaged(file, `its voxel type (${code}) is unknown`);
  if (typeof type === 'string') throw notRealNumbers(file, type);
  return type;
}

export const afni: Format = {
  owns: ({ path }) => pairNames(path)?.format === 'afni',
  async open(source) {
    const names = pairNames(source.path);
    if (!names) throw new Error('This is not a pair.');
    const [headFile, data] = await openPair(source, names, '.HEAD and the .BRIK');
    const file = headFile.path;
    const head = readAttributes(new TextDecoder('latin1').decode(await readWhole(headFile, LIMITS.tableBytes)));
    const sizes = head.numbers('DATASET_DIMENSIONS');
    if (!sizes) throw damaged(file, 'it gives no dimensions');
    const shape = triple((axis) => sizes[axis]);
    const volumeCount = head.numbers('DATASET_RANK')?.at(1) ?? NaN;
    const type = voxelTypeOf(head, file);
    requireSize(file, shape, volumeCount, type.BYTES_PER_ELEMENT);
    const affine = dicomAffine(head, file).map((row, axis) => row.map((entry) => (axis < 2 ? 0 - entry : entry)));
    const grid = { shape, affine, spaceCode: spaceOf(head) };
    requirePosition(file, grid);
    const factors = head.text('BRICK_FLOAT_FACS') === null ? [] : head.numbers('BRICK_FLOAT_FACS');
    if (!factors?.every(Number.isFinite)) throw damaged(file, 'its scale factors are not numbers');
    const littleEndian = head.text('BYTEORDER_STRING') !== 'MSB_FIRST';
    const volumeBytes = voxelCount(grid) * type.BYTES_PER_ELEMENT;
    return {
      kind: 'streamed',
      header: { grid, volumeCount, ...timingOf(head) },
      data: data.path,
      companions: [file],
      dataOffset: 0,
      volumeBytes,
      alignment: type.BYTES_PER_ELEMENT,
      mostTrailingBytes: pairPadding(volumeBytes),
      // A factor of 0 means that the volume is not scaled.
      decode: (bytes, index) => ({
        grid,
        values: scaled(takeNumbers(bytes, type, littleEndian), factors[index] || 1, 0),
      }),
    };
  },
};
