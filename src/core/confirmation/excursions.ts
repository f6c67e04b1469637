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
  const excesses = new Float32Array(domain.count);
  return ({ voxels, z }) => {
    for (let at = 0; at < voxels.length; at++) {
      signs[voxels[at]] = Math.sign(z[at]);
      excesses[voxels[at]] = Math.abs(z[at]) - CLUSTER_FORMING_Z;
    }
    const { queue, ends } = neighbourhood.takeComponents(signs, voxels);
    const found: Excursion[] = [];
    for (let set = 0, start = 0, seed = 0; set < ends.length; start = ends[set++]) {
      let mass = 0;
      for (let at = start; at < ends[set]; at++) mass += excesses[queue[at]];
      // The sets come in the order of their first voxels in the list.
      while (voxels[seed] !== queue[start]) seed++;
      found.push({ sign: Math.sign(z[seed]), voxels: queue.subarray(start, ends[set]), mass });
    }
    return found;
  };
}

export function largestMass(excursions: Excursion[]): number {
  return excursions.reduce((largest, { mass }) => Math.max(largest, mass), 0);
}
