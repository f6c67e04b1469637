import type { VolumeMask } from '../../../contract/study/space';
import type { Cluster } from '../../findings/clusters';
import { spacingOf, worldOf } from '../../space/volume/grid';

/**
 * Up to `count` positions along an axis, in mm. Each cluster in turn gets the slice that cuts most of it,
 * unless a chosen slice already shows it; the rest spread over the clusters, or over the mask if there are none.
 */
export function chooseSlices(
  mask: VolumeMask,
  clusters: Pick<Cluster, 'members'>[],
  axis: number,
  count: number,
): number[] {
  const side = spacingOf(mask.grid)[axis];
  const origin = worldOf(mask.grid, 0)[axis];
  const [width, depth] = mask.grid.shape;
  const [across, along, up] = mask.grid.affine[axis].map((step) => step / side);
  const sliceOf = (voxel: number): number => {
    const line = Math.floor(voxel / width);
    return Math.round(across * (voxel % width) + along * (line % depth) + up * Math.floor(line / depth)) | 0;
  };
  const profile = (members: Int32Array): Map<number, number> => {
    const sizes = new Map<number, number>();
    for (const voxel of members) {
      const slice = sliceOf(mask.voxels[voxel]);
      sizes.set(slice, (sizes.get(slice) ?? 0) + 1);
    }
    return sizes;
  };
  if (clusters.length === 0) {
    const slices = mask.voxels.map(sliceOf).sort();
    const spread = Array.from(
      { length: count },
      (_, index) => slices[Math.floor(((index + 0.5) / count) * slices.length)],
    );
    return [...new Set(spread)].map((slice) => origin + slice * side);
  }
  const profiles = clusters.map(({ members }) => profile(members));
  const chosen: number[] = [];
  const candidates = new Set<number>();
  for (const sizes of profiles) {
    const [best, largest] = [...sizes].reduce((one, other) => (other[1] > one[1] ? other : one));
    for (const [slice, size] of sizes) if (size >= largest / 4) candidates.add(slice);
    if (chosen.length < count && !chosen.some((slice) => (sizes.get(slice) ?? 0) >= largest / 2)) chosen.push(best);
  }
  const gap = (slice: number): number => Math.min(...chosen.map((other) => Math.abs(other - slice)));
  while (chosen.length < count) {
    const furthest = [...candidates].reduce((one, other) => (gap(other) > gap(one) ? other : one));
    if (gap(furthest) < 2) break;
    chosen.push(furthest);
  }
  return chosen.sort((one, other) => one - other).map((slice) => origin + slice * side);
}
