import type { Field } from '../model/field';
import type { Likelihood } from '../model/likelihood';

export interface ChainEnd {
  coefficients: Float32Array;
  values: Float32Array;
  directions: Float32Array;
  widths: Float32Array;
  random: number[];
}

/** What is kept of a chain: running sums per voxel and small traces, never voxels × draws. */
export interface ChainRecord {
  positiveCount: Int32Array;
  negativeCount: Int32Array;
  correlationSum: Float64Array;
  correlationSquareSum: Float64Array;
  /** Draws × basis functions. */
  coefficients: Float32Array;
  thresholds: Float64Array;
  logLikelihoods: Float64Array;
  /** The joint model's mean τ₁² and τ₂² per voxel; empty for the marginal model. */
  meanNoiseVariance: Float64Array[];
  acceptanceRate: number | null;
  /** Where the chain stood at its end, if it can go on from there. */
  end?: ChainEnd;
}

export function emptyChainRecord({ voxelCount, basis }: Field, likelihood: Likelihood, draws: number): ChainRecord {
  return {
    positiveCount: new Int32Array(voxelCount),
    negativeCount: new Int32Array(voxelCount),
    correlationSum: new Float64Array(voxelCount),
    correlationSquareSum: new Float64Array(voxelCount),
    coefficients: new Float32Array(draws * basis.rows),
    thresholds: new Float64Array(draws),
    logLikelihoods: new Float64Array(draws),
    meanNoiseVariance: likelihood.noiseVariance.map(() => new Float64Array(voxelCount)),
    acceptanceRate: null,
  };
}

export function recordDraw(record: ChainRecord, draw: number, field: Field, likelihood: Likelihood): void {
  const { threshold, voxelCount } = field;
  const { positiveCount, negativeCount, correlationSum, correlationSquareSum } = record;
  record.coefficients.set(field.coefficients.subarray(0, field.basis.rows), draw * field.basis.rows);
  record.thresholds[draw] = threshold;
  record.logLikelihoods[draw] = likelihood.baseline() + likelihood.terms.logLikelihood(field);
  const correlations = likelihood.correlations(field);
  for (let voxel = 0; voxel < voxelCount; voxel++) {
    const correlation = correlations[voxel];
    if (correlation === 0) continue;
    if (correlation > 0) positiveCount[voxel]++;
    else negativeCount[voxel]++;
    correlationSum[voxel] += correlation;
    correlationSquareSum[voxel] += correlation * correlation;
  }
  likelihood.noiseVariance.forEach((variance, modality) => {
    const mean = record.meanNoiseVariance[modality];
    for (let voxel = 0; voxel < voxelCount; voxel++) mean[voxel] += variance[voxel] / record.thresholds.length;
  });
}
