import { CHUNK_BYTES, mulAdd, total } from './lanes';

/** Twice the gain of four voxels, were they active. */
function gainOf(x: v128, terms: usize, rowStep: usize): v128 {
  const negative = i32x4.shr_s(x, 31);
  const slope = v128.bitselect(v128.load(terms + 2 * rowStep), v128.load(terms), negative);
  const curvature = v128.bitselect(v128.load(terms + 3 * rowStep), v128.load(terms + rowStep), negative);
  return f32x4.mul(x, f32x4.sub(f32x4.add(slope, slope), f32x4.mul(x, curvature)));
}

/**
 * The log-likelihood along a line: with x = field + step·direction, the sum of x·(slope − x·curvature/2)
 * over voxels beyond ±threshold, each with the slope and curvature of its sign.
 * `terms` holds four rows of `length`: positive slope and curvature, then negative slope and curvature.
 * x is rounded exactly as `addScaled` rounds it, so an accepted step lands on the point that was scored.
 */
export function thresholdedSum(
  field: usize,
  direction: usize,
  step: f32,
  threshold: f32,
  terms: usize,
  length: usize,
): f64 {
  const scale = f32x4.splat(step);
  const limit = f32x4.splat(threshold);
  const end = length * 4;
  let sum: f64 = 0;
  for (let at: usize = 0; at < end;) {
    let gains = f32x4.splat(0);
    for (const stop = min(at + CHUNK_BYTES, end); at < stop; at += 32) {
      const low = mulAdd(scale, v128.load(direction + at), v128.load(field + at));
      const high = mulAdd(scale, v128.load(direction + at, 16), v128.load(field + at, 16));
      const lowActive = f32x4.gt(f32x4.abs(low), limit);
      const highActive = f32x4.gt(f32x4.abs(high), limit);
      // Active voxels lie together, so in a sparse field most stretches are passed over here.
      if (!v128.any_true(v128.or(lowActive, highActive))) continue;
      const lowGain = v128.and(lowActive, gainOf(low, terms + at, end));
      gains = f32x4.add(gains, f32x4.add(lowGain, v128.and(highActive, gainOf(high, terms + at + 16, end))));
    }
    sum += total(gains);
  }
  return sum / 2;
}
