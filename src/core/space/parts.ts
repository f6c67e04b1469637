import type { Mask } from '../../contract/space';
import { indicesWhere, sequence } from '../numeric/arrays';
import { AXES, spacingOf } from './grid';
import { boundsOf } from './neighbours';
import { gather } from './volume';

export const LARGEST_WHOLE = 4096;
const LARGEST_HALF = 1500;

/** The part of a mask that a block covers. */
export function blockMask(mask: Mask, members: Int32Array): Mask {
  return { grid: mask.grid, voxels: gather(mask.voxels, members) };
}

/** Cuts between two slices across the widest axis, as evenly as they allow, until the parts are small. */
export function halve(mask: Mask, members: Int32Array, largest: number = LARGEST_HALF): Int32Array[] {
  if (members.length <= largest) return [members];
  const block = blockMask(mask, members);
  const { lower, upper } = boundsOf(block);
  const widths = spacingOf(mask.grid).map((side, axis) => side * (upper[axis] - lower[axis]));
  const axis = AXES.reduce((widest, other) => (widths[other] > widths[widest] + 1e-3 ? other : widest));
  const { shape } = mask.grid;
  const step = [1, shape[0], shape[0] * shape[1]][axis];
  const sliceOf = (at: number): number => Math.floor(block.voxels[at] / step) % shape[axis];
  const counts = new Int32Array(shape[axis]);
  for (let at = 0; at < members.length; at++) counts[sliceOf(at)]++;
  // A slice goes to the lower part while its middle lies before the middle of the whole.
  let cut = 0;
  for (let below = 0; 2 * below + counts[cut] < members.length; cut++) below += counts[cut];
  return [true, false].flatMap((lower) =>
    halve(
      mask,
      gather(
        members,
        indicesWhere(members.length, (at) => sliceOf(at) < cut === lower),
      ),
      largest,
    ),
  );
}

/** The mask's places by region label, or all in one list. */
export function regionMembers(mask: Mask, regions?: Int32Array): Int32Array[] {
  const count = mask.voxels.length;
  return regions
    ? [...new Set(regions)].map((label) => indicesWhere(count, (voxel) => regions[voxel] === label))
    : [sequence(count)];
}

/**
 * Divides the mask into parts that do not overlap, each a rising list of places in the mask.
 * Given a region label per mask voxel, no part crosses a region's border.
 */
export function splitIntoBlocks(mask: Mask, regions?: Int32Array): Int32Array[] {
  return regionMembers(mask, regions).flatMap((members) =>
    members.length <= LARGEST_WHOLE ? [members] : halve(mask, members),
  );
}
