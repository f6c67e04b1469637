// The correlation over all subjects. A subject's score is the product of their two images.
import type { Residualiser } from '../design/residualiser';
import { clamp } from '../numeric/arrays';
import { floats, type Floats } from '../numeric/heap';
import { addScaled, multiplyEach } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import { familyMembers, independentPrecision } from '../study/scales/families';
import { precisionOf, type Study } from '../study/study';
import type { Estimator, Resampler } from './estimator';
import { meanScores } from './influence';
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

export function correlationResampler(study: Study, units: number[][], residualiser: Residualiser): Resampler {
  const omit = (subjects: number[]): Omission => omissionOf(subjects, residualiser, study.summary.subjectCount);
  const omissions = [[], ...units].map(omit);
  return {
    means: (members) => [correlationsWithout(study, members, omissions)],
    jackknife([correlations], members) {
      const [estimate, leftOut] = [correlations[0], correlations.subarray(1)];
      return {
        estimate,
        leftOut,
        intervals: { interval: jackknifeInterval(estimate, leftOut) },
        without: (one, other) => correlationsWithout(study, members, [omit([...units[one], ...units[other]])])[0],
      };
    },
  };
}

export function correlationPrecision(study: Study): Estimator['precision'] {
  return (familyCorrelation, lacking = []) =>
    Math.max(2, independentPrecision(study, familyCorrelation) * (1 - lacking.length / precisionOf(study.summary)));
}

export function correlationEstimator(study: Study): Estimator {
  return {
    toScoreFactors: () => undefined,
    isRelative: false,
    hasBroadErrors: false,
    toFisherZ: (total) => fisherZ(total / study.summary.subjectCount),
    setScores: () => (members) => meanScores(study, members, 0),
    fromScores: (rows) => meanProducts(study, rows),
    precision: correlationPrecision(study),
    plainMaps: () => null,
    onFisherScale: (maps) => maps.sample_correlation.map(fisherZ),
    resampler: (units, residualiser) => correlationResampler(study, units, residualiser),
  };
}
