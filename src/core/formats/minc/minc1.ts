// MINC 1 is netCDF. The library reads its header; values go straight into typed arrays, which the library lacks.
import { NetCDFReader } from 'netcdfjs';
import { joinBytes, startText, takeNumbers, type VoxelType } from '../bytes';
import { damaged, readWhole, truncatedImage } from '../faults';
import type { Format } from '../format';
import { mincImage, textOf, type Attributes, type MincVariable } from './minc';

type Variable = NetCDFReader['variables'][number];

const TYPES: Partial<Record<string, [signed: VoxelType, unsigned: VoxelType]>> = {
  byte: [Int8Array, Uint8Array],
  short: [Int16Array, Uint16Array],
  int: [Int32Array, Uint32Array],
  float: [Float32Array, Float32Array],
  double: [Float64Array, Float64Array],
};

function attributesOf(variable: Variable | undefined): Attributes {
  const list: { name: string; value: string | number | number[] }[] = variable?.attributes ?? [];
  return new Map(list.map(({ name, value }) => [name, typeof value === 'number' ? [value] : value]));
}

function variableOf(reader: NetCDFReader, variable: Variable, bytes: Uint8Array, file: string): MincVariable {
  const { recordDimension } = reader;
  const axes = variable.dimensions.map((id) => {
    const axis = reader.dimensions.at(id);
    if (!axis) throw damaged(file, 'it names an axis that it does not have');
    return { name: axis.name, length: id === recordDimension.id ? recordDimension.length : axis.size };
  });
  const attributes = attributesOf(variable);
  const sign = textOf(attributes, 'signtype');
  const type = TYPES[variable.type]?.[Number(sign === '' ? variable.type === 'byte' : sign === 'unsigned')];
  if (!type) throw damaged(file, `its voxel type (${variable.type}) is unknown`);
  const read = (): ReturnType<MincVariable['read']> => {
    const total = axes.reduce((count, { length }) => count * length, type.BYTES_PER_ELEMENT);
    if (total > bytes.length) throw truncatedImage(file);
    // Along an axis of unlimited length, the variables take turns.
    const records = variable.record ? recordDimension.length : 1;
    const pieces = Array.from({ length: records }, (_, record) => {
      const start = variable.offset + record * (recordDimension.recordStep ?? 0);
      return bytes.subarray(start, start + total / records);
    });
    const joined = joinBytes(pieces);
    if (joined.length !== total) throw truncatedImage(file);
    return takeNumbers(joined, type, false);
  };
  return { axes, attributes, type, read };
}

function parsed(bytes: Uint8Array, file: string): NetCDFReader {
  try {
    const reader = new NetCDFReader(bytes);
    if (Array.isArray(reader.variables) && Array.isArray(reader.dimensions)) return reader;
  } catch {
    // Reported below.
  }
  throw damaged(file, 'it is not valid netCDF');
}

export const minc1: Format = {
  owns: ({ start }) => startText(start, 3) === 'CDF' && [1, 2].includes(start[3]),
  async open(source) {
    const file = source.path;
    const bytes = await readWhole(source);
    const reader = parsed(bytes, file);
    const find = (name: string): Variable | undefined => reader.variables.find((one) => one.name === name);
    const variable = (name: string): MincVariable | null => {
      const found = find(name);
      return found ? variableOf(reader, found, bytes, file) : null;
    };
    return mincImage({ variable, axis: (name) => attributesOf(find(name)) }, file);
  },
};
