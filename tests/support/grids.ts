import { sequence } from '../../src/core/numeric/arrays';
import { voxelCount } from '../../src/core/space/volume/grid';

export function gridOf(shape, origin = [0, 0, 0], side = 2) {
  return {
    shape,
    spaceCode: 4,
    affine: [0, 1, 2].map((row) => [...[0, 1, 2].map((axis) => (axis === row ? side : 0)), origin[row]]),
  };
}

export function wholeMask(...given) {
  const grid = gridOf(...given);
  return { grid, voxels: sequence(voxelCount(grid)) };
}
