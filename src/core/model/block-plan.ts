// The blocks that a mask is fitted in. Where they overlap, each fades out as the next fades in, so no border shows.
import { MANY_SUBJECTS } from '../../contract/analysis/setting-definitions';
import type { Model, Settings } from '../../contract/analysis/settings';
import type { Grid, Triple, Mask } from '../../contract/study/space';
import { shortcutsOf } from '../analysis/shortcuts';
import { indicesWhere, sequence } from '../numeric/arrays';
import { methodConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { EVERY_PLACE, Lattice, type Cells } from '../space/lattice';
import type { Adjacency, Connectivity } from '../space/neighbours';
import { blockMask, LARGEST_WHOLE, regionMembers, splitIntoBlocks } from '../space/parts';
import { placeSize } from '../space/space';
import { siteCells } from '../space/surface/site-cells';
import { gather } from '../space/values';
import { spacingOf, triple } from '../space/volume/grid';
import { automaticRange, kernelRangeOf } from './kernel-range';

export interface Block {
  /** Rising places in the mask. */
  members: Int32Array;
  /** The block's share in each member's result. Null where it is a region's only block. */
  shares: Float32Array | null;
  /** Of the lattice that it is fitted on, and that lattice's size. */
  cells: Cells;
  nodeCount: number;
}

/** In nodes. The joint model's edges are sharp, so a block's border is felt only next to it. */
const SHAPES: Record<Model, { largestCore: number; margin: number }> = {
  joint: { largestCore: 1500, margin: 1 },
  marginal: { largestCore: 600, margin: 2 },
  multiscale: { largestCore: 600, margin: 2 },
};
/** At the least. A mesh's cells are uneven, so they are kept smaller. */
const NODES_PER_RANGE = { grid: 2.5, mesh: 3 };

function latticeCells(mask: Mask, model: Model, settings: Settings): Cells {
  if (model !== 'multiscale' || mask.voxels.length <= LARGEST_WHOLE) return EVERY_PLACE;
  // A longer range than usual would allow a coarser lattice, but not one that draws good edges.
  const range = Math.min(kernelRangeOf(settings, model, mask), automaticRange(settings, model, mask));
  const spacing = (range * placeSize(mask)) / NODES_PER_RANGE.grid;
  const stepOf = ({ grid }: { grid: Grid }): Triple =>
    triple((axis) => (grid.shape[axis] > 1 ? Math.max(1, Math.floor(spacing / spacingOf(grid)[axis])) : 1));
  if (!mask.surface) return stepOf(mask);
  const doublings = Math.max(0, Math.floor(Math.log2(range / NODES_PER_RANGE.mesh)));
  const isUnchanged = doublings === 0 && mask.surface.pieces.every(({ kind }) => kind === 'mesh');
  return shortcutsOf(settings).coarseMeshes && !isUnchanged ? siteCells(mask.surface, doublings, stepOf) : EVERY_PLACE;
}

/** A structure of a surface that fits in one block keeps all its sites, since it may be only a few cells wide. */
function regionCells(region: Mask, model: Model, cells: Cells): Cells {
  if (!region.surface) return cells;
  const count = region.voxels.length;
  return count > 2 * SHAPES[model].largestCore && new Lattice(region, cells).sizes.length < count ? cells : EVERY_PLACE;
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
function blocksOf(region: Mask, model: Model, cells: Cells, overlap: boolean, connectivity: Connectivity): Block[] {
  const { largestCore, margin } = SHAPES[model];
  const { nodes, nodeOf } = new Lattice(region, cells);
  const [count, nodeCount] = [nodeOf.length, nodes.voxels.length];
  const isCoarse = !Array.isArray(cells) || cells.some((side) => side > 1);
  if (nodeCount <= (region.surface || isCoarse ? 2 * largestCore : LARGEST_WHOLE))
    return [{ members: sequence(count), shares: null, cells, nodeCount }];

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
    const weights = new Lattice(blockMask(region, members), cells).interpolate(gather(weightOf, own));
    members.forEach((voxel, at) => (totals[voxel] += weights[at]));
    return { members, weights, nodeCount: own.length };
  });
  return blocks.map(({ weights, ...block }) => ({
    ...block,
    cells,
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
      return { members, shares: null, cells: EVERY_PLACE, nodeCount: members.length };
    });
  }
  const cells = latticeCells(mask, model, settings);
  const overlap = blocksOverlap(model, settings, subjectCount);
  return regionMembers(mask, regions).flatMap((places) => {
    const region = blockMask(mask, places);
    const own = blocksOf(region, model, regionCells(region, model, cells), overlap, methodConnectivity(mask, settings));
    return own.map((block) => ({ ...block, members: gather(places, block.members) }));
  });
}
