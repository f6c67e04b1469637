import type { Settings } from '../../contract/analysis/settings';
import { quantile } from '../numeric/arrays';
import type { Field } from './field';

export type ThresholdPrior =
  | { kind: 'fixed' }
  | { kind: 'uniform'; lower: number; upper: number }
  | { kind: 'exponential'; rate: number }
  /** Uniform from a quantile of |ξ| to its maximum. The bounds move with the state, as in the paper. */
  | { kind: 'quantile'; share: number };

/** A density proportional to exp(−rate·ω) between two bounds. */
export interface ThresholdSupport {
  lower: number;
  upper: number;
  rate: number;
}

export function jointThresholdPrior(settings: Settings): ThresholdPrior {
  switch (settings.thresholdPrior) {
    case 'uniform':
      return { kind: 'uniform', lower: settings.thresholdLower, upper: settings.thresholdUpper };
    case 'exponential':
      return { kind: 'exponential', rate: settings.thresholdRate };
    case 'quantile':
      return { kind: 'quantile', share: settings.thresholdQuantile };
    case 'min-max':
      return { kind: 'quantile', share: 0 };
  }
}

/** Null for the paper's field of variance 1, which priors with bounds taken from the field always use. */
export function jointThresholdInSds(settings: Settings): number | null {
  return settings.thresholdInSds > 0 && jointThresholdPrior(settings).kind !== 'quantile'
    ? settings.thresholdInSds
    : null;
}

export function supportOf(prior: ThresholdPrior, field: Field): ThresholdSupport {
  switch (prior.kind) {
    case 'fixed':
      return { lower: field.threshold, upper: field.threshold, rate: 0 };
    case 'uniform':
      return { lower: prior.lower, upper: prior.upper, rate: 0 };
    case 'exponential':
      return { lower: 0, upper: Infinity, rate: prior.rate };
    case 'quantile': {
      const magnitudes = field.magnitudes();
      return { lower: quantile(magnitudes, prior.share), upper: quantile(magnitudes, 1), rate: 0 };
    }
  }
}
