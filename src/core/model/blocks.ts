import { AXES, positionOf, spacingOf } from '../imaging/grid';
import { boundsOf } from '../imaging/neighbours';
import { gather, type Mask } from '../imaging/volume';
import { indicesWhere, sequence } from '../numeric/arrays';

const LARGEST_WHOLE = 4096;
const LARGEST_HALF = 1500;

/** The part of a mask that a block covers. */
export function blockMask(mask: Mask, members: Int32Array): Mask {
  return { grid: mask.grid, voxels: gather(mask.voxels, members) };
}

/** Cuts between two slices across the widest axis, as evenly as they allow, until the parts are small. */
function halve(mask: Mask, members: Int32Array): Int32Array[] {
  if (members.length <= LARGEST_HALF) return [members];
  const block = blockMask(mask, members);
  const { lower, upper } = boundsOf(block);
  const widths = spacingOf(mask.grid).map((side, axis) => side * (upper[axis] - lower[axis]));
  const axis = AXES.reduce((widest, other) => (widths[other] > widths[widest] + 1e-3 ? other : widest));
  const slices = block.voxels.map((voxel) => positionOf(mask.grid.shape, voxel)[axis]);
  const median = slices.slice().sort()[slices.length >> 1];
  const imbalance = (cut: number): number => Math.abs(2 * slices.filter((slice) => slice < cut).length - slices.length);
  const cut = imbalance(median) <= imbalance(median + 1) ? median : median + 1;
  const parts = [members.filter((_, at) => slices[at] < cut), members.filter((_, at) => slices[at] >= cut)];
  return parts.flatMap((part) => halve(mask, part));
}

/**
 * Divides the mask into blocks that are fitted independently, each a rising list of places in the mask.
 * Given a region label per mask voxel, no block crosses a region's border.
 */
export function splitIntoBlocks(mask: Mask, regions?: Int32Array): Int32Array[] {
  const count = mask.voxels.length;
  const groups = regions
    ? [...new Set(regions)].map((label) => indicesWhere(count, (voxel) => regions[voxel] === label))
    : [sequence(count)];
  return groups.flatMap((members) => (members.length <= LARGEST_WHOLE ? [members] : halve(mask, members)));
}
