import type { VolumeMask } from '../../../contract/study/space';
import { indicesWhere, sequence } from '../../numeric/arrays';
import type { Domain } from '../domain-type';
import { boundsOf, Neighbourhood } from '../neighbours';
import { gather } from '../values';
import { AXES, determinant, positionOf, spacingOf, transform, triple, worldOf } from './grid';

/** Cuts between two slices across the widest axis, as evenly as they allow, until the parts are small. */
function halveGrid(mask: VolumeMask, members: Int32Array, largest: number): Int32Array[] {
  if (members.length <= largest) return [members];
  const block = { grid: mask.grid, voxels: gather(mask.voxels, members) };
  const { lower, upper } = boundsOf(block);
  const widths = spacingOf(mask.grid).map((side, axis) => side * (upper[axis] - lower[axis]));
  const axis = AXES.reduce((widest, other) => (widths[other] > widths[widest] + 1e-3 ? other : widest));
  const { shape } = mask.grid;
  const step = [1, shape[0], shape[0] * shape[1]][axis];
  const sliceOf = (at: number): number => Math.floor(block.voxels[at] / step) % shape[axis];
  const counts = new Int32Array(shape[axis]);
  for (let at = 0; at < members.length; at++) counts[sliceOf(at)]++;
  // A slice goes to the lower part while its middle lies before the middle of the whole.
  let cut = 0;
  for (let below = 0; 2 * below + counts[cut] < members.length; cut++) below += counts[cut];
  return [true, false].flatMap((lower) =>
    halveGrid(
      mask,
      gather(
        members,
        indicesWhere(members.length, (at) => sliceOf(at) < cut === lower),
      ),
      largest,
    ),
  );
}

export function voxelDomain(mask: VolumeMask): Domain {
  const { grid, voxels } = mask;
  return {
    count: voxels.length,
    pointOf: (place) => worldOf(grid, voxels[place]),
    extentOf(members) {
      const total = [0, 0, 0];
      for (const place of members) {
        const position = positionOf(grid.shape, voxels[place]);
        for (let axis = 0; axis < 3; axis++) total[axis] += position[axis];
      }
      const middle = triple((axis) => total[axis] / members.length);
      return { volume: members.length * Math.abs(determinant(grid.affine)), center: transform(grid.affine, middle) };
    },
    neighbours: (connectivity) => new Neighbourhood(mask, connectivity),
    pieces: () => [sequence(voxels.length)],
    halve: (members, largest) => halveGrid(mask, members, largest),
  };
}
