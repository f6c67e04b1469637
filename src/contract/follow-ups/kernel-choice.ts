import type { Model } from '../analysis/settings';
import type { Problem } from '../common/problem';

/** Every smoothness is tried with every range. Ranges are in voxels, as the setting is. */
export interface KernelGrid {
  smoothnesses: number[];
  ranges: number[];
}

export const DEFAULT_KERNEL_GRID: KernelGrid = { smoothnesses: [0.5, 1.5, 2.5], ranges: [2, 3, 5, 8, 12, 20] };

/** A kernel is ruled out once the best is this many times as probable. */
export const DECISIVE_FACTOR = 10;

export interface KernelScore {
  smoothness: number;
  range: number;
  /** Natural logarithm, against the best kernel, so at most 0. */
  logBayesFactor: number;
  /** Were all kernels of the grid equally probable beforehand. */
  probability: number;
}

export interface KernelChoice extends KernelGrid {
  model: Model;
  /** What the range is under this model while its setting is automatic. */
  automaticRange: number;
  /** In mm. */
  voxelSize: number;
  /** Best first. */
  scores: KernelScore[];
  /** False if shuffled subjects show as much correlation as the real pairing, so that no kernel is recommended. */
  informative: boolean;
  pairCount: number;
  /** What the pairs' log-likelihood is multiplied by, since pairs are not independent. */
  power: number;
  /** The verdict in words, then any cautions. */
  findings: Problem[];
}

export function isPlausible({ logBayesFactor }: KernelScore): boolean {
  return logBayesFactor > -Math.log(DECISIVE_FACTOR);
}

/** The calibration is too rough for the digits of a very small factor to mean anything. */
export function describeBayesFactor({ logBayesFactor }: KernelScore): string {
  const factor = Math.exp(logBayesFactor);
  return factor < 0.001 ? '< 0.001' : factor.toFixed(factor < 0.1 ? 3 : 2);
}

/** A row for each smoothness, and in it a score for each range. */
export function scoreRows({ smoothnesses, scores }: KernelChoice): KernelScore[][] {
  return smoothnesses.map((smoothness) =>
    scores.filter((score) => score.smoothness === smoothness).sort((one, other) => one.range - other.range),
  );
}
