// The blocks that a mask is fitted in. Where they overlap, each fades out as the next fades in, so no border shows.
import { MANY_SUBJECTS } from '../../contract/analysis/setting-definitions';
import type { Model, Settings } from '../../contract/analysis/settings';
import type { Triple, Mask } from '../../contract/study/space';
import { indicesWhere, sequence } from '../numeric/arrays';
import { methodConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { Lattice } from '../space/lattice';
import type { Adjacency, Connectivity } from '../space/neighbours';
import { blockMask, LARGEST_WHOLE, regionMembers, splitIntoBlocks } from '../space/parts';
import { gather } from '../space/values';
import { spacingOf, triple, voxelSize } from '../space/volume/grid';
import { automaticRange, kernelRangeOf } from './kernel-range';

export interface Block {
  /** Rising places in the mask. */
  members: Int32Array;
  /** The block's share in each member's result. Null where it is a region's only block. */
  shares: Float32Array | null;
  /** Of the lattice that it is fitted on, in voxels, and that lattice's size. */
  step: Triple;
  nodeCount: number;
}

/** In nodes. The joint model's edges are sharp, so a block's border is felt only next to it. */
const SHAPES: Record<Model, { largestCore: number; margin: number }> = {
  joint: { largestCore: 1500, margin: 1 },
  marginal: { largestCore: 600, margin: 2 },
  multiscale: { largestCore: 600, margin: 2 },
};
const NODES_PER_RANGE = 2.5;
const EVERY_VOXEL: Triple = [1, 1, 1];

function latticeStep(mask: Mask, model: Model, settings: Settings): Triple {
  if (model !== 'multiscale' || mask.surface || mask.voxels.length <= LARGEST_WHOLE) return EVERY_VOXEL;
  const { grid } = mask;
  // A longer range than usual would allow a coarser lattice, but not one that draws good edges.
  const range = Math.min(kernelRangeOf(settings, model, mask), automaticRange(settings, model, mask));
  const spacing = (range * voxelSize(grid)) / NODES_PER_RANGE;
  const sides = spacingOf(grid);
  return triple((axis) => (grid.shape[axis] > 1 ? Math.max(1, Math.floor(spacing / sides[axis])) : 1));
}

/** The core and the nodes within `margin` steps of it, with weights that fall evenly through ½ at its border. */
function fadingOut(core: Int32Array, neighbourhood: Adjacency, margin: number): Map<number, number> {
  const weights = new Map(Array.from(core, (node) => [node, 1]));
  const inCore = new Set(core);
  const reached = (front: Iterable<number>, test: (node: number) => boolean): Set<number> =>
    new Set([...front].flatMap((node) => neighbourhood.around(node).filter(test)));
  let outer = reached(core, (node) => !inCore.has(node));
  let inner = outer;
  for (let depth = 0.5; depth < margin; depth++) {
    inner = reached(inner, (node) => inCore.has(node) && weights.get(node) === 1);
    for (const node of inner) weights.set(node, (margin + depth) / (2 * margin));
    for (const node of outer) weights.set(node, (margin - depth) / (2 * margin));
    outer = reached(outer, (node) => !weights.has(node));
  }
  return weights;
}

/** Members are places in `region`. */
function blocksOf(region: Mask, model: Model, step: Triple, overlap: boolean, connectivity: Connectivity): Block[] {
  const { largestCore, margin } = SHAPES[model];
  const { nodes, nodeOf } = new Lattice(region, step);
  const [count, nodeCount] = [nodeOf.length, nodes.voxels.length];
  if (nodeCount <= (region.surface || step.some((side) => side > 1) ? 2 * largestCore : LARGEST_WHOLE))
    return [{ members: sequence(count), shares: null, step, nodeCount }];

  const domain = domainOf(nodes);
  const neighbourhood = domain.neighbours(connectivity);
  const totals = new Float64Array(count);
  const weightOf = new Float32Array(nodeCount);
  const blocks = domain.halve(sequence(nodeCount), largestCore).map((core) => {
    weightOf.fill(0);
    const fading = fadingOut(core, neighbourhood, overlap ? margin : 0);
    for (const [node, weight] of fading) weightOf[node] = weight;
    const members = indicesWhere(count, (voxel) => weightOf[nodeOf[voxel]] > 0);
    const own = Int32Array.from(fading.keys()).sort();
    const weights = new Lattice(blockMask(region, members), step).interpolate(gather(weightOf, own));
    members.forEach((voxel, at) => (totals[voxel] += weights[at]));
    return { members, weights, nodeCount: own.length };
  });
  return blocks.map(({ weights, ...block }) => ({
    ...block,
    step,
    shares: weights.map((weight, at) => weight / totals[block.members[at]]),
  }));
}

/** Many subjects decide each voxel at a border by themselves, and make a margin dear for the joint model. */
export function blocksOverlap(model: Model, { methodVersion, overlap }: Settings, subjectCount: number): boolean {
  return methodVersion > 1 && (overlap === 'always' || model !== 'joint' || subjectCount < MANY_SUBJECTS);
}

/** Given a region label per mask voxel, no block crosses a region's border. */
export function planBlocks(
  mask: Mask,
  subjectCount: number,
  model: Model,
  settings: Settings,
  regions?: Int32Array,
): Block[] {
  if (settings.methodVersion === 1) {
    return splitIntoBlocks(mask, regions).map((members) => {
      return { members, shares: null, step: EVERY_VOXEL, nodeCount: members.length };
    });
  }
  const step = latticeStep(mask, model, settings);
  const overlap = blocksOverlap(model, settings, subjectCount);
  return regionMembers(mask, regions).flatMap((region) =>
    blocksOf(blockMask(mask, region), model, step, overlap, methodConnectivity(mask, settings)).map((block) => ({
      ...block,
      members: gather(region, block.members),
    })),
  );
}
