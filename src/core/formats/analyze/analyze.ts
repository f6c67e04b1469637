// Analyze 7.5 as SPM reads it. The format does not say which side is left.
import type { Affine, Grid, Triple, Volume } from '../../../contract/study/space';
import { AXES, transform, triple } from '../../space/volume/grid';
import { SPACE } from '../image-header';
import type { FieldReader } from '../nifti/layout';
import type { SpmMatrix } from './spm-matrix';

/** SPM's own codes for signed bytes and unsigned integers, as NIfTI's. */
export const SPM_DATATYPES: Partial<Record<number, number>> = { 130: 256, 132: 512, 136: 768 };

/** Axial slices whose first axis runs from right to left, with `origin` (the centre, unless given) at zero. */
export function radiologicalAffine(
  shape: Triple,
  spacing: Triple,
  origin = triple((axis) => (shape[axis] - 1) / 2),
): Affine {
  return AXES.map((row) => {
    const step = row === 0 ? -spacing[row] : spacing[row];
    return [...triple((axis) => (axis === row ? step : 0)), 0 - step * origin[row]];
  });
}

function mirroredAffine([x, y, z]: Affine): Affine {
  return [x.map((value) => 0 - value), y, z];
}

/** Without SPM's matrix or origin, the image is in no known space. */
export function analyzeGrid(field: FieldReader, shape: Triple, spacing: Triple, matrix: SpmMatrix | null): Grid {
  if (matrix)
    return {
      shape,
      affine: matrix.sideStated ? matrix.affine : mirroredAffine(matrix.affine),
      spaceCode: SPACE.aligned,
    };
  const origin = field('spmOrigin', 3);
  const stated = origin.some(Boolean) && origin.every((at, axis) => at > -shape[axis] && at < 2 * shape[axis]);
  const affine = radiologicalAffine(shape, spacing, stated ? triple((axis) => origin[axis] - 1) : undefined);
  return { shape, affine, spaceCode: stated ? SPACE.aligned : 0 };
}

/** Where there is no scale factor, SPM maps the stored range to the calibrated one. */
export function calibratedScaling(field: FieldReader): number[] {
  const [high, low] = field('calibratedRange', 2);
  const [most, least] = field('storedRange', 2);
  const slope = (high - low) / (most - least);
  return [slope, low - slope * least];
}

/** The grid of `mirrored`'s result. */
export function mirroredGrid(grid: Grid): Grid {
  const affine = mirroredAffine(grid.affine);
  const start = transform(affine, [grid.shape[0] - 1, 0, 0]);
  return { ...grid, affine: affine.map(([i, j, k], row) => [0 - i, j, k, start[row]]) };
}

/**
 * Swaps left and right, in place. The voxels are reversed, and not only the affine, because maps in no known
 * space are written without one.
 */
export function mirrored({ grid, values }: Volume): Volume {
  for (let start = 0; start < values.length; start += grid.shape[0])
    values.subarray(start, start + grid.shape[0]).reverse();
  return { grid: mirroredGrid(grid), values };
}
