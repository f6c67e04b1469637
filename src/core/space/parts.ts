import type { Mask } from '../../contract/study/space';
import { indicesWhere } from '../numeric/arrays';
import { domainOf } from './domain';
import { gather } from './values';

export const LARGEST_WHOLE = 4096;
const LARGEST_HALF = 1500;

/** The part of a mask that a block covers. */
export function blockMask<Kind extends Mask>(mask: Kind, members: Int32Array): Kind {
  return { ...mask, voxels: gather(mask.voxels, members) };
}

/** The mask's places by region label, or else by piece. */
export function regionMembers(mask: Mask, regions?: Int32Array): Int32Array[] {
  const domain = domainOf(mask);
  return regions
    ? [...new Set(regions)].map((label) => indicesWhere(domain.count, (voxel) => regions[voxel] === label))
    : domain.pieces();
}

/**
 * Divides the mask into parts that do not overlap, each a rising list of places in the mask.
 * Given a region label per mask voxel, no part crosses a region's border.
 */
export function splitIntoBlocks(mask: Mask, regions?: Int32Array): Int32Array[] {
  return regionMembers(mask, regions).flatMap((members) =>
    members.length <= LARGEST_WHOLE ? [members] : domainOf(mask).halve(members, LARGEST_HALF),
  );
}
