import { matrix, rowsOf, type Floats, type Matrix } from '../numeric/heap';
import { thresholdedSum } from '../numeric/kernels';
import type { Random } from '../numeric/random';
import type { Direction, Field } from './field';

/** Relative to being inactive, a voxel beyond the threshold adds slope·ξ − curvature·ξ²/2 to the log-likelihood. */
export interface SignTerms {
  readonly slope: Floats;
  readonly curvature: Floats;
}

/** All that the updates of the field and the threshold see of the data. Slopes are b₊ and −b₋; curvatures a₊ and a₋. */
export class VoxelTerms {
  readonly positive: SignTerms;
  readonly negative: SignTerms;
  private readonly rows: Matrix;

  constructor(voxelCount: number) {
    this.rows = matrix(4, voxelCount);
    const [positiveSlope, positiveCurvature, negativeSlope, negativeCurvature] = rowsOf(this.rows);
    this.positive = { slope: positiveSlope, curvature: positiveCurvature };
    this.negative = { slope: negativeSlope, curvature: negativeCurvature };
  }

  /** The sum over active voxels, were the field moved by `step` along a direction. */
  gain(field: Field, direction: Direction = field, step = 0, threshold: number = field.threshold): number {
    return thresholdedSum(field.values, direction.values, step, threshold, this.rows);
  }
}

export interface Likelihood {
  /** τ₁² and τ₂² per voxel, for a likelihood that has them. */
  readonly noiseVariance: readonly Float64Array[];
  readonly terms: VoxelTerms;
  /** Draws the likelihood's own parameters given the field, and brings `terms` up to date. */
  update(field: Field, random: Random): void;
  /** The log-likelihood with no voxel active, up to a constant. */
  baseline(): number;
  /** The correlation ρ of an active voxel whose field has this value. */
  correlation(voxel: number, value: number): number;
}
