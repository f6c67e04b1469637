// Warm-up may do anything that helps. None of it touches a kept draw.
import type { Likelihood } from '../model/likelihood';
import { clamp } from '../numeric/arrays';
import type { Target } from './sampler';
import { fitStep } from './start';

const PILOT_ROUNDS = 5;
const PILOT_LENGTH = 10;
const COUNTED_ITERATIONS = 5;
/** The gain in log-likelihood for which a voxel is taken in, though the field there is far from the threshold. */
const CLEAR_GAIN = 4;
/** The gain, or loss, that gives a voxel a firmness of 1 in the refit. */
const FIRM_GAIN = 5;
const FIRMEST = 6;
const FIRST_WINDOW = 5;
/** The marginal model starts near its posterior, and its iterations are cheap beside an adaptation. */
const FIRST_MARGINAL_WINDOW = 30;
const LONGEST_WINDOW = 80;
/** Iterations left after the last change of directions, in which the slice widths settle. */
const SETTLING = 15;

/**
 * Refits the field to the voxels, active or nearly so, that the data mostly favoured. That drops the halo
 * around each region at once, which the chain would otherwise shed only as the threshold climbs.
 */
function pilotRound(target: Target, likelihood: Likelihood, iterate: () => void): void {
  const { field, terms } = target;
  const { values, voxelCount } = field;
  const votes = new Int8Array(voxelCount);
  const sides = [terms.positive, terms.negative].map((own, side) => ({
    ...own,
    sign: 1 - 2 * side,
    gains: new Float32Array(voxelCount),
  }));
  for (let left = PILOT_LENGTH; left > 0; left--) {
    if (left === COUNTED_ITERATIONS) likelihood.survey?.(field);
    iterate();
    if (left > COUNTED_ITERATIONS) continue;
    for (const { sign, slope, curvature, gains } of sides) {
      for (let voxel = 0; voxel < voxelCount; voxel++) {
        const amplitude = Math.max(sign * values[voxel], field.threshold);
        const gain = amplitude * (sign * slope[voxel] - (amplitude * curvature[voxel]) / 2);
        gains[voxel] += gain / COUNTED_ITERATIONS;
        if (gain > (2 * sign * values[voxel] > field.threshold ? 0 : CLEAR_GAIN)) votes[voxel] += sign;
      }
    }
  }
  const signs = votes.map((vote) => (2 * Math.abs(vote) > COUNTED_ITERATIONS ? Math.sign(vote) : 0));
  const firmness = sides[0].gains.map((gain, voxel) =>
    Math.min(Math.abs(Math.max(gain, sides[1].gains[voxel])) / FIRM_GAIN, FIRMEST),
  );
  if (signs.some(Boolean)) fitStep(target, signs, field.magnitudes(), firmness);
}

/**
 * Runs `length` iterations: the joint model's pilot rounds, then growing windows that each adapt the directions.
 * With `isLean` the first window is twice as long, so that the usual warm-up adapts once.
 */
export function warmUp(
  target: Target,
  likelihood: Likelihood,
  length: number,
  iterate: () => void,
  isLean = false,
): void {
  const { field, terms, directions, prior } = target;
  // A prior tied to a threshold that is still low would squeeze faint regions out, so the first quarter does without,
  // and the second brings it in by degrees.
  const { thresholdInSds } = field;
  const loose = Math.floor(length / 4);
  field.thresholdInSds = null;
  const rounds = prior.kind === 'fixed' ? 0 : Math.min(PILOT_ROUNDS, Math.floor(loose / PILOT_LENGTH));
  for (let round = 0; round < rounds; round++) pilotRound(target, likelihood, iterate);

  let window = prior.kind === 'fixed' ? clamp(loose, FIRST_WINDOW, FIRST_MARGINAL_WINDOW) : FIRST_WINDOW;
  if (isLean) window *= 2;
  for (let done = rounds * PILOT_LENGTH, windowEnd = done + window; done < length; done++) {
    if (thresholdInSds !== null && done >= loose)
      field.thresholdInSds = thresholdInSds * Math.min(1, (done + 1 - loose) / (loose + 1));
    iterate();
    if (windowEnd > length - SETTLING) continue;
    directions.observe(terms);
    if (done + 1 < windowEnd) continue;
    directions.adapt();
    window = Math.min(2 * window, LONGEST_WINDOW);
    windowEnd += window;
  }
  field.thresholdInSds = thresholdInSds;
}
