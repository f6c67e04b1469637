// Cells of several voxels, on a grid of their own.
import type { Triple, VolumeMask } from '../../../contract/study/space';
import { sequence } from '../../numeric/arrays';
import { AXES, stridesOf, transform, triple } from './grid';
import { positionsIn } from './positions';

/** The grid of cells, with the cell of each voxel. Cells are cut from the whole grid, so all parts of a mask share them. */
export function cellsOf(mask: VolumeMask, step: Triple): VolumeMask {
  const { grid, voxels } = mask;
  const shape = triple((axis) => Math.ceil(grid.shape[axis] / step[axis]));
  const origin = transform(
    grid.affine,
    triple((axis) => (step[axis] - 1) / 2),
  );
  const affine = grid.affine.map((row, at) => [...AXES.map((axis) => row[axis] * step[axis]), origin[at]]);
  const cells = new Int32Array(voxels.length);
  positionsIn(mask).forEach((positions, axis) => {
    const offsets = sequence(grid.shape[axis]).map((at) => Math.floor(at / step[axis]) * stridesOf(shape)[axis]);
    for (let at = 0; at < cells.length; at++) cells[at] += offsets[positions[at]];
  });
  return { grid: { ...grid, shape, affine }, voxels: cells };
}

/** The different cells in rising order, and a function that gives a cell's place among them, or −1. */
export function distinct(cells: Int32Array): { values: Int32Array; placeOf: (cell: number) => number } {
  let [lowest, highest] = [cells.at(0) ?? 0, 0];
  for (let at = 0; at < cells.length; at++) {
    lowest = Math.min(lowest, cells[at]);
    highest = Math.max(highest, cells[at]);
  }
  const places = new Int32Array(highest - lowest + 1).fill(-1);
  for (let at = 0; at < cells.length; at++) places[cells[at] - lowest] = 0;
  const values: number[] = [];
  for (let at = 0; at < places.length; at++) if (places[at] === 0) places[at] = values.push(lowest + at) - 1;
  return {
    values: new Int32Array(values),
    placeOf: (cell) => (cell >= lowest && cell <= highest ? places[cell - lowest] : -1),
  };
}
