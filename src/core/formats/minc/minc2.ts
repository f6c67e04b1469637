// MINC 2 is HDF5. Its library is 4 MB of WebAssembly, so it is loaded only for such a file.
import type { Dataset, File } from 'h5wasm';
import { InputError } from '../../../contract/common/problem';
import { LIMITS } from '../../../contract/study/limits';
import type { VoxelArray } from '../../../contract/study/space';
import { startText, type VoxelType } from '../bytes';
import { damaged, readWhole, tooLargeToHold } from '../faults';
import type { Format, HeldImage } from '../format';
import { mincImage, textOf, type Attributes, type MincVariable } from './minc';

/** By the letters of Python's struct module, which the library uses. */
const TYPES: Partial<Record<string, VoxelType>> = {
  b: Int8Array,
  B: Uint8Array,
  h: Int16Array,
  H: Uint16Array,
  i: Int32Array,
  I: Uint32Array,
  f: Float32Array,
  d: Float64Array,
};
const USED = [
  'dimorder',
  'valid_range',
  'valid_min',
  'valid_max',
  'spacing',
  'direction_cosines',
  'step',
  'start',
  'spacetype',
  'units',
];
/** In the library's own memory. */
const HELD_NAME = 'image.mnc';

function attributesOf(dataset: Dataset | null): Attributes {
  const attributes: Attributes = new Map();
  for (const [name, attribute] of Object.entries(dataset?.attrs ?? {})) {
    const value = USED.includes(name) ? attribute.value : null;
    if (typeof value === 'string') attributes.set(name, value);
    else if (typeof value === 'number' || typeof value === 'bigint') attributes.set(name, [Number(value)]);
    else if (ArrayBuffer.isView(value)) attributes.set(name, Array.from(value as VoxelArray, Number));
  }
  return attributes;
}

function variableOf(dataset: Dataset, file: string): MincVariable {
  const attributes = attributesOf(dataset);
  const { shape, dtype } = dataset;
  const type = typeof dtype === 'string' ? TYPES[dtype.slice(1)] : undefined;
  if (!shape || !type) throw damaged(file, 'its voxel type is unknown');
  const names = textOf(attributes, 'dimorder').split(',');
  const read = (): VoxelArray => {
    if (shape.reduce((bytes, length) => bytes * length, type.BYTES_PER_ELEMENT) > LIMITS.heldBytes)
      throw tooLargeToHold(file);
    const { value } = dataset;
    return typeof value === 'number' ? Float64Array.of(value) : (value as VoxelArray);
  };
  return { axes: shape.map((length, at) => ({ name: names.at(at) ?? '', length })), attributes, type, read };
}

async function readMinc2(bytes: Uint8Array, file: string): Promise<HeldImage> {
  const library = await import('h5wasm');
  const module = await library.ready.catch(() => {
    const cause = 'There is not enough memory to start the reader of MINC 2.';
    throw new InputError({ file, cause, remedy: 'Allow more, or convert the image to NIfTI with "mnc2nii".' });
  });
  // Otherwise a read that fails is only printed, and gives whatever was in memory.
  module.activate_throwing_error_handler();
  module.FS.writeFile(HELD_NAME, bytes);
  let opened: File | undefined;
  try {
    const hdf = (opened = new library.File(HELD_NAME, 'r'));
    const find = (group: string, name: string): Dataset | null => {
      const parent = hdf.get(`minc-2.0/${group}`);
      const found = parent instanceof library.Group && parent.keys().includes(name) ? parent.get(name) : null;
      return found instanceof library.Dataset ? found : null;
    };
    const variable = (name: string): MincVariable | null => {
      const dataset = find('image/0', name);
      return dataset && variableOf(dataset, file);
    };
    return mincImage({ variable, axis: (name) => attributesOf(find('dimensions', name)) }, file);
  } finally {
    module.FS.unlink(HELD_NAME);
    opened?.close();
  }
}

/** The file that crashed the library or used up its memory. A thread has one copy, which is then not to be trusted. */
let brokenBy: string | null = null;

export const minc2: Format = {
  owns: ({ start }) => startText(start, 4) === '\x89HDF',
  async open(source) {
    const file = source.path;
    const bytes = await readWhole(source);
    if (brokenBy !== null) {
      const cause = `This was not read, because the damaged file ${brokenBy} has stopped the reader of MINC 2.`;
      throw new InputError({ file, cause, remedy: 'Leave that file out, and try again.' });
    }
    try {
      return await readMinc2(bytes, file);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (/RuntimeError|RangeError|memory|allocat/.test(String(error))) brokenBy ??= file;
      const cause = 'This HDF5 file is damaged, or is not a MINC 2 image.';
      throw new InputError({ file, cause, remedy: 'Copy it again, or convert it to NIfTI with "mnc2nii".' });
    }
  },
};
