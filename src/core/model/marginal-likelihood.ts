import { floats, integers, matrix, rowsOf, withHeap, type Floats, type Matrix } from '../numeric/heap';
import { dot, permutedSums } from '../numeric/kernels';
import { thresholdedTanh } from '../numeric/sweeps';
import { fisherZ } from '../numeric/special';
import type { Basis } from './basis';
import type { Field } from './field';
import { VoxelTerms, type Likelihood } from './likelihood';

/** ω is fixed: left free per block, it gives far more false selections. */
export const MARGINAL_THRESHOLD = 2.5;
export const POWER_PERMUTATIONS = 60;

export interface MarginalData {
  /** The sample correlation r of each voxel. */
  correlations: Float32Array;
  /** ν = subjects − covariate columns − 3, the precision of Fisher's z. */
  precision: number;
  /** k, which discounts the likelihood for dependence between voxels. */
  power: number;
  /** s, from the field to Fisher's z. */
  scale: number;
}

export function marginalScale(precision: number, smallestCorrelation: number | null): number {
  return smallestCorrelation === null
    ? 1.5 / Math.sqrt(precision)
    : Math.atanh(smallestCorrelation) / MARGINAL_THRESHOLD;
}

/**
 * The trace rule for composite likelihoods. Independent voxels would put a variance of 1/ν on each
 * basis direction; k is that over what shuffled subjects really put there. The images are subjects × voxels.
 */
export function likelihoodPower(
  basis: Basis,
  first: Matrix,
  second: Matrix,
  precision: number,
  orders: Int32Array[],
): number {
  return withHeap(() => {
    const functions = rowsOf(matrix(basis.size, basis.voxelCount, basis.functions));
    const order = integers(first.rows);
    const z = floats(basis.voxelCount);
    let energy = 0;
    for (const shuffled of orders) {
      order.set(shuffled);
      permutedSums(z, first, second, order);
      for (let voxel = 0; voxel < basis.voxelCount; voxel++) z[voxel] = fisherZ(z[voxel] / first.rows);
      functions.forEach((row, index) => (energy += dot(row, z) ** 2 / basis.eigenvalues[index]));
    }
    return Math.min(1, (basis.size * orders.length) / (precision * energy));
  });
}

/** atanh r ~ N(s·ξ·I(|ξ| > ω), 1/ν), raised to the power k. This project's addition, not the paper's. */
export class MarginalLikelihood implements Likelihood {
  readonly terms: VoxelTerms;
  readonly noiseVariance: readonly Float64Array[] = [];
  private readonly scale: number;
  private readonly map: Floats;

  constructor({ correlations, precision, power, scale }: MarginalData) {
    this.scale = scale;
    this.map = floats(correlations.length);
    this.terms = new VoxelTerms(correlations.length, true);
    const weight = power * precision * scale;
    const { slope, curvature } = this.terms.positive;
    slope.set(correlations.map((correlation) => weight * fisherZ(correlation)));
    curvature.fill(weight * scale, 0, correlations.length);
  }

  update(): void {
    // It has no parameters of its own.
  }

  baseline(): number {
    return 0;
  }

  correlation(_voxel: number, value: number): number {
    return marginalCorrelation(this.scale, value);
  }

  correlations({ values, threshold }: Field): Float32Array {
    thresholdedTanh(this.map, values, this.scale, threshold);
    return this.map;
  }
}

/** tanh(scale·value), in a form that is several times quicker than Math.tanh. */
export function marginalCorrelation(scale: number, value: number): number {
  return 1 - 2 / (Math.exp(2 * scale * value) + 1);
}
