import type { Grid, Triple } from '../../../contract/study/space';
import { AXES, spacingOf, stridesOf, transform, triple, voxelCount } from './grid';

const AXIS_ORDERS: Triple[] = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** The same voxels, indexed left to right, back to front and bottom to top (RAS). */
export interface Reorientation {
  grid: Grid;
  /** The stored index of canonical voxel (i, j, k) is start + i·steps[0] + j·steps[1] + k·steps[2]. */
  start: number;
  steps: Triple;
}

/** Analyses run in canonical order, so that the way a file is stored cannot change a result. */
export function canonical(stored: Grid): Reorientation {
  const { affine, shape } = stored;
  const spacing = spacingOf(stored);
  const alignment = (order: Triple): number =>
    order.reduce((total, source, world) => total + Math.abs(affine[world][source]) / spacing[source], 0);
  const order = AXIS_ORDERS.reduce((best, other) => (alignment(other) > alignment(best) ? other : best));
  const signs = triple((world) => (affine[world][order[world]] < 0 ? -1 : 1));
  const corner = triple((source) => (signs[order.indexOf(source)] < 0 ? shape[source] - 1 : 0));
  const origin = transform(affine, corner);
  const strides = stridesOf(shape);
  return {
    grid: {
      shape: triple((world) => shape[order[world]]),
      affine: AXES.map((row) => [...triple((world) => signs[world] * affine[row][order[world]] + 0), origin[row]]),
      spaceCode: stored.spaceCode,
    },
    start: corner[0] + corner[1] * strides[1] + corner[2] * strides[2],
    steps: triple((world) => signs[world] * strides[order[world]]),
  };
}

/** For each canonical voxel, its index in the stored volume. */
export function storedIndices({ grid, start, steps }: Reorientation): Int32Array {
  const indices = new Int32Array(voxelCount(grid));
  let voxel = 0;
  for (let k = 0; k < grid.shape[2]; k++) {
    for (let j = 0; j < grid.shape[1]; j++) {
      for (let i = 0; i < grid.shape[0]; i++) indices[voxel++] = start + i * steps[0] + j * steps[1] + k * steps[2];
    }
  }
  return indices;
}
