import type { Grid, Triple, Volume } from '../../../contract/study/space';
import { AXES, invert, positionOf, transform, triple, voxelCount } from './grid';
import { canonical } from './orientation';

/** In voxels. Closer than this to a voxel's centre is on it, so that rounded headers mix in no neighbour. */
const SNAP = 1e-3;

function snapped(position: number, nearest: number, size: number): number {
  return Math.abs(position - nearest) < SNAP ? nearest : Math.min(size - 1, Math.max(0, position));
}

/**
 * The volume on another grid, by world coordinates; NaN beyond its edges. Zero and NaN mean "no data" and are never
 * mixed in: a voxel has data if the nearest source voxel has, and is then the weighted mean of the neighbours that have.
 */
export function resample({ grid, values }: Volume, target: Grid, method: 'nearest' | 'trilinear'): Volume {
  // In canonical order, a point half-way between two voxels goes the same way however the file is stored.
  const { grid: source, start, steps } = canonical(grid);
  const inverse = invert(source.affine);
  const [[x0, y0, z0], ...ends] = [-1, ...AXES].map((axis) =>
    transform(inverse, transform(target.affine, [Number(axis === 0), Number(axis === 1), Number(axis === 2)])),
  );
  const [[xi, yi, zi], [xj, yj, zj], [xk, yk, zk]] = ends.map(([x, y, z]) => [x - x0, y - y0, z - z0]);
  const [width, depth, height] = source.shape;
  const [right, front, up] = steps;

  const interpolate = (x: number, y: number, z: number): number => {
    const a = Math.floor(x);
    const b = Math.floor(y);
    const c = Math.floor(z);
    let total = 0;
    let weights = 0;
    for (let dc = 0; dc <= Number(z > c); dc++) {
      for (let db = 0; db <= Number(y > b); db++) {
        const share = (dc ? z - c : 1 - z + c) * (db ? y - b : 1 - y + b);
        for (let da = 0; da <= Number(x > a); da++) {
          const value = values[start + (a + da) * right + (b + db) * front + (c + dc) * up];
          if (value === 0 || !Number.isFinite(value)) continue;
          const weight = share * (da ? x - a : 1 - x + a);
          total += weight * value;
          weights += weight;
        }
      }
    }
    return total / weights;
  };

  const result = new Float32Array(voxelCount(target));
  let voxel = 0;
  for (let k = 0; k < target.shape[2]; k++) {
    for (let j = 0; j < target.shape[1]; j++) {
      for (let i = 0; i < target.shape[0]; i++, voxel++) {
        const x = x0 + i * xi + j * xj + k * xk;
        const y = y0 + i * yi + j * yj + k * yk;
        const z = z0 + i * zi + j * zj + k * zk;
        const a = Math.floor(x + 0.5 + SNAP);
        const b = Math.floor(y + 0.5 + SNAP);
        const c = Math.floor(z + 0.5 + SNAP);
        const inside = a >= 0 && b >= 0 && c >= 0 && a < width && b < depth && c < height;
        const nearest = inside ? values[start + a * right + b * front + c * up] : NaN;
        result[voxel] =
          method === 'nearest' || nearest === 0 || !Number.isFinite(nearest)
            ? nearest
            : interpolate(snapped(x, a, width), snapped(y, b, depth), snapped(z, c, height));
      }
    }
  }
  return { grid: target, values: result };
}

/** For each axis of the target, how many of the source's voxels one of its voxels spans, in whole numbers. */
export function voxelsSpanned(source: Grid, target: Grid): Triple {
  const inverse = invert(source.affine);
  return triple((axis) => {
    const step = inverse.map((row) =>
      AXES.reduce<number>((total, world) => total + row[world] * target.affine[world][axis], 0),
    );
    return target.shape[axis] > 1 ? Math.max(1, Math.ceil(Math.hypot(...step) - 0.1)) : 1;
  });
}

/**
 * As trilinear `resample`, but a larger voxel gets the mean of evenly spread points within it, so that no source voxel
 * is passed over. Its centre still decides whether it has data.
 */
export function resampleByMeans(volume: Volume, target: Grid): Volume {
  const { values } = resample(volume, target, 'trilinear');
  const counts = voxelsSpanned(volume.grid, target);
  const pointCount = voxelCount({ shape: counts });
  if (pointCount === 1) return { grid: target, values };
  const [totals, found] = [new Float64Array(values.length), new Int32Array(values.length)];
  for (let point = 0; point < pointCount; point++) {
    const position = positionOf(counts, point);
    const origin = transform(
      target.affine,
      triple((axis) => (position[axis] + 0.5) / counts[axis] - 0.5),
    );
    const affine = target.affine.map((row, world) => [...row.slice(0, 3), origin[world]]);
    resample(volume, { ...target, affine }, 'trilinear').values.forEach((value, voxel) => {
      if (value === 0 || !Number.isFinite(value)) return;
      totals[voxel] += value;
      found[voxel]++;
    });
  }
  const means = Float32Array.from(values, (centre, voxel) =>
    centre === 0 || !Number.isFinite(centre) || found[voxel] === 0 ? centre : totals[voxel] / found[voxel],
  );
  return { grid: target, values: means };
}
