// Which neighbours count as touching. Faces alone cut a thin, slanting sheet of voxels into strips.
import type { Settings } from '../../contract/analysis/settings';
import type { Mask } from '../../contract/study/space';
import { domainOf } from './domain';
import type { Adjacency, Connectivity } from './neighbours';

/** A mask is thin if more than this share of its voxels has a neighbour that faces cannot reach nearby. */
const THIN_SHARE = 0.2;
const MOST_SAMPLED = 4000;

const known = new WeakMap<Mask, Connectivity>();

/** Whether some neighbour across an edge or a corner cannot be reached by face steps among the voxel's neighbours. */
function hasLooseNeighbour(voxel: number, faces: Adjacency, all: Adjacency): boolean {
  const around = all.around(voxel);
  if (around.length === 26) return false;
  const unreached = new Set(around);
  const queue = [voxel];
  for (const next of queue) queue.push(...faces.around(next).filter((other) => unreached.delete(other)));
  return unreached.size > 0;
}

function measureConnectivity(mask: Mask): Connectivity {
  if (mask.surface) return 6;
  const { count, neighbours } = domainOf(mask);
  const [faces, all] = [neighbours(6), neighbours(26)];
  const step = Math.ceil(count / MOST_SAMPLED);
  let loose = 0;
  for (let voxel = 0; voxel < count; voxel += step) loose += Number(hasLooseNeighbour(voxel, faces, all));
  return loose * step > THIN_SHARE * count ? 26 : 6;
}

/** 26 for a thin mask, and otherwise 6. */
export function maskConnectivity(mask: Mask): Connectivity {
  const connectivity = known.get(mask) ?? measureConnectivity(mask);
  known.set(mask, connectivity);
  return connectivity;
}

/** Of the blocks and of the test's sets, whatever the user chooses for clusters. */
export function methodConnectivity(mask: Mask, { methodVersion }: Pick<Settings, 'methodVersion'>): Connectivity {
  return methodVersion < 3 ? 6 : maskConnectivity(mask);
}

export function clusterConnectivity(mask: Mask, { connectivity }: Pick<Settings, 'connectivity'>): Connectivity {
  return connectivity === 'auto' ? maskConnectivity(mask) : (Number(connectivity) as Connectivity);
}
