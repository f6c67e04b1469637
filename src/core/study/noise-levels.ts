// How noisy each subject is in each modality, and what that means for the weights and for the permutation test.
import type { StudySummary } from '../../contract/study/study';
import { mean, variance } from '../numeric/arrays';
import { correlationP } from '../numeric/correlation-p';

/** Below this, the covariates have taken a subject's whole image, as they do for a category's only member. */
const ABSORBED = 1e-3;
/** Levels that vary by less than this are equal but for rounding. */
const LEAST_VARIANCE = 1e-12;
const CLEAR_P = 0.05;
/** With many voxels, even the slight differences that covariates leave between subjects correlate strongly. */
const CLEAR_INFLATION = 1.02;

export interface NoiseLevels {
  /** Those whose images are left after the covariates. The weights have a mean of 1. */
  points: { subject: number; levels: [number, number]; weight: number }[];
  /** The largest weight over the smallest. */
  weightRatio: number;
  /** Pearson's, between the modalities' levels. */
  correlation: number;
  /** The variance of a null correlation, over the one that permuting subjects gives it. */
  inflation: number;
  /** Whether the same subjects are noisy in both, beyond chance and by enough to matter. */
  shared: boolean;
}

export function noiseLevels({ deviations }: Pick<StudySummary, 'deviations'>): NoiseLevels {
  const subjects = [...deviations[0].keys()].filter((subject) => deviations.every((all) => all[subject] > ABSORBED));
  const [first, second] = deviations.map((all) => subjects.map((subject) => all[subject]));
  const products = first.map((level, at) => level * second[at]);
  const meanWeight = mean(products.map((product) => 1 / product));
  const meanSquare = (values: number[]): number => mean(values.map((value) => value * value));

  const [one, other] = [first, second].map((levels) => {
    const middle = mean(levels);
    return levels.map((level) => level - middle);
  });
  const correlation = [first, second].every((levels) => variance(levels) > LEAST_VARIANCE)
    ? mean(one.map((value, at) => value * other[at])) / Math.sqrt(meanSquare(one) * meanSquare(other))
    : 0;
  const inflation = meanSquare(products) / (meanSquare(first) * meanSquare(second));
  return {
    points: subjects.map((subject, at) => ({
      subject,
      levels: [first[at], second[at]],
      weight: 1 / products[at] / meanWeight,
    })),
    weightRatio: Math.max(...products) / Math.min(...products),
    correlation,
    inflation,
    shared: correlation > 0 && correlationP(correlation, subjects.length - 2) < CLEAR_P && inflation > CLEAR_INFLATION,
  };
}
