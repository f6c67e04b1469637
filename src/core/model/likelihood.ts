import { floats, matrix, rowsOf, type Floats, type Matrix } from '../numeric/heap';
import { evenSum, stepLimits, thresholdedSum } from '../numeric/sweeps';
import type { Random } from '../numeric/random';
import type { Direction, Field } from './field';

/** The constant of a voxel that may not become active. It is finite, so that sums of it can be subtracted. */
export const CLOSED = -(2 ** 24);

/**
 * Relative to being inactive, a voxel beyond the threshold adds slope·ξ − curvature·ξ²/2 to the log-likelihood.
 * The constant comes from the voxel's gate: it counts in every move, but is no part of the likelihood.
 */
export interface SignTerms {
  readonly slope: Floats;
  readonly curvature: Floats;
  readonly constant: Floats;
}

/** All that the updates of the field and the threshold see of the data. Slopes are b₊ and −b₋; curvatures a₊ and a₋. */
export class VoxelTerms {
  readonly positive: SignTerms;
  readonly negative: SignTerms;
  /** As the kernels take them. */
  readonly rows: Matrix;
  private readonly limits: Floats = floats(2);

  /** With `even`, both signs share their slopes, all voxels have one curvature, and there are no constants. */
  constructor(
    voxelCount: number,
    private readonly even = false,
  ) {
    const all = matrix(6, voxelCount);
    const rows = rowsOf(all);
    this.rows = even ? { ...all, rows: 2 } : all;
    this.positive = { slope: rows[0], curvature: rows[1], constant: rows[4] };
    this.negative = even ? this.positive : { slope: rows[2], curvature: rows[3], constant: rows[5] };
  }

  /** The sum over active voxels, were the field moved by `step` along a direction. */
  gain(field: Field, direction: Direction = field, step = 0, threshold: number = field.threshold): number {
    const { slope, curvature } = this.positive;
    return this.even
      ? evenSum(field.values, direction.values, step, threshold, slope, curvature[0])
      : thresholdedSum(field.values, direction.values, step, threshold, this.rows);
  }

  /** What the active voxels add to the log-likelihood. */
  logLikelihood(field: Field): number {
    return this.even
      ? this.gain(field)
      : thresholdedSum(field.values, field.values, 0, field.threshold, { ...this.rows, rows: 4 });
  }

  /** The lowest threshold that activates no closed voxel. */
  highestClosed({ values, voxelCount }: Field): number {
    const [positive, negative] = [this.positive.constant, this.negative.constant];
    let highest = 0;
    for (let voxel = 0; voxel < voxelCount; voxel++) {
      const value = values[voxel];
      if (Math.abs(value) > highest && (value > 0 ? positive : negative)[voxel] === CLOSED) highest = Math.abs(value);
    }
    return highest;
  }

  /** The least and the greatest step along a direction that activate no closed voxel, valid until the next call. */
  stepLimits(field: Field, direction: Direction): Floats {
    stepLimits(this.limits, field.values, direction.values, field.threshold, this.positive.constant, CLOSED);
    return this.limits;
  }
}

/**
 * A move that multiplies the field and the threshold by one factor, and gives that factor. It is handed the
 * log-likelihood as a function of the factor, with the likelihood's subject effects integrated out.
 */
export type ScaleMove = (logLikelihood: (factor: number) => number) => number;

export interface Likelihood {
  /** τ₁² and τ₂² per voxel, for a likelihood that has them. */
  readonly noiseVariance: readonly Float64Array[];
  readonly terms: VoxelTerms;
  /** Draws the likelihood's own parameters given the field, and brings `terms` up to date. */
  update(field: Field, random: Random, rescale?: ScaleMove): void;
  /** Adapts to the present state, after an update in warm-up. */
  tune?(field: Field): void;
  /** In warm-up: the next update renews the terms of every voxel that the data could tell about. */
  survey?(field: Field): void;
  /** The log-likelihood with no voxel active, up to a constant. */
  baseline(): number;
  /** The correlation ρ of an active voxel whose field has this value. */
  correlation(voxel: number, value: number): number;
  /** The same for every voxel, with 0 for the inactive, valid until the next call. */
  correlations(field: Field): Float32Array;
}
