// What a voxel grid and a surface have in common.
import type { Mask, Space, VolumeMask } from '../../contract/study/space';
import { pieceStarts } from './surface/surface';
import { voxelCount, voxelSize } from './volume/grid';

/** The space of a mask or an image, without its places or values. */
export function spaceOf({ grid, surface }: Space): Space {
  return surface ? { surface } : { grid };
}

export function placeCount({ grid, surface }: Space): number {
  return surface ? pieceStarts(surface)[surface.pieces.length] : voxelCount(grid);
}

/** The typical distance between neighbouring places, in mm. */
export function placeSize({ grid, surface }: Space): number {
  return surface ? surface.edge : voxelSize(grid);
}

/** For work that the table of capabilities has already refused on a surface. */
export function volumeMask(mask: Mask): VolumeMask {
  if (mask.surface) throw new Error('Work that needs a voxel grid was started on a surface.');
  return mask;
}
