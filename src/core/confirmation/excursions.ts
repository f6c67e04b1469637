import type { Mask } from '../../contract/study/space';
import { domainOf } from '../space/domain';
import type { Connectivity } from '../space/neighbours';

export const CLUSTER_FORMING_Z = 2.58;

/** The few voxels of a z map that lie beyond the cluster-forming level. */
export interface Exceedances {
  voxels: number[];
  z: number[];
}

/** A connected set of them, of one sign. Its mass is the sum of what |z| has beyond the level. */
export interface Excursion {
  sign: number;
  voxels: Int32Array;
  mass: number;
}

export function exceedancesOf(count: number, zAt: (voxel: number) => number): Exceedances {
  const found: Exceedances = { voxels: [], z: [] };
  for (let voxel = 0; voxel < count; voxel++) {
    const z = zAt(voxel);
    if (!(Math.abs(z) > CLUSTER_FORMING_Z)) continue;
    found.voxels.push(voxel);
    found.z.push(z);
  }
  return found;
}

export function excursionFinder(mask: Mask, connectivity: Connectivity = 6): (beyond: Exceedances) => Excursion[] {
  const domain = domainOf(mask);
  const neighbourhood = domain.neighbours(connectivity);
  const signs = new Int8Array(domain.count);
  const heights = new Float64Array(domain.count);
  return ({ voxels, z }) => {
    voxels.forEach((voxel, at) => {
      signs[voxel] = Math.sign(z[at]);
      heights[voxel] = z[at];
    });
    return neighbourhood.takeComponents(signs, voxels).map((members) => {
      let mass = 0;
      for (const voxel of members) mass += Math.fround(Math.abs(heights[voxel]) - CLUSTER_FORMING_Z);
      return { sign: Math.sign(heights[members[0]]), voxels: members, mass };
    });
  };
}

export function largestMass(excursions: Excursion[]): number {
  return excursions.reduce((largest, { mass }) => Math.max(largest, mass), 0);
}
