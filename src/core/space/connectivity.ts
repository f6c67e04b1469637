// Which neighbours count as touching. Faces alone cut a thin, slanting sheet of voxels into strips.
import type { Settings } from '../../contract/analysis/settings';
import type { Mask } from '../../contract/study/space';
import { sequence, sum } from '../numeric/arrays';
import { boxAround, type Connectivity } from './neighbours';
import { positionOf, stridesOf, voxelCount } from './volume/grid';

/** A mask is thin if more than this share of its voxels has a neighbour that faces cannot reach nearby. */
const THIN_SHARE = 0.2;
const MOST_SAMPLED = 4000;

const known = new WeakMap<Mask, Connectivity>();

/** A voxel's cube of 3×3×3 as the bits of a word: the middle, and per axis the step between bits and the lower two slices. */
const MIDDLE = 1 << 13;
const SHIFTS = [1, 3, 9].map((step) => ({
  step,
  lower: sum(sequence(27).map((bit) => (Math.floor(bit / step) % 3 < 2 ? 1 << bit : 0))),
}));

/** Whether some neighbour across an edge or a corner cannot be reached by face steps among the voxel's neighbours. */
function hasLooseNeighbour(cube: number): boolean {
  let reached = MIDDLE;
  for (let before = 0; reached !== before;) {
    before = reached;
    for (const { step, lower } of SHIFTS) reached |= cube & (((reached & lower) << step) | ((reached >> step) & lower));
  }
  return reached !== cube;
}

function measureConnectivity(mask: Mask): Connectivity {
  if (mask.surface) return 6;
  const box = boxAround(mask, [1, 1, 1]);
  const [{ places }, strides] = [box, stridesOf(box.shape)];
  const inside = new Uint8Array(voxelCount(box));
  for (let voxel = 0; voxel < places.length; voxel++) inside[places[voxel]] = 1;
  const offsets = sequence(27).map((bit) =>
    sum(positionOf([3, 3, 3], bit).map((at, axis) => (at - 1) * strides[axis])),
  );
  const step = Math.ceil(places.length / MOST_SAMPLED);
  let loose = 0;
  for (let voxel = 0; voxel < places.length; voxel += step) {
    let cube = 0;
    for (let bit = 0; bit < 27; bit++) cube |= inside[places[voxel] + offsets[bit]] << bit;
    loose += Number(hasLooseNeighbour(cube));
  }
  return loose * step > THIN_SHARE * places.length ? 26 : 6;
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
