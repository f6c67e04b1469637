// What MINC 1 and 2 share: named axes in any order, and whole numbers scaled slice by slice.
import { InputError } from '../../../contract/common/problem';
import type { Grid, VoxelArray } from '../../../contract/study/space';
import { AXES, triple, voxelCount } from '../../space/volume/grid';
import type { VoxelType } from '../bytes';
import { damaged } from '../faults';
import type { HeldImage } from '../format';
import { requirePosition, requireSize, secondsOf, SPACE } from '../image-header';

export type Attributes = Map<string, string | number[]>;

export interface MincVariable {
  /** The slowest first. */
  axes: { name: string; length: number }[];
  attributes: Attributes;
  type: VoxelType;
  /** In one of `type`. */
  read(): VoxelArray;
}

export interface MincFile {
  variable(name: 'image' | 'image-min' | 'image-max'): MincVariable | null;
  axis(name: string): Attributes;
}

const SPATIAL = ['xspace', 'yspace', 'zspace'];
const CONVERT = 'Convert it to NIfTI with "mnc2nii".';
const UNITS_PER_SECOND = new Map([
  ['s', 1],
  ['seconds', 1],
  ['ms', 1000],
]);
const TYPE_RANGES = new Map<VoxelType, number[]>([
  [Uint8Array, [0, 2 ** 8 - 1]],
  [Int8Array, [-(2 ** 7), 2 ** 7 - 1]],
  [Uint16Array, [0, 2 ** 16 - 1]],
  [Int16Array, [-(2 ** 15), 2 ** 15 - 1]],
  [Uint32Array, [0, 2 ** 32 - 1]],
  [Int32Array, [-(2 ** 31), 2 ** 31 - 1]],
]);

function numbersOf(attributes: Attributes, name: string): number[] | undefined {
  const value = attributes.get(name);
  return Array.isArray(value) ? value : undefined;
}

export function textOf(attributes: Attributes, name: string): string {
  const value = attributes.get(name);
  return typeof value === 'string' ? value.split('\0', 1)[0] : '';
}

function gridOf(minc: MincFile, stored: MincVariable['axes'], file: string): Grid {
  // The fastest first, as in a grid. A single slice has an axis that the image does not list.
  const absent = SPATIAL.filter((name) => !stored.some((axis) => axis.name === name));
  const axes = [...[...stored].reverse(), ...absent.map((name) => ({ name, length: 1 }))].map(({ name, length }) => {
    const attributes = minc.axis(name);
    if (textOf(attributes, 'spacing').startsWith('irregular'))
      throw new InputError({
        file,
        cause: 'The slices are not evenly spaced.',
        remedy: 'Even them with "mincresample".',
      });
    return {
      length,
      direction: numbersOf(attributes, 'direction_cosines') ?? SPATIAL.map((other) => Number(other === name)),
      step: numbersOf(attributes, 'step')?.at(0) ?? 1,
      start: numbersOf(attributes, 'start')?.at(0) ?? 0,
      native: textOf(attributes, 'spacetype').startsWith('native'),
    };
  });
  return {
    shape: triple((axis) => axes[axis].length),
    affine: AXES.map((row) => [
      ...axes.map(({ direction, step }) => direction[row] * step + 0),
      axes.reduce((origin, { direction, start }) => origin + direction[row] * start, 0),
    ]),
    // MINC's "talairach" stands for any stereotaxic space, and mostly for MNI's.
    spaceCode: axes.some(({ native }) => native) ? SPACE.scanner : SPACE.aligned,
  };
}

/** Gives the real values of the stored ones from `start` to `end`. Floating-point images are not scaled. */
function realValues(minc: MincFile, image: MincVariable, file: string): (start: number, end: number) => VoxelArray {
  const stored = image.read();
  const typeRange = TYPE_RANGES.get(image.type);
  if (!typeRange) return (start, end) => stored.slice(start, end);
  const { attributes } = image;
  const valid =
    numbersOf(attributes, 'valid_range') ??
    ['valid_min', 'valid_max'].map((name, end) => numbersOf(attributes, name)?.at(0) ?? typeRange[end]);
  const [low, high] = [Math.min(valid[0], valid[1]), Math.max(valid[0], valid[1])];
  if (!(high > low)) throw damaged(file, 'its range of valid values is impossible');
  const [least, most] = (['image-min', 'image-max'] as const).map((name, usual) => {
    const variable = minc.variable(name);
    const leads = variable?.axes.every(
      (axis, at) => axis.name === image.axes.at(at)?.name && axis.length === image.axes[at].length,
    );
    if (leads === false) throw damaged(file, 'its scale factors do not follow its slices');
    return variable?.read() ?? [usual];
  });
  if (least.length !== most.length) throw damaged(file, 'its scale factors do not follow its slices');
  const sliceLength = stored.length / least.length;
  return (start, end) => {
    const values = new Float64Array(end - start);
    for (let at = start; at < end;) {
      const slice = Math.floor(at / sliceLength);
      const slope = (most[slice] - least[slice]) / (high - low);
      for (const stop = Math.min(end, (slice + 1) * sliceLength); at < stop; at++)
        values[at - start] = (Math.min(high, Math.max(low, stored[at])) - low) * slope + least[slice];
    }
    return values;
  };
}

export function mincImage(minc: MincFile, file: string): HeldImage {
  const image = minc.variable('image');
  if (!image)
    throw new InputError({ file, cause: 'This netCDF or HDF5 file holds no MINC image.', remedy: 'Choose an image.' });
  const spatial = image.axes.filter(({ name }) => SPATIAL.includes(name));
  const others = image.axes.filter(({ name, length }) => !SPATIAL.includes(name) && length !== 1);
  const series = others.at(0);
  if (
    others.length > 1 ||
    (series && series.name !== 'time') ||
    new Set(spatial.map(({ name }) => name)).size < Math.max(2, spatial.length)
  ) {
    const cause = `The image's axes are ${image.axes.map(({ name }) => name).join(', ')}, not those of space and time.`;
    throw new InputError({ file, cause, remedy: CONVERT });
  }
  const grid = gridOf(minc, spatial, file);
  const volumeCount = series?.length ?? 1;
  requireSize(file, grid.shape, volumeCount, image.type.BYTES_PER_ELEMENT);
  requirePosition(file, grid);
  const time = minc.axis('time');
  const perSecond = UNITS_PER_SECOND.get(textOf(time, 'units'));
  const regular = series && !textOf(time, 'spacing').startsWith('irregular');
  const repetitionTime = regular ? secondsOf(numbersOf(time, 'step')?.at(0) ?? 0, perSecond ?? 1) : null;

  const between = realValues(minc, image, file);
  const size = voxelCount(grid);
  // A volume is stored in runs of this length, and in one run if time is the slowest axis.
  const run = image.axes
    .slice(series ? image.axes.indexOf(series) + 1 : 0)
    .reduce((count, { length }) => count * length, 1);
  const valuesOf = (index: number): VoxelArray => {
    if (run === size) return between(index * size, (index + 1) * size);
    const values = new Float64Array(size);
    for (let at = 0; at < size; at += run)
      values.set(between(at * volumeCount + index * run, at * volumeCount + (index + 1) * run), at);
    return values;
  };
  return {
    kind: 'held',
    header: { grid, volumeCount, repetitionTime, timeUnitStated: perSecond !== undefined },
    volume: (index) => ({ grid, values: valuesOf(index) }),
  };
}
