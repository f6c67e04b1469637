/**
 * The log-likelihood along field + step·direction, as quadratics in the step that switch on or off where a voxel passes
 * the threshold. `terms` has six rows of `length` as for `thresholdedSum`, or both signs share the positive's rows if
 * `isEven`. A sign whose constant is `wall` is left out.
 *
 * `base` holds a constant, a slope and a curvature, which gain the terms that hold at `lower`. Each point between `lower`
 * and `upper` goes to `points`, and what it adds to those three to `changes`. Both need room for two points a voxel.
 * Gives the number of points.
 */
export function lineTerms(
  base: usize,
  points: usize,
  changes: usize,
  lower: f64,
  upper: f64,
  field: usize,
  direction: usize,
  threshold: f64,
  terms: usize,
  length: usize,
  isEven: bool,
  wall: f32,
  voxels: usize,
  voxelCount: usize,
): usize {
  const row = length * 4;
  const apart = isEven ? usize(0) : row;
  const firstPoint = points;
  let constants = load<f64>(base);
  let slopes = load<f64>(base, 8);
  let curvatures = load<f64>(base, 16);
  for (const end = voxels + voxelCount * 4; voxels < end; voxels += 4) {
    const at = usize(load<i32>(voxels)) * 4;
    const rate = f64(load<f32>(direction + at));
    if (abs(rate) < 1e-20) continue;
    const value = f64(load<f32>(field + at));
    for (let side: usize = 0; side < 2; side++) {
      const gate = load<f32>(terms + 4 * row + side * apart + at);
      if (gate === wall) continue;
      const ownSlope = f64(load<f32>(terms + 2 * side * apart + at));
      const ownCurvature = f64(load<f32>(terms + 2 * side * apart + row + at));
      const point = ((side === 0 ? threshold : -threshold) - value) / rate;
      const constant = f64(gate) + value * (ownSlope - (value * ownCurvature) / 2);
      const slope = rate * (ownSlope - value * ownCurvature);
      const curvature = rate * rate * ownCurvature;
      // The processor cannot foresee these outcomes, so they are factors and not branches.
      const holdsAbove = i32(rate > 0) ^ i32(side);
      const holds = f64(holdsAbove ^ i32(point > lower));
      constants += holds * constant;
      slopes += holds * slope;
      curvatures += holds * curvature;
      const sign = f64(2 * holdsAbove - 1);
      store<f32>(points, f32(point));
      store<f64>(changes, sign * constant);
      store<f64>(changes, sign * slope, 8);
      store<f64>(changes, sign * curvature, 16);
      const isInside = usize(i32(point > lower) & i32(point < upper));
      points += 4 * isInside;
      changes += 24 * isInside;
    }
  }
  store<f64>(base, constants);
  store<f64>(base, slopes, 8);
  store<f64>(base, curvatures, 16);
  return (points - firstPoint) / 4;
}
