// The exact full conditionals of a coefficient and of the threshold, given the listed voxels.
import type { Direction, Field } from '../model/field';
import { CLOSED, type VoxelTerms } from '../model/likelihood';
import type { ThresholdSupport } from '../model/threshold-prior';
import type { Integers } from '../numeric/heap';
import type { PiecewiseDensity } from './piecewise';

/** Describes the density of the step along a direction, which is a coefficient in a rotated basis. */
export function coefficientConditional(
  density: PiecewiseDensity,
  field: Field,
  all: VoxelTerms,
  direction: Direction,
  voxels: Integers,
): void {
  const { values, threshold } = field;
  const limits = all.stepLimits(field, direction);
  density.reset(limits[0], limits[1], field.priorSlope(direction), field.priorCurvature(direction));
  density.takeLine({ field: values, direction: direction.values, threshold, terms: all.rows, wall: CLOSED, voxels });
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
