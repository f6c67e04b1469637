import { CHUNK_BYTES, mulAdd, total } from './lanes';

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
  const upper = f32x4.splat(threshold);
  const lower = f32x4.neg(upper);
  const end = length * 4;
  const positiveCurvature = terms + end;
  const negativeSlope = terms + 2 * end;
  const negativeCurvature = terms + 3 * end;
  let sum: f64 = 0;
  for (let at: usize = 0; at < end;) {
    let linear = f32x4.splat(0);
    let quadratic = linear;
    for (const stop = min(at + CHUNK_BYTES, end); at < stop; at += 16) {
      const x = mulAdd(scale, v128.load(direction + at), v128.load(field + at));
      const above = f32x4.gt(x, upper);
      const below = f32x4.lt(x, lower);
      const slope = v128.or(v128.and(above, v128.load(terms + at)), v128.and(below, v128.load(negativeSlope + at)));
      const curvature = v128.or(
        v128.and(above, v128.load(positiveCurvature + at)),
        v128.and(below, v128.load(negativeCurvature + at)),
      );
      linear = mulAdd(x, slope, linear);
      quadratic = mulAdd(f32x4.mul(x, x), curvature, quadratic);
    }
    sum += total(linear) - 0.5 * total(quadratic);
  }
  return sum;
}
