// What the questions that compare two correlations have in common.
import type { Interval } from '../../contract/run/findings';
import { groupMapsIn } from '../../contract/run/maps';
import { sum } from '../numeric/arrays';
import { floats, type Floats } from '../numeric/heap';
import { addScaled, combine } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import type { Jackknife, PlainMaps, SetMeans } from './estimator';
import { jackknifeInterval } from './interval';

export function differenceMaps(first: Float32Array, second: Float32Array): Required<PlainMaps> {
  return {
    sample_correlation: second.map((value, place) => value - first[place]),
    sample_correlation_first: first,
    sample_correlation_second: second,
  };
}

export function fisherDifference(maps: PlainMaps): Float32Array {
  const [first, second] = groupMapsIn(maps);
  return second.map((value, place) => fisherZ(value) - fisherZ(first[place]));
}

/** Half a difference of correlations has the range of a correlation. */
function differenceInterval(estimate: number, leftOut: Float64Array): Interval {
  const { lower, upper } = jackknifeInterval(
    estimate / 2,
    leftOut.map((value) => value / 2),
  );
  return { lower: 2 * lower, upper: 2 * upper };
}

/** Of the second correlation minus the first. Two units together are taken to move it by the sum of what each does. */
export function differenceJackknife([first, second]: SetMeans): Jackknife {
  const all = second.map((value, at) => value - first[at]);
  const [estimate, leftOut] = [all[0], all.subarray(1)];
  const groupIntervals = [first, second].map((own) => jackknifeInterval(own[0], own.subarray(1)));
  return {
    estimate,
    leftOut,
    intervals: { interval: differenceInterval(estimate, leftOut), groupIntervals },
    without: (one, other) => leftOut[one] + leftOut[other] - estimate,
  };
}

/**
 * The least-squares slope of the scores on the weights, times `span`, as `Estimator.fromScores` gives it. Each row is a
 * family's sum of weight times score, and `sizes` are the families' sums of squared weights.
 */
export function slopeOfScores(rows: Floats[], sizes: number[], span: number): Float32Array {
  const size = sum(sizes);
  const slopes = floats(rows[0].length);
  for (const row of rows) addScaled(slopes, row, 1 / size);
  const factor = span / size / Math.sqrt(1 - 1 / rows.length);
  rows.forEach((row, family) => combine(row, row, factor, slopes, -factor * sizes[family]));
  return slopes.map((slope) => Math.tanh(span * slope));
}
