import type { Volume } from '../../../contract/study/space';
import { sameGrid, voxelCount } from '../../space/volume/grid';
import { NIFTI_1, VOXEL_TYPES, writeField } from './layout';
import { affineFromQform, qformFromAffine } from './quaternion';

const DATA_OFFSET = 352;
const UNITS_AT = 123;
const MILLIMETRES = 2;

/** An uncompressed NIfTI-1 file. Values for several volumes, one after another, make it 4D. */
export function encodeNifti({ grid, values }: Volume): Uint8Array {
  const bytes = new Uint8Array(DATA_OFFSET + values.byteLength);
  const view = new DataView(bytes.buffer);
  const volumeCount = values.length / voxelCount(grid);
  const [[datatype]] = [...VOXEL_TYPES].filter(([, type]) => values instanceof type);
  const qform = qformFromAffine(grid.affine);
  const qformHolds = sameGrid(grid, { ...grid, affine: affineFromQform(qform) });

  view.setInt32(0, NIFTI_1.headerBytes, true);
  writeField(view, 'dim', [volumeCount > 1 ? 4 : 3, ...grid.shape, volumeCount, 1, 1, 1]);
  writeField(view, 'datatype', [datatype, 8 * values.BYTES_PER_ELEMENT]);
  writeField(view, 'pixdim', [qform.handedness, ...qform.spacing, 1, 1, 1, 1]);
  writeField(view, 'voxOffset', [DATA_OFFSET]);
  writeField(view, 'scaling', [1, 0]);
  writeField(view, 'transformCodes', [qformHolds ? grid.spaceCode : 0, grid.spaceCode]);
  writeField(view, 'quaternion', [...qform.quaternion, ...qform.origin]);
  writeField(view, 'srow', grid.affine.flat());
  bytes[UNITS_AT] = MILLIMETRES;
  bytes.set(new TextEncoder().encode('n+1'), NIFTI_1.magicAt);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), DATA_OFFSET);
  return bytes;
}
