// Given the field, the threshold is caught between two voxels' values. These moves change both together.
import { supportOf, type ThresholdSupport } from '../model/threshold-prior';
import type { Target } from './sampler';
import { sliceStep } from './slice-step';

function logPriorChange({ lower, upper, rate }: ThresholdSupport, from: number, to: number): number {
  return to >= lower && to <= upper ? -rate * (to - from) : -Infinity;
}

/** Multiplies both by one factor g (Liu and Sabatti 2000), which leaves the active voxels the same. */
function rescale({ field, terms, random }: Target, support: ThresholdSupport): void {
  const { threshold } = field;
  let linear = 0;
  let quadratic = 0;
  for (let voxel = 0; voxel < field.voxelCount; voxel++) {
    const value = field.values[voxel];
    if (Math.abs(value) <= threshold) continue;
    const { slope, curvature } = value > 0 ? terms.positive : terms.negative;
    linear += slope[voxel] * value;
    quadratic += curvature[voxel] * value * value;
  }
  const logPrior = field.logPrior();
  const logFactor = sliceStep(random, 1, (step) => {
    const factor = Math.exp(step);
    // In log g the density gains a Jacobian of g for each coefficient and for the threshold.
    const jacobian = (field.basis.rows + 1) * step;
    const change = (factor - 1) * (linear - ((factor + 1) * quadratic) / 2);
    const prior = field.logPrior(factor * threshold, field, factor - 1) - logPrior;
    return jacobian + change + prior + logPriorChange(support, threshold, factor * threshold);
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

/** Only for priors whose bounds do not depend on the field. */
export function moveThresholdWithField(target: Target): void {
  const { prior, field } = target;
  if (prior.kind !== 'uniform' && prior.kind !== 'exponential') return;
  const support = supportOf(prior, field);
  shift(target, support);
  rescale(target, support);
}
