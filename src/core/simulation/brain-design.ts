// Spheres of one correlation in the cerebrum of the AAL atlas.
import { InputError } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import type { Triple, VolumeMask } from '../../contract/study/space';
import type { SimulationOptions } from '../../contract/tools/simulation-options';
import { indicesWhere, sequence } from '../numeric/arrays';
import { labelMask, type Atlas } from '../space/atlas/atlas';
import { boundsOf } from '../space/neighbours';
import { stridesOf, triple, voxelCount, voxelSize, worldOf } from '../space/volume/grid';
import { demoMask } from './demo';
import { streamFor, truthWith, type Truth } from './truth';

/** Of the subjects' shared patterns. The range is in mm, so that the truth is the same at every voxel size. */
const PATTERN_KERNEL = { smoothness: 1.5, range: 24 };

function cerebrum(atlas: Atlas, side: number, slab: number | null): VolumeMask {
  const fine = atlas.labels.grid;
  const step = side / voxelSize(fine);
  const grid = {
    ...fine,
    shape: triple((axis) => Math.ceil(fine.shape[axis] / step)),
    affine: fine.affine.map((row) => row.map((value, column) => (column < 3 ? value * step : value))),
  };
  const whole = demoMask({ grid, values: labelMask({ grid, voxels: sequence(voxelCount(grid)) }, atlas).labels });
  if (slab === null) return whole;
  const { lower, upper } = boundsOf(whole);
  const slices = Math.max(1, Math.round(slab / side));
  const first = Math.ceil((lower[2] + upper[2] + 1 - slices) / 2);
  const [from, to] = [first, first + slices].map((slice) => slice * stridesOf(grid.shape)[2]);
  return { grid, voxels: whole.voxels.filter((voxel) => voxel >= from && voxel < to) };
}

function distance([x, y, z]: Triple, other: Triple): number {
  return Math.hypot(x - other[0], y - other[1], z - other[2]);
}

/** Random voxels of the mask, far enough apart that no two spheres touch. */
function placeSpheres(mask: VolumeMask, options: SimulationOptions, seed: number): Triple[] {
  const order = mask.voxels.slice();
  streamFor(seed, 'spheres').shuffle(order);
  const centres: Triple[] = [];
  for (const voxel of order) {
    const point = worldOf(mask.grid, voxel);
    if (centres.some((centre) => distance(point, centre) <= 2 * options.radius + options.voxelSize)) continue;
    if (centres.push(point) === options.spheres) return centres;
  }
  throw new InputError({
    cause: `Only ${counted(centres.length, 'sphere')} of radius ${options.radius} mm could be placed apart, not ${options.spheres}.`,
    remedy: 'Ask for fewer or smaller spheres, or a thicker slab.',
  });
}

export function brainTruth(atlas: Atlas, options: SimulationOptions, seed: number): Truth {
  const mask = cerebrum(atlas, options.voxelSize, options.slab);
  const points = Array.from(mask.voxels, (voxel) => worldOf(mask.grid, voxel));
  const centres = options.correlation > 0 ? placeSpheres(mask, options, seed) : [];
  const regions = centres.map((centre) =>
    indicesWhere(points.length, (voxel) => distance(points[voxel], centre) <= options.radius),
  );
  const correlations = new Float32Array(points.length);
  regions.forEach((members, sphere) => {
    for (const voxel of members) correlations[voxel] = (-1) ** sphere * options.correlation;
  });
  return truthWith(correlations, { mask, isMni: true, regions }, PATTERN_KERNEL, seed);
}
