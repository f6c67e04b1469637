import { evenSum, thresholdedSum } from './sweep';
import { addScaled, dot } from './vectors';

/** Strictly between 0 and 1, from the xoshiro128** stream whose four words are at `state`. */
function uniform(state: usize): f64 {
  const s0 = load<u32>(state);
  const s1 = load<u32>(state, 4);
  const s2 = load<u32>(state, 8) ^ s0;
  const s3 = load<u32>(state, 12) ^ s1;
  store<u32>(state, s0 ^ s3);
  store<u32>(state, s1 ^ s2, 4);
  store<u32>(state, s2 ^ (s1 << 9), 8);
  store<u32>(state, rotl(s3, 11), 12);
  return (f64(rotl(s1 * 5, 7) * 9) + 0.5) / 4294967296;
}

function gainAt(
  field: usize,
  direction: usize,
  step: f32,
  threshold: f32,
  terms: usize,
  length: usize,
  rows: usize,
  moved: usize,
): f64 {
  return rows === 2
    ? evenSum(field, direction, step, threshold, terms, load<f32>(terms + length * 4), length, moved)
    : thresholdedSum(field, direction, step, threshold, terms, length, rows);
}

/**
 * A shrinking-bracket slice step (Neal 2003) along each of `count` directions in turn. Each has a row of `length`
 * in `directions`, which moves the field, and one of `size` in `changes`, which moves the coefficients, whose
 * prior is normal. `terms` has 4 or 6 rows as for `thresholdedSum`, or the 2 of an `evenSum`.
 * Reads each bracket's width from `widths` and writes the step taken to `steps`. Gives the last gain.
 * `spare` has room for a field. An `evenSum` leaves each trial there, so a step is taken by swapping the two.
 */
export function sliceSweep(
  field: usize,
  coefficients: usize,
  directions: usize,
  changes: usize,
  count: usize,
  length: usize,
  size: usize,
  threshold: f32,
  priorVariance: f64,
  terms: usize,
  rows: usize,
  widths: usize,
  steps: usize,
  seeds: usize,
  spare: usize,
): f64 {
  const home = field;
  let gain = gainAt(field, field, 0, threshold, terms, length, rows, 0);
  for (let index: usize = 0; index < count; index++, directions += length * 4, changes += size * 4) {
    const slope = -dot(coefficients, changes, size) / priorVariance;
    const curvature = dot(changes, changes, size) / priorVariance;
    const level = gain + Math.log(uniform(seeds));
    const width = f64(load<f32>(widths + index * 4));
    let lower = -width * uniform(seeds);
    let upper = lower + width;
    store<f32>(steps + index * 4, 0);
    while (upper - lower > 1e-9 * width) {
      const step = lower + (upper - lower) * uniform(seeds);
      const tried = gainAt(field, directions, f32(step), threshold, terms, length, rows, spare);
      if (tried + step * (slope - (step * curvature) / 2) >= level) {
        gain = tried;
        if (rows === 2) {
          const before = field;
          field = spare;
          spare = before;
        } else addScaled(field, directions, f32(step), length);
        addScaled(coefficients, changes, f32(step), size);
        store<f32>(steps + index * 4, f32(step));
        break;
      }
      if (step < 0) lower = step;
      else upper = step;
    }
  }
  if (field !== home) memory.copy(home, field, length * 4);
  return gain;
}
