import {
  MEASURE_NAMES,
  type Estimate,
  type Measure,
  type Score,
  type Simulation,
} from '../../contract/tools/simulation';
import type { Sign } from '../findings/clusters';
import { mean, variance } from '../numeric/arrays';

export const OUTCOMES = { truePositive: 1, falseNegative: 2, falsePositive: 3 } as const;

function shareOf(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** Scores a map of −1, 0 and 1 against the true one, and its regions. */
export function scoreMap(truth: Int8Array, regions: Int32Array[], called: Int8Array): Record<Sign, Score> {
  const scoreOf = (sign: number): Score => {
    let [hits, real, marked] = [0, 0, 0];
    truth.forEach((value, voxel) => {
      if (value === sign) real++;
      if (called[voxel] === sign) marked++;
      if (value === sign && called[voxel] === sign) hits++;
    });
    const own = regions.filter((members) => truth[members[0]] === sign);
    const found = own.filter((members) => members.some((voxel) => called[voxel] === sign));
    return {
      sensitivity: shareOf(hits, real),
      specificity: shareOf(truth.length - real - (marked - hits), truth.length - real),
      fdr: shareOf(marked - hits, marked) ?? 0,
      detection: shareOf(found.length, own.length),
    };
  };
  return { positive: scoreOf(1), negative: scoreOf(-1) };
}

/** A true voxel that is marked with the wrong sign is shown as a false positive. */
export function outcomeMap(truth: Int8Array, called: Int8Array): Int8Array {
  return called.map((sign, voxel) => {
    if (sign === 0) return truth[voxel] === 0 ? 0 : OUTCOMES.falseNegative;
    return sign === truth[voxel] ? OUTCOMES.truePositive : OUTCOMES.falsePositive;
  });
}

function estimatesOf(scores: Score[]): Record<Measure, Estimate> {
  const estimateOf = (measure: Measure): Estimate => {
    const values = scores.flatMap((score) => score[measure] ?? []);
    if (values.length === 0) return null;
    return {
      mean: mean(values),
      standardError: values.length > 1 ? Math.sqrt(variance(values) / values.length) : null,
    };
  };
  return Object.fromEntries(MEASURE_NAMES.map((name) => [name, estimateOf(name)])) as Record<Measure, Estimate>;
}

/** A row for each sample size and map, in the order of the first replicate. */
export function summariseScores(rows: Simulation['replicates']): Simulation['summary'] {
  return rows
    .filter(({ replicate }) => replicate === 1)
    .map(({ subjects, method, confirmed }) => {
      const alike = rows.filter(
        (row) => row.subjects === subjects && row.method === method && row.confirmed === confirmed,
      );
      const [positive, negative] = [alike.map((row) => row.positive), alike.map((row) => row.negative)].map(
        estimatesOf,
      );
      return { subjects, method, confirmed, positive, negative };
    });
}
