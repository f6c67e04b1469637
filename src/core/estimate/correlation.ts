// The correlation over all subjects. A subject's score is the product of their two images.
import type { Residualiser } from '../design/residualiser';
import { clamp } from '../numeric/arrays';
import { floats, type Floats } from '../numeric/heap';
import { addScaled, multiplyEach } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import { familyMembers, independentPrecision } from '../study/scales/families';
import { precisionOf, type Study } from '../study/study';
import type { Estimator, Jackknife } from './estimator';
import { jackknifeInterval } from './interval';
import { correlationsWithout, omissionOf, type Omission } from './leave-out';

function meanProducts(study: Study, rows: Floats[]): Float32Array {
  const { subjectCount } = study.summary;
  const families = familyMembers(study);
  const means = floats(rows[0].length);
  for (const row of rows) addScaled(means, row, 1 / subjectCount);
  const correlations = means.map((mean) => clamp(mean, -1, 1));
  // A product's variance is 1 + r², where that of Fisher's z stays 1. ν allows for what the covariates take.
  const toFisher = floats(means.length);
  toFisher.set(correlations.map((r) => (1 + r * r) ** -0.5));
  const factor = (subjectCount * (1 - 1 / rows.length) * precisionOf(study.summary)) ** -0.5;
  rows.forEach((row, family) => {
    addScaled(row, means, -families[family].length);
    multiplyEach(row, row, toFisher, factor);
  });
  return correlations;
}

function jackknife(study: Study, units: number[][], residualiser: Residualiser): (members: Int32Array) => Jackknife {
  const omit = (subjects: number[]): Omission => omissionOf(subjects, residualiser, study.summary.subjectCount);
  const omissions = [[], ...units].map(omit);
  return (members) => {
    const correlations = correlationsWithout(study, members, omissions);
    const [estimate, leftOut] = [correlations[0], correlations.subarray(1)];
    return {
      estimate,
      leftOut,
      intervals: { interval: jackknifeInterval(estimate, leftOut) },
      without: (subjects) => correlationsWithout(study, members, [omit(subjects)])[0],
    };
  };
}

export function correlationEstimator(study: Study): Estimator {
  return {
    toScoreFactors: () => undefined,
    fromScores: (rows) => meanProducts(study, rows),
    precision: (familyCorrelation, lacking = []) =>
      Math.max(2, independentPrecision(study, familyCorrelation) * (1 - lacking.length / precisionOf(study.summary))),
    plainMaps: () => null,
    onFisherScale: (maps) => maps.sample_correlation.map(fisherZ),
    jackknife: (units, residualiser) => jackknife(study, units, residualiser),
  };
}
