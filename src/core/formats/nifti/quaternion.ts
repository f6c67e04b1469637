// The NIfTI "qform": a rotation as three quaternion parts, voxel sizes, a handedness and an origin.
import type { Affine, Triple } from '../../../contract/study/space';
import { AXES, determinant, spacingOf, triple } from '../../space/volume/grid';

export interface Qform {
  quaternion: Triple;
  spacing: Triple;
  /** −1 mirrors the third axis. */
  handedness: number;
  origin: Triple;
}

export function affineFromQform({ quaternion, spacing, handedness, origin }: Qform): Affine {
  const square = quaternion.reduce((total, part) => total + part * part, 0);
  // Within rounding of a half turn, the square root would turn an error of 1e-7 into a visible tilt.
  const halfTurn = 1 - square < 4e-7;
  const a = halfTurn ? 0 : Math.sqrt(1 - square);
  const [b, c, d] = quaternion.map((part) => (halfTurn ? part / Math.sqrt(square) : part));
  const rotation = [
    [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
    [2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b)],
    [2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c],
  ];
  const scale = [spacing[0], spacing[1], spacing[2] * handedness];
  return AXES.map((row) => [...triple((axis) => rotation[row][axis] * scale[axis]), origin[row]]);
}

/** Exact unless the affine has a shear, which a qform cannot hold. */
export function qformFromAffine(affine: Affine): Qform {
  const spacing = spacingOf({ affine });
  const handedness = determinant(affine) < 0 ? -1 : 1;
  const [x, y, z] = AXES.map((row) =>
    triple((axis) => (affine[row][axis] / spacing[axis]) * (axis === 2 ? handedness : 1)),
  );
  // Each row is the quaternion times four of one of its parts; the row of the largest part is best conditioned.
  const products = [
    [1 + x[0] + y[1] + z[2], z[1] - y[2], x[2] - z[0], y[0] - x[1]],
    [z[1] - y[2], 1 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0]],
    [x[2] - z[0], x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1]],
    [y[0] - x[1], x[2] + z[0], y[2] + z[1], 1 - x[0] - y[1] + z[2]],
  ];
  const diagonal = products.map((row, index) => row[index]);
  const best = products[diagonal.indexOf(Math.max(...diagonal))];
  const scale = (best[0] < 0 ? -1 : 1) / Math.hypot(...best);
  return {
    quaternion: triple((axis) => best[axis + 1] * scale),
    spacing,
    handedness,
    origin: triple((row) => affine[row][3]),
  };
}
