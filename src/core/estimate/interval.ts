import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import type { Interval } from '../../contract/run/findings';
import { mean, variance } from '../numeric/arrays';
import { fisherZ } from '../numeric/special';

const MISS_RATE = 0.05;

/** As many digits as are stored. */
export const short = (value: number): number => Number(value.toPrecision(7));

/**
 * On Fisher's scale, about the jackknife's bias-corrected estimate: a sample correlation falls a little short, and
 * averaging voxels shrinks its error but not that bias. The interval always holds the plain estimate.
 */
export function jackknifeInterval(estimate: number, leftOut: Float64Array): Interval {
  const count = leftOut.length;
  const zs = leftOut.map(fisherZ);
  const average = mean(zs);
  const centre = count * fisherZ(estimate) - (count - 1) * average;
  const squares = zs.map((z) => (z - average) ** 2);
  // Satterthwaite's rule: where a few subjects make most of the variance, it is known less well than their count says.
  const matched = (2 * count * mean(squares) ** 2) / variance(squares);
  const critical = tQuantile(1 - MISS_RATE / 2, matched < count - 1 ? matched : count - 1);
  const reach = (critical * (count - 1) * Math.sqrt(variance(zs))) / Math.sqrt(count);
  return {
    lower: short(Math.min(estimate, Math.tanh(centre - reach))),
    upper: short(Math.max(estimate, Math.tanh(centre + reach))),
  };
}
