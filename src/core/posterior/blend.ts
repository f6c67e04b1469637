// A voxel's posterior is a mixture: of the lattice's nodes around it, and of the blocks that overlap there.
import { emptyMaps, POSTERIOR_MAPS, type PosteriorMaps } from '../../contract/run/maps';
import type { Block } from '../model/block-plan';
import type { Lattice } from '../space/lattice';

export type ModelMaps = Omit<PosteriorMaps, 'sample_correlation'>;

function meanSquares({ correlation_mean: means, correlation_sd: sds }: ModelMaps): Float32Array {
  return means.map((mean, voxel) => mean * mean + sds[voxel] ** 2);
}

function sdsFrom(squares: Float32Array, means: Float32Array): Float32Array {
  return squares.map((square, voxel) => Math.sqrt(Math.max(0, square - means[voxel] ** 2)));
}

export function atVoxels(maps: ModelMaps, lattice: Lattice): ModelMaps {
  const means = lattice.interpolate(maps.correlation_mean);
  if (means === maps.correlation_mean) return maps;
  return {
    pip_positive: lattice.interpolate(maps.pip_positive),
    pip_negative: lattice.interpolate(maps.pip_negative),
    correlation_mean: means,
    correlation_sd: sdsFrom(lattice.interpolate(meanSquares(maps)), means),
  };
}

/** Whole maps. A voxel is right once all the blocks that hold it are given; in the same order, they round alike. */
export function blendBlocks(
  voxelCount: number,
  blocks: (Pick<Block, 'members' | 'shares'> & { maps: PosteriorMaps })[],
): PosteriorMaps {
  const whole = emptyMaps(POSTERIOR_MAPS, voxelCount);
  const squares = new Float32Array(voxelCount);
  for (const { members, shares, maps } of blocks) {
    if (!shares) continue;
    const own = meanSquares(maps);
    members.forEach((voxel, at) => {
      whole.pip_positive[voxel] = Math.min(1, whole.pip_positive[voxel] + shares[at] * maps.pip_positive[at]);
      whole.pip_negative[voxel] = Math.min(1, whole.pip_negative[voxel] + shares[at] * maps.pip_negative[at]);
      whole.correlation_mean[voxel] += shares[at] * maps.correlation_mean[at];
      whole.sample_correlation[voxel] = maps.sample_correlation[at];
      squares[voxel] += shares[at] * own[at];
    });
  }
  whole.correlation_sd = sdsFrom(squares, whole.correlation_mean);
  for (const { members, shares, maps } of blocks) {
    if (shares) continue;
    for (const name of POSTERIOR_MAPS) members.forEach((voxel, at) => (whole[name][voxel] = maps[name][at]));
  }
  return whole;
}
