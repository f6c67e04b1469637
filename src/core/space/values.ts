import type { VoxelArray, Volume, Mask, Grid, Image, VolumeMask } from '../../contract/study/space';
import { placeCount } from './space';
import { stridesOf, voxelCount } from './volume/grid';
import { canonical, storedIndices, type Reorientation } from './volume/orientation';

/** For each voxel of the grid or site of the surface, its place in the mask or −1. */
export function placesInMask(mask: Mask): Int32Array {
  const places = new Int32Array(placeCount(mask)).fill(-1);
  mask.voxels.forEach((voxel, place) => (places[voxel] = place));
  return places;
}

function emptyLike<Values extends VoxelArray>(values: Values, length: number): Values {
  return new (values.constructor as new (length: number) => Values)(length);
}

export function gather<Values extends VoxelArray>(values: Values, indices: Int32Array): Values {
  const result = emptyLike(values, indices.length);
  for (let index = 0; index < indices.length; index++) result[index] = values[indices[index]];
  return result;
}

function keepsOrder({ grid, steps }: Reorientation): boolean {
  return stridesOf(grid.shape).every((stride, axis) => stride === steps[axis]);
}

export function toCanonical({ grid, values }: Volume): Volume {
  const reorientation = canonical(grid);
  return {
    grid: reorientation.grid,
    values: keepsOrder(reorientation)
      ? values.slice(0, voxelCount(grid))
      : gather(values, storedIndices(reorientation)),
  };
}

/** Makes maps whole volumes, zero outside the mask, stored in the axis order of `grid`. */
export function unmasker(mask: VolumeMask, grid: Grid): (map: VoxelArray) => Volume {
  const reorientation = canonical(grid);
  const places = keepsOrder(reorientation) ? mask.voxels : gather(storedIndices(reorientation), mask.voxels);
  return (map) => {
    const values = emptyLike(map, voxelCount(grid));
    for (let index = 0; index < map.length; index++) values[places[index]] = map[index];
    return { grid, values };
  };
}

export function unmask(mask: VolumeMask, map: VoxelArray, grid: Grid = mask.grid): Volume {
  return unmasker(mask, grid)(map);
}

/** A map at every voxel of the mask's own grid or site of its surface, zero outside the mask. */
export function wholeMap(mask: Mask, map: VoxelArray): Float32Array {
  const values = new Float32Array(placeCount(mask));
  mask.voxels.forEach((voxel, place) => (values[voxel] = map[place]));
  return values;
}

/** A surface's sites have only one order. */
export function inCanonicalOrder(image: Image): Image {
  return image.surface ? image : toCanonical(image);
}
