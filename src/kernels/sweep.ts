// The log-likelihood along a line, x = field + step·direction. It is rounded exactly as `addScaled` rounds it,
// so an accepted step lands on the point that was scored.
import { CHUNK_BYTES, mulAdd, total } from './lanes';

/** The entry of the row for each voxel's sign. The negative sign's row lies `apart` bytes after the positive's. */
function bySign(negative: v128, at: usize, apart: usize): v128 {
  return v128.bitselect(v128.load(at + apart), v128.load(at), negative);
}

/** Twice the gain of four voxels, were they active. */
function gainOf(x: v128, terms: usize, rowStep: usize, constants: usize): v128 {
  const negative = i32x4.shr_s(x, 31);
  const slope = bySign(negative, terms, 2 * rowStep);
  const curvature = bySign(negative, terms + rowStep, 2 * rowStep);
  const gain = f32x4.mul(x, f32x4.sub(f32x4.add(slope, slope), f32x4.mul(x, curvature)));
  if (constants === 0) return gain;
  const constant = bySign(negative, terms + constants, rowStep);
  return f32x4.add(gain, f32x4.add(constant, constant));
}

/**
 * The sum of constant + x·(slope − x·curvature/2) over voxels beyond ±threshold, each with the terms of its sign.
 * `terms` holds rows of `length`: positive slope and curvature, negative slope and curvature, and, if there
 * are six, the positive and negative constants.
 */
export function thresholdedSum(
  field: usize,
  direction: usize,
  step: f32,
  threshold: f32,
  terms: usize,
  length: usize,
  rows: usize,
): f64 {
  const scale = f32x4.splat(step);
  const limit = f32x4.splat(threshold);
  const end = length * 4;
  const constants = rows === 6 ? end * 4 : usize(0);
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
      const lowGain = v128.and(lowActive, gainOf(low, terms + at, end, constants));
      gains = f32x4.add(gains, f32x4.add(lowGain, v128.and(highActive, gainOf(high, terms + at + 16, end, constants))));
    }
    sum += total(gains);
  }
  return sum / 2;
}

/**
 * The same sum where both signs share one row of slopes, and all voxels one curvature. It needs no branch.
 * The moved field is left in `moved`, unless that is 0.
 */
export function evenSum(
  field: usize,
  direction: usize,
  step: f32,
  threshold: f32,
  slopes: usize,
  curvature: f32,
  length: usize,
  moved: usize,
): f64 {
  const scale = f32x4.splat(step);
  const limit = f32x4.splat(threshold);
  const half = f32x4.splat(curvature / 2);
  const magnitude = i32x4.splat(0x7fffffff);
  let sum: f64 = 0;
  for (let at: usize = 0, end = length * 4; at < end;) {
    let lowGains = f32x4.splat(0);
    let highGains = lowGains;
    for (const stop = min(at + 4 * CHUNK_BYTES, end); at < stop; at += 32) {
      let low = mulAdd(scale, v128.load(direction + at), v128.load(field + at));
      let high = mulAdd(scale, v128.load(direction + at, 16), v128.load(field + at, 16));
      if (moved !== 0) {
        v128.store(moved + at, low);
        v128.store(moved + at, high, 16);
      }
      low = v128.and(low, i32x4.gt_s(v128.and(low, magnitude), limit));
      high = v128.and(high, i32x4.gt_s(v128.and(high, magnitude), limit));
      lowGains = mulAdd(low, f32x4.sub(v128.load(slopes + at), f32x4.mul(low, half)), lowGains);
      highGains = mulAdd(high, f32x4.sub(v128.load(slopes + at, 16), f32x4.mul(high, half)), highGains);
    }
    sum += total(lowGains) + total(highGains);
  }
  return sum;
}

function largest(lanes: v128): f32 {
  return max(
    max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1)),
    max(f32x4.extract_lane(lanes, 2), f32x4.extract_lane(lanes, 3)),
  );
}

/**
 * The steps, down and up, at which the first voxel would pass the threshold of a sign whose constant is `wall`.
 * `constants` holds the positive row, then the negative. Writes the two to `out`; infinite if there is no such voxel.
 */
export function stepLimits(
  out: usize,
  field: usize,
  direction: usize,
  threshold: f32,
  constants: usize,
  wall: f32,
  length: usize,
): void {
  const limit = f32x4.splat(threshold);
  const closed = f32x4.splat(wall);
  // Rounding can leave a voxel on its wall, or just beyond it.
  const least = f32x4.splat(threshold * 1e-7 + 1e-30);
  let upward = f32x4.splat(0);
  let downward = upward;
  for (let at: usize = 0, end = length * 4; at < end; at += 16) {
    const value = v128.load(field + at);
    const rate = v128.load(direction + at);
    const rising = v128.and(
      f32x4.div(rate, f32x4.pmax(least, f32x4.sub(limit, value))),
      f32x4.eq(v128.load(constants + at), closed),
    );
    const falling = v128.and(
      f32x4.div(f32x4.neg(rate), f32x4.pmax(least, f32x4.add(limit, value))),
      f32x4.eq(v128.load(constants + end + at), closed),
    );
    upward = f32x4.pmax(upward, f32x4.pmax(rising, falling));
    downward = f32x4.pmin(downward, f32x4.pmin(rising, falling));
  }
  store<f32>(out, -1 / abs(largest(f32x4.neg(downward))));
  store<f32>(out, 1 / abs(largest(upward)), 4);
}
