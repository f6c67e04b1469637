import type { Triple, Affine, Grid } from '../../../contract/study/space';

export const AXES = [0, 1, 2] as const;

export function triple(make: (axis: number) => number): Triple {
  return [make(0), make(1), make(2)];
}

export function voxelCount({ shape }: Pick<Grid, 'shape'>): number {
  return shape[0] * shape[1] * shape[2];
}

export function stridesOf(shape: Triple): Triple {
  return [1, shape[0], shape[0] * shape[1]];
}

export function positionOf(shape: Triple, voxel: number): Triple {
  return [voxel % shape[0], Math.floor(voxel / shape[0]) % shape[1], Math.floor(voxel / (shape[0] * shape[1]))];
}

function along(row: readonly number[], position: Triple): number {
  return row[0] * position[0] + row[1] * position[1] + row[2] * position[2] + row[3];
}

export function transform(affine: Affine, position: Triple): Triple {
  return [along(affine[0], position), along(affine[1], position), along(affine[2], position)];
}

export function worldOf(grid: Grid, voxel: number): Triple {
  return transform(grid.affine, positionOf(grid.shape, voxel));
}

export function spacingOf({ affine }: Pick<Grid, 'affine'>): Triple {
  return triple((axis) => Math.hypot(affine[0][axis], affine[1][axis], affine[2][axis]));
}

/** The geometric mean of the voxel's sides in mm, leaving out the thickness of a single slice. */
export function voxelSize(grid: Grid): number {
  const sides = spacingOf(grid).filter((_, axis) => grid.shape[axis] > 1);
  return sides.reduce((product, side) => product * side, 1) ** (1 / Math.max(1, sides.length));
}

function cofactor(affine: Affine, row: number, column: number): number {
  const entry = (down: number, across: number): number => affine[(row + down) % 3][(column + across) % 3];
  return entry(1, 1) * entry(2, 2) - entry(1, 2) * entry(2, 1);
}

export function determinant(affine: Affine): number {
  return AXES.reduce<number>((total, column) => total + affine[0][column] * cofactor(affine, 0, column), 0);
}

export function invert(affine: Affine): Affine {
  const scale = 1 / determinant(affine);
  return AXES.map((row) => {
    const linear = triple((column) => cofactor(affine, column, row) * scale);
    return [...linear, -(linear[0] * affine[0][3] + linear[1] * affine[1][3] + linear[2] * affine[2][3])];
  });
}

/** Gives the flat index of the voxel nearest a world point, or −1 outside the grid. */
export function voxelFinder({ shape, affine }: Grid): (world: Triple) => number {
  const inverse = invert(affine);
  // The nudge settles a point half-way between two voxels the same way whatever its rounding error.
  const nearest = (row: number[], world: Triple): number =>
    Math.round(row[0] * world[0] + row[1] * world[1] + row[2] * world[2] + row[3] + 1e-4);
  return (world) => {
    const i = nearest(inverse[0], world);
    const j = nearest(inverse[1], world);
    const k = nearest(inverse[2], world);
    const inside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
    return inside ? i + shape[0] * (j + shape[1] * k) : -1;
  };
}

export function cornersOf(shape: Triple): Triple[] {
  return Array.from({ length: 8 }, (_, corner) => triple((axis) => ((corner >> axis) & 1) * (shape[axis] - 1)));
}

/** True if no voxel is further than 2% of a voxel from its counterpart, which forgives rounded headers. */
export function sameGrid(first: Grid, second: Grid): boolean {
  if (AXES.some((axis) => first.shape[axis] !== second.shape[axis])) return false;
  const tolerance = 0.02 * Math.min(...spacingOf(first));
  return cornersOf(first.shape).every((corner) => {
    const [here, there] = [transform(first.affine, corner), transform(second.affine, corner)];
    return Math.hypot(...triple((axis) => here[axis] - there[axis])) <= tolerance;
  });
}

export function describeGrid(grid: Grid): string {
  const short = (values: number[]): number[] => values.map((value) => Number(value.toFixed(2)));
  const corner = short(worldOf(grid, 0)).join(', ');
  return `${grid.shape.join('×')} voxels of ${short(spacingOf(grid)).join('×')} mm, starting at (${corner})`;
}

export function distanceBetween(one: Triple, other: Triple): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2);
}
