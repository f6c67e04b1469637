import type { VolumeMask } from '../../../contract/study/space';
import { sequence } from '../../numeric/arrays';
import type { Domain } from '../domain-type';
import { Neighbourhood, type Connectivity } from '../neighbours';
import { AXES, determinant, spacingOf, transform, triple, worldOf } from './grid';
import { positionsIn, rangeOf } from './positions';

/** Cuts between two slices across the widest axis, as evenly as they allow, until the parts are small. */
function halveGrid(mask: VolumeMask, members: Int32Array, largest: number): Int32Array[] {
  if (members.length <= largest) return [members];
  const positions = positionsIn(mask);
  const widths = spacingOf(mask.grid).map((side, axis) => {
    const { lower, upper } = rangeOf(positions[axis], members);
    return side * (upper - lower);
  });
  const axis = AXES.reduce((widest, other) => (widths[other] > widths[widest] + 1e-3 ? other : widest));
  const [slices, counts] = [positions[axis], new Int32Array(mask.grid.shape[axis])];
  for (let at = 0; at < members.length; at++) counts[slices[members[at]]]++;
  // A slice goes to the lower part while its middle lies before the middle of the whole.
  let [cut, below] = [0, 0];
  while (2 * below + counts[cut] < members.length) below += counts[cut++];
  const [lower, upper] = [below, members.length - below].map((length) => new Int32Array(length));
  for (let at = 0, taken = 0; at < members.length; at++) {
    if (slices[members[at]] < cut) lower[taken++] = members[at];
    else upper[at - taken] = members[at];
  }
  return [lower, upper].flatMap((half) => halveGrid(mask, half, largest));
}

export function voxelDomain(mask: VolumeMask): Domain {
  const { grid, voxels } = mask;
  const known: Partial<Record<Connectivity, Neighbourhood>> = {};
  return {
    count: voxels.length,
    pointOf: (place) => worldOf(grid, voxels[place]),
    extentOf(members) {
      const middle = triple((axis) => {
        const positions = positionsIn(mask)[axis];
        let total = 0;
        for (let at = 0; at < members.length; at++) total += positions[members[at]];
        return total / members.length;
      });
      return { volume: members.length * Math.abs(determinant(grid.affine)), center: transform(grid.affine, middle) };
    },
    neighbours: (connectivity) => (known[connectivity] ??= new Neighbourhood(mask, connectivity)),
    pieces: () => [sequence(voxels.length)],
    halve: (members, largest) => halveGrid(mask, members, largest),
  };
}
