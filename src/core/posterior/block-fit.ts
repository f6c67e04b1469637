import type { PosteriorMaps } from '../../contract/maps';
import type { BlockReport } from '../../contract/run';

/** A face-connected set of selected voxels within a block. A cluster's trace is made of those in it. */
export interface Piece {
  /** One of its voxels, by place in the block. */
  voxel: number;
  /** Per chain and draw, the sum of ρ over the piece, each node weighted by the block's share of its voxels. */
  correlationSums: Float32Array[];
  /** The sum of those weights. The first release stored none, as its pieces added up to their clusters. */
  size?: number;
}

/** All that is kept of a finished block. */
export interface BlockFit {
  maps: PosteriorMaps;
  pieces: Piece[];
  /** Per chain and draw. */
  thresholds: Float32Array[];
  logLikelihoods: Float32Array[];
  /** Summed over pairs of chains: twice the voxels that both select alike, and the sizes of both selections. */
  agreement: { shared: number; total: number };
  report: BlockReport;
}
