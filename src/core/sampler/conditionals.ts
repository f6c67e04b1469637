// The exact full conditionals of a coefficient and of the threshold, given the listed voxels.
import type { Direction, Field } from '../model/field';
import type { VoxelTerms } from '../model/likelihood';
import type { ThresholdSupport } from '../model/threshold-prior';
import type { PiecewiseDensity } from './piecewise';

/** Describes the density of the step along a direction, which is a coefficient in a rotated basis. */
export function coefficientConditional(
  density: PiecewiseDensity,
  field: Field,
  { positive, negative }: VoxelTerms,
  direction: Direction,
  voxels: Int32Array,
): void {
  const { values, threshold } = field;
  density.reset(-Infinity, Infinity, field.priorSlope(direction), field.priorCurvature(direction));
  for (const voxel of voxels) {
    const rate = direction.values[voxel];
    if (Math.abs(rate) < 1e-20) continue;
    const value = values[voxel];
    for (let sign = 1; sign >= -1; sign -= 2) {
      const terms = sign > 0 ? positive : negative;
      const slope = terms.slope[voxel];
      const curvature = terms.curvature[voxel];
      density.add(
        (sign * threshold - value) / rate,
        sign * rate,
        value * (slope - (value * curvature) / 2),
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
  density.reset(support.lower, support.upper, -support.rate, 0);
  for (const voxel of voxels) {
    const value = field.values[voxel];
    const { slope, curvature } = value > 0 ? terms.positive : terms.negative;
    density.add(Math.abs(value), -1, value * (slope[voxel] - (value * curvature[voxel]) / 2), 0, 0);
  }
}
