// The exact full conditionals of a coefficient and of the threshold, given the listed voxels.
import type { Direction, Field } from '../model/field';
import { CLOSED, type VoxelTerms } from '../model/likelihood';
import type { ThresholdSupport } from '../model/threshold-prior';
import type { PiecewiseDensity } from './piecewise';

/** Describes the density of the step along a direction, which is a coefficient in a rotated basis. */
export function coefficientConditional(
  density: PiecewiseDensity,
  field: Field,
  all: VoxelTerms,
  direction: Direction,
  voxels: Int32Array,
): void {
  const { values, threshold } = field;
  const limits = all.stepLimits(field, direction);
  density.reset(limits[0], limits[1], field.priorSlope(direction), field.priorCurvature(direction));
  for (const voxel of voxels) {
    const rate = direction.values[voxel];
    if (Math.abs(rate) < 1e-20) continue;
    const value = values[voxel];
    for (let sign = 1; sign >= -1; sign -= 2) {
      const terms = sign > 0 ? all.positive : all.negative;
      const constant = terms.constant[voxel];
      if (constant === CLOSED) continue;
      const slope = terms.slope[voxel];
      const curvature = terms.curvature[voxel];
      density.add(
        (sign * threshold - value) / rate,
        sign * rate,
        constant + value * (slope - (value * curvature) / 2),
        rate * (slope - value * curvature),
        rate * rate * curvature,
      );
    }
  }
}

export function thresholdConditional(
  density: PiecewiseDensity,
  field: Field,
  terms: VoxelTerms,
  support: ThresholdSupport,
  voxels: Int32Array,
): void {
  // A wall is a bound, unless the bounds have moved so that none of them is beyond it.
  const wall = terms.highestClosed(field);
  const lower = wall < support.upper ? Math.max(support.lower, wall) : support.lower;
  density.reset(lower, support.upper, -support.rate, 0);
  for (let place = 0; place < voxels.length; place++) {
    const voxel = voxels[place];
    const value = field.values[voxel];
    if (Math.abs(value) <= lower) continue;
    const { slope, curvature, constant } = value > 0 ? terms.positive : terms.negative;
    density.add(Math.abs(value), -1, constant[voxel] + value * (slope[voxel] - (value * curvature[voxel]) / 2), 0, 0);
  }
}
