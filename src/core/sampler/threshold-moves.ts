// Given the field, the threshold is caught between two voxels' values. These moves change both together.
import type { Field } from '../model/field';
import { supportOf, type ThresholdSupport } from '../model/threshold-prior';
import type { Target } from './sampler';
import { sliceStep } from './slice-step';

const ACCEPTANCE = 0.6;
const TUNING_RATE = 0.1;

function logPriorChange({ lower, upper, rate }: ThresholdSupport, from: number, to: number): number {
  return to >= lower && to <= upper ? -rate * (to - from) : -Infinity;
}

/**
 * The change in the priors of log g, were the field and the threshold multiplied by g. Each coefficient and the
 * threshold add a Jacobian of g.
 */
function logScalePrior(field: Field, support: ThresholdSupport, logFactor: number): number {
  const factor = Math.exp(logFactor);
  const threshold = factor * field.threshold;
  const prior = field.logPrior(threshold, field, factor - 1) - field.logPrior();
  return (field.basis.rows + 1) * logFactor + prior + logPriorChange(support, field.threshold, threshold);
}

/** Multiplies both by one factor g (Liu and Sabatti 2000), which leaves the active voxels the same. */
function rescale({ field, terms, random }: Target, support: ThresholdSupport): void {
  const { threshold, values, voxelCount } = field;
  let linear = 0;
  let quadratic = 0;
  for (let voxel = 0; voxel < voxelCount; voxel++) {
    const value = values[voxel];
    if (Math.abs(value) <= threshold) continue;
    const { slope, curvature } = value > 0 ? terms.positive : terms.negative;
    linear += slope[voxel] * value;
    quadratic += curvature[voxel] * value * value;
  }
  const logFactor = sliceStep(random, 1, (step) => {
    const factor = Math.exp(step);
    return (factor - 1) * (linear - ((factor + 1) * quadratic) / 2) + logScalePrior(field, support, step);
  });
  field.scale(Math.exp(logFactor));
}

/** Raises or lowers the threshold, and the field at the clusters' edges with it. */
function shift({ field, terms, directions, random }: Target, support: ThresholdSupport): void {
  const { threshold } = field;
  const direction = directions.withThreshold;
  const before = terms.gain(field) + field.logPrior();
  const step = sliceStep(random, 0.25, (tried) => {
    const moved = threshold + tried;
    const prior = logPriorChange(support, threshold, moved);
    if (prior === -Infinity) return prior;
    return prior + terms.gain(field, direction, tried, moved) + field.logPrior(moved, direction, tried) - before;
  });
  field.move(direction, step);
  field.threshold += step;
}

/** Null unless the threshold is free, within bounds that do not depend on the field. */
function steadySupport({ prior, field }: Target): ThresholdSupport | null {
  return prior.kind === 'uniform' || prior.kind === 'exponential' ? supportOf(prior, field) : null;
}

export function moveThresholdWithField(target: Target): void {
  const support = steadySupport(target);
  if (!support) return;
  shift(target, support);
  rescale(target, support);
}

/**
 * `rescale` with the subjects' patterns integrated out. Given them, the field's height can hardly move, since
 * the data fix only its product with theirs. Each try costs a factorisation, so there is one: a Metropolis step
 * that keeps its heading until it is refused (Gustafson 1998), of nearly constant length.
 */
export class CollapsedRescale {
  private heading = 0;

  /** The stride is in the logarithm of the factor. */
  constructor(private stride = 0.02) {}

  move(target: Target, logLikelihood: (factor: number) => number, tuning: boolean): number {
    const { field, random } = target;
    const support = steadySupport(target);
    if (!support) return 1;
    this.heading ||= random.uniform() < 0.5 ? 1 : -1;
    const step = this.heading * this.stride * (0.5 + random.uniform());
    const factor = Math.exp(step);
    const prior = logScalePrior(field, support, step);
    const accepted = prior > -Infinity && prior + logLikelihood(factor) - logLikelihood(1) > -random.exponential();
    if (tuning) this.stride = Math.min(1, this.stride * Math.exp(TUNING_RATE * (Number(accepted) - ACCEPTANCE)));
    if (accepted) field.scale(factor);
    else this.heading = -this.heading;
    return accepted ? factor : 1;
  }
}
