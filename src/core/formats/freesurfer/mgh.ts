// FreeSurfer's .mgh, and .mgz, which is the same gzipped. Everything is big-endian.
import { LIMITS } from '../../../contract/study/limits';
import type { Affine, Triple } from '../../../contract/study/space';
import { AXES, triple, voxelCount } from '../../space/volume/grid';
import { takeNumbers, viewOf, type VoxelType } from '../bytes';
import { damaged, truncatedImage } from '../faults';
import { readFolded } from '../folded';
import type { Format } from '../format';
import { requirePosition, requireSize, secondsOf, SPACE } from '../image-header';
import { endingIn } from '../image-names';
import { isFoldedSurface } from '../surface-file';

const AT = { shape: 4, frames: 16, type: 20, positionValid: 28, position: 30, data: 284 };
const TYPES: Partial<Record<number, VoxelType>> = {
  0: Uint8Array,
  1: Int32Array,
  3: Float32Array,
  4: Int16Array,
  10: Uint16Array,
};
/** Voxel sizes, each axis's direction, and the centre: coronal slices of 1 mm around zero. */
const DEFAULT_POSITION = [1, 1, 1, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0];

/** The centre is that of voxel shape/2, counted from 0. */
function affineOf(position: number[], shape: Triple): Affine {
  return AXES.map((row) => {
    const steps = triple((axis) => position[axis] * position[3 + 3 * axis + row]);
    return [...steps, steps.reduce((origin, step, axis) => origin - (step * shape[axis]) / 2, position[12 + row])];
  });
}

export const mgh: Format = {
  // The version, 1, is the only mark that the format has.
  owns: ({ path, start }) =>
    endingIn('mgh', 'mgz').test(path) && start.length >= 4 && viewOf(start).getInt32(0) % 256 === 1,
  async open(source) {
    const { path: file, start } = source;
    if (start.length < AT.data) throw truncatedImage(file);
    const view = viewOf(start);
    const shape = triple((axis) => view.getInt32(AT.shape + 4 * axis));
    const [volumeCount, code] = [view.getInt32(AT.frames), view.getInt32(AT.type)];
    const voxelType = TYPES[code];
    if (!voxelType) throw damaged(file, `its voxel type (${code}) is unknown`);
    // MGH has no need to fold, so any single row is a surface, however small its mesh.
    if (shape.every((size) => size > 0) && (isFoldedSurface(shape) || shape[1] * shape[2] === 1)) {
      const storage = { dataOffset: AT.data, voxelType, littleEndian: false, slope: 1, intercept: 0 };
      return readFolded('MGH', source, { ...storage, vertexCount: voxelCount({ shape }), mapCount: volumeCount });
    }
    requireSize(file, shape, volumeCount, voxelType.BYTES_PER_ELEMENT);
    const positionAssumed = view.getInt16(AT.positionValid) <= 0;
    const position = DEFAULT_POSITION.map((usual, at) =>
      positionAssumed ? usual : view.getFloat32(AT.position + 4 * at),
    );
    const grid = { shape, affine: affineOf(position, shape), spaceCode: SPACE.scanner };
    requirePosition(file, grid);
    return {
      kind: 'streamed',
      header: { grid, volumeCount, repetitionTime: null, timeUnitStated: true, positionAssumed },
      data: file,
      companions: [],
      dataOffset: AT.data,
      volumeBytes: voxelCount(grid) * voxelType.BYTES_PER_ELEMENT,
      alignment: voxelType.BYTES_PER_ELEMENT,
      // Colour tables and the commands that made the file follow the voxels.
      mostTrailingBytes: LIMITS.extensionBytes,
      decode: (bytes) => ({ grid, values: takeNumbers(bytes, voxelType, false) }),
      timeInFooter: (footer) => secondsOf(viewOf(footer).getFloat32(0), 1000),
    };
  },
};
