// Where the fields that we use lie in the two NIfTI headers. One table serves reading and writing.
import type { VoxelType } from '../bytes';

type FieldType = 'uint8' | 'int16' | 'int32' | 'int64' | 'float32' | 'float64';
const FIELD_BYTES: Record<FieldType, number> = { uint8: 1, int16: 2, int32: 4, int64: 8, float32: 4, float64: 8 };

export type FieldName =
  'dim' | 'datatype' | 'pixdim' | 'voxOffset' | 'scaling' | 'units' | 'transformCodes' | 'quaternion' | 'srow';

/** Analyze 7.5 has NIfTI-1's layout, and these besides. */
const ANALYZE_FIELDS = {
  calibratedRange: [124, 'float32'],
  storedRange: [140, 'int32'],
  sliceOrientation: [252, 'uint8'],
  spmOrigin: [253, 'int16'],
} as const;

type AnyFieldName = FieldName | keyof typeof ANALYZE_FIELDS;
export type FieldReader = (name: AnyFieldName, count: number) => number[];

export interface Layout {
  headerBytes: number;
  magicAt: number;
  fields: Record<FieldName, [offset: number, type: FieldType]>;
}

export const NIFTI_1: Layout = {
  headerBytes: 348,
  magicAt: 344,
  fields: {
    dim: [40, 'int16'],
    datatype: [70, 'int16'],
    pixdim: [76, 'float32'],
    voxOffset: [108, 'float32'],
    scaling: [112, 'float32'],
    units: [123, 'uint8'],
    transformCodes: [252, 'int16'],
    quaternion: [256, 'float32'],
    srow: [280, 'float32'],
  },
};

export const NIFTI_2: Layout = {
  headerBytes: 540,
  magicAt: 4,
  fields: {
    dim: [16, 'int64'],
    datatype: [12, 'int16'],
    pixdim: [104, 'float64'],
    voxOffset: [168, 'int64'],
    scaling: [176, 'float64'],
    units: [500, 'int32'],
    transformCodes: [344, 'int32'],
    quaternion: [352, 'float64'],
    srow: [400, 'float64'],
  },
};

export function readField(
  view: DataView,
  little: boolean,
  layout: Layout,
  name: AnyFieldName,
  count: number,
): number[] {
  const [offset, type] =
    name in layout.fields ? layout.fields[name as FieldName] : ANALYZE_FIELDS[name as keyof typeof ANALYZE_FIELDS];
  const read: Record<FieldType, (at: number) => number> = {
    uint8: (at) => view.getUint8(at),
    int16: (at) => view.getInt16(at, little),
    int32: (at) => view.getInt32(at, little),
    int64: (at) => Number(view.getBigInt64(at, little)),
    float32: (at) => view.getFloat32(at, little),
    float64: (at) => view.getFloat64(at, little),
  };
  return Array.from({ length: count }, (_, index) => read[type](offset + index * FIELD_BYTES[type]));
}

/** Writes into a little-endian header. */
export function writeField(view: DataView, name: FieldName, values: number[], layout = NIFTI_1): void {
  const [offset, type] = layout.fields[name];
  const write: Record<FieldType, (at: number, value: number) => void> = {
    uint8: (at, value) => view.setUint8(at, value),
    int16: (at, value) => view.setInt16(at, value, true),
    int32: (at, value) => view.setInt32(at, value, true),
    int64: (at, value) => view.setBigInt64(at, BigInt(value), true),
    float32: (at, value) => view.setFloat32(at, value, true),
    float64: (at, value) => view.setFloat64(at, value, true),
  };
  values.forEach((value, index) => write[type](offset + index * FIELD_BYTES[type], value));
}

/** The real numeric voxel types, by NIfTI datatype code. */
export const VOXEL_TYPES = new Map<number, VoxelType>([
  [2, Uint8Array],
  [4, Int16Array],
  [8, Int32Array],
  [16, Float32Array],
  [64, Float64Array],
  [256, Int8Array],
  [512, Uint16Array],
  [768, Uint32Array],
  [1024, BigInt64Array],
  [1280, BigUint64Array],
]);
