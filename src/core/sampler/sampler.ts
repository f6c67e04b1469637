import type { Field } from '../model/field';
import type { VoxelTerms } from '../model/likelihood';
import type { ThresholdPrior } from '../model/threshold-prior';
import type { Random } from '../numeric/random';
import type { Directions } from './directions';

/** What a sampler moves, and what it needs to do so. */
export interface Target {
  readonly field: Field;
  readonly directions: Directions;
  readonly terms: VoxelTerms;
  readonly prior: ThresholdPrior;
  readonly random: Random;
}

export interface Sampler {
  /** Sweeps for each update of the likelihood's own parameters, if not 1. */
  readonly sweepsPerUpdate?: number;
  /** All that it has learnt in tuning, for a sampler that keeps nothing else between sweeps. */
  readonly widths?: Float32Array;
  /** Moves the field along every direction, then the threshold. It may adapt itself only while `tuning`. */
  sweep(tuning: boolean): void;
  /** The share of proposals accepted after tuning, for a sampler that can reject. */
  acceptanceRate?(): number | null;
}
