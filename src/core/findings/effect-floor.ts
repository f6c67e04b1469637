import { selectVoxels, type PosteriorMaps } from '../../contract/maps';
import { normalQuantile } from '../numeric/special';

/**
 * −1, 0 or 1 per voxel: whether its correlation is at least `floor` in strength, with a posterior probability above
 * the threshold. The maps give the mean and the variance of that strength where it is not zero, and it is taken to
 * be normal there.
 */
export function selectAboveFloor(maps: PosteriorMaps, pipThreshold: number, floor: number): Int8Array {
  const signs = selectVoxels(maps, pipThreshold);
  if (floor === 0) return signs;
  const { pip_positive: positive, pip_negative: negative, correlation_mean: means, correlation_sd: sds } = maps;
  for (let voxel = 0; voxel < signs.length; voxel++) {
    if (signs[voxel] === 0) continue;
    const square = (sds[voxel] ** 2 + means[voxel] ** 2) / (positive[voxel] + negative[voxel]);
    const strength = Math.min(Math.sqrt(square), means[voxel] / (positive[voxel] - negative[voxel]));
    const spread = Math.sqrt(Math.max(0, square - strength ** 2));
    const needed = pipThreshold / Math.max(positive[voxel], negative[voxel]);
    if (strength - spread * normalQuantile(needed) < floor) signs[voxel] = 0;
  }
  return signs;
}
