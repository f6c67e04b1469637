import type { Space } from '../../contract/study/space';
import { placeSize } from './space';
import { surfaceSpan } from './surface/surface';
import { spacingOf } from './volume/grid';

/** In mm. Any image of a whole human brain spans more. */
const HUMAN_SPAN = 128;
/** No default length means anything once it is far below a voxel. */
const FINEST_IN_VOXELS = 0.2;

/**
 * What the method's default lengths, which are in mm of a human brain, are multiplied by. It is 1 for a human brain
 * in voxels of up to 5 mm, and shrinks with the field of view, as for a mouse.
 */
export function lengthUnit(space: Space): number {
  const { grid, surface } = space;
  const span = surface
    ? surfaceSpan(surface)
    : Math.max(...spacingOf(grid).map((side, axis) => (grid.shape[axis] > 1 ? side * grid.shape[axis] : 0)));
  return Math.max(Math.min(1, span / HUMAN_SPAN), FINEST_IN_VOXELS * placeSize(space));
}
