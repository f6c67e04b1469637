// Warm-up may do anything that helps. None of it touches a kept draw.
import type { Target } from './sampler';
import { fitStep } from './start';

const PILOT_ROUNDS = 5;
const PILOT_LENGTH = 10;
const COUNTED_ITERATIONS = 5;
const FIRST_WINDOW = 5;
const LONGEST_WINDOW = 80;
/** Iterations left after the last change of directions, in which the slice widths settle. */
const SETTLING = 15;

/**
 * Refits the field to the voxels, active or nearly so, that the data mostly favoured. That drops the halo
 * around each region at once, which the chain would otherwise shed only as the threshold climbs.
 */
function pilotRound(target: Target, iterate: () => void): void {
  const { field, terms } = target;
  const votes = new Int8Array(field.voxelCount);
  for (let left = PILOT_LENGTH; left > 0; left--) {
    iterate();
    for (let voxel = 0; left <= COUNTED_ITERATIONS && voxel < votes.length; voxel++) {
      const sign = Math.sign(field.values[voxel]);
      const magnitude = Math.abs(field.values[voxel]);
      const { slope, curvature } = sign > 0 ? terms.positive : terms.negative;
      const favoured = 2 * sign * slope[voxel] > Math.max(magnitude, field.threshold) * curvature[voxel];
      if (favoured && 2 * magnitude > field.threshold) votes[voxel] += sign;
    }
  }
  const signs = votes.map((vote) => (2 * Math.abs(vote) > COUNTED_ITERATIONS ? Math.sign(vote) : 0));
  if (signs.some(Boolean)) fitStep(target, signs, field.magnitudes());
}

/** Runs `length` iterations: the joint model's pilot rounds, then growing windows that each adapt the directions. */
export function warmUp(target: Target, length: number, iterate: () => void): void {
  const { field, terms, directions, prior } = target;
  // A prior tied to a threshold that is still low would squeeze faint regions out, so the first quarter does without.
  const { thresholdInSds } = field;
  const loose = Math.floor(length / 4);
  field.thresholdInSds = null;
  const rounds = prior.kind === 'fixed' ? 0 : Math.min(PILOT_ROUNDS, Math.floor(loose / PILOT_LENGTH));
  for (let round = 0; round < rounds; round++) pilotRound(target, iterate);

  // The marginal model starts near its posterior, and its iterations are cheap beside an adaptation.
  let window = prior.kind === 'fixed' ? Math.max(FIRST_WINDOW, loose) : FIRST_WINDOW;
  for (let done = rounds * PILOT_LENGTH, windowEnd = done + window; done < length; done++) {
    if (done === loose) field.thresholdInSds = thresholdInSds;
    iterate();
    if (windowEnd > length - SETTLING) continue;
    directions.observe(terms);
    if (done + 1 < windowEnd) continue;
    directions.adapt();
    window = prior.kind === 'fixed' ? 2 * window : Math.min(2 * window, LONGEST_WINDOW);
    windowEnd += window;
  }
  field.thresholdInSds = thresholdInSds;
}
