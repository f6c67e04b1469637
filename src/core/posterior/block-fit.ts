import type { PosteriorMaps } from '../../contract/run/maps';
import type { FitReport } from '../../contract/run/run';
import type { Block } from '../model/block-plan';

/** A connected set of selected voxels within a block. A cluster's trace is made of those in it. */
export interface Piece {
  /** One of its voxels, by place in the block. */
  voxel: number;
  /** Per chain and draw, the sum of ρ over the piece, each node weighted by the block's share of its voxels. */
  correlationSums: Float32Array[];
  /** The sum of those weights. The first release stored none, as its pieces added up to their clusters. */
  size?: number;
}

/** All that is kept of one fit of a block. */
export interface Fit {
  maps: PosteriorMaps;
  pieces: Piece[];
  /** Per chain and draw. */
  thresholds: Float32Array[];
  logLikelihoods: Float32Array[];
  /** Summed over pairs of chains: twice the voxels that both select alike, and the sizes of both selections. */
  agreement: { shared: number; total: number };
  report: FitReport;
}

export interface BlockFit extends Fit {
  /** A second fit at a finer scale, where the first is at the whole scale. */
  finer?: Fit;
  /** Whether the second was spared, since the first fills the block and so does the finer scale's smoothed map. */
  standsForFiner?: boolean;
}

export function fitsOf(block: BlockFit): Fit[] {
  return block.finer ? [block, block.finer] : [block];
}

export interface FittedBlock extends Pick<Block, 'members' | 'shares'> {
  fit: BlockFit;
}
