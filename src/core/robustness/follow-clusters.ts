import { flagOf } from '../../contract/analysis/settings';
import type { Counterpart, Robustness } from '../../contract/follow-ups/robustness';
import { selectVoxels, type PosteriorMaps } from '../../contract/run/maps';
import type { Mask } from '../../contract/study/space';
import { regionOrSpread } from '../findings/cluster-names';
import type { Cluster, ClusterRule } from '../findings/clusters';
import { toCsv, type Cell } from '../formats/csv';
import type { Block } from '../model/block-plan';
import { indicesWhere, mean } from '../numeric/arrays';
import type { BlockFit, FittedBlock } from '../posterior/block-fit';
import { proposedPlaces } from '../posterior/join';
import { clusterConnectivity, maskConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { triple } from '../space/volume/grid';

/** A run's clusters, and the blocks that they were fitted in. */
export interface Followed {
  mask: Mask;
  blocks: Pick<Block, 'members' | 'shares'>[];
  rule: ClusterRule;
  clusters: Pick<Cluster, 'sign' | 'members'>[];
}

/** For each cluster, the connected sets of its sign that share a voxel with it. */
function matchingSets({ mask, rule, clusters }: Followed, maps: PosteriorMaps): Int32Array[][] {
  const selected = selectVoxels(maps, rule.pipThreshold);
  const sets = domainOf(mask).neighbours(clusterConnectivity(mask, rule)).components(selected);
  const setOf = new Int32Array(selected.length);
  sets.forEach((set, index) => set.forEach((voxel) => (setOf[voxel] = index)));
  return clusters.map(({ sign, members }) => {
    const kept = members.filter((voxel) => selected[voxel] === (sign === 'positive' ? 1 : -1));
    return [...new Set(kept.map((voxel) => setOf[voxel]))].map((index) => sets[index]);
  });
}

export function counterparts(followed: Followed, maps: PosteriorMaps): Counterpart[] {
  const { mask, clusters } = followed;
  return matchingSets(followed, maps).map((sets, index) => {
    const own = new Set(clusters[index].members);
    const voxels = sets.flatMap((set) => [...set]);
    const shared = voxels.filter((voxel) => own.has(voxel)).length;
    const points = voxels.map(domainOf(mask).pointOf);
    return {
      voxels: voxels.length,
      pieces: sets.length,
      center: shared > 0 ? triple((axis) => mean(points.map((point) => point[axis]))) : null,
      overlap: (2 * shared) / (voxels.length + own.size),
      retained: shared / own.size,
      meanCorrelation: shared > 0 ? mean(voxels.map((voxel) => maps.correlation_mean[voxel])) : null,
    };
  });
}

/** The blocks that hold any of these voxels. */
export function blocksHolding({ mask, blocks }: Followed, sets: Int32Array[]): number[] {
  const held = new Uint8Array(mask.voxels.length);
  for (const set of sets) for (const voxel of set) held[voxel] = 1;
  return blocks.flatMap(({ members }, index) => (members.some((voxel) => held[voxel] === 1) ? [index] : []));
}

/** The voxels of the mask that touch any of the sets. */
function surroundings({ mask, rule }: Followed, sets: Int32Array[]): Int32Array {
  const neighbours = domainOf(mask).neighbours(clusterConnectivity(mask, rule));
  const near = new Uint8Array(mask.voxels.length);
  for (const set of sets)
    for (const voxel of set) for (const other of [voxel, ...neighbours.around(voxel)]) near[other] = 1;
  return indicesWhere(near.length, (voxel) => near[voxel] === 1);
}

/** The sets of places that some fit selects, if they hold any of these. */
function proposalsAt({ mask }: Followed, fitted: FittedBlock[], sets: Int32Array[]): Int32Array[] {
  const held = new Set(sets.flatMap((set) => [...set]));
  return domainOf(mask)
    .neighbours(maskConnectivity(mask))
    .components(proposedPlaces(mask.voxels.length, fitted))
    .filter((set) => set.some((voxel) => held.has(voxel)));
}

/**
 * Fits the blocks that hold a cluster, then any that a refitted cluster or its fits touch, until none is left. Blocks
 * are independent, so each counterpart is what a fit of the whole mask would give.
 */
export async function followClusters(
  followed: Followed,
  fitBlock: (index: number) => Promise<BlockFit>,
  join: (blocks: FittedBlock[]) => PosteriorMaps,
): Promise<{ counterparts: Counterpart[]; blocksFitted: number }> {
  const fits = new Map<number, BlockFit>();
  const fitted = (): FittedBlock[] =>
    followed.blocks.flatMap((block, index) => {
      const fit = fits.get(index);
      return fit ? { ...block, fit } : [];
    });
  const own = followed.clusters.map(({ members }) => members);
  let wanted = blocksHolding(followed, own);
  while (wanted.length > 0) {
    await Promise.all(wanted.map(async (index) => fits.set(index, await fitBlock(index))));
    const matching = [...new Set(matchingSets(followed, join(fitted())).flat())];
    const near = surroundings(followed, [...matching, ...proposalsAt(followed, fitted(), [...own, ...matching])]);
    wanted = blocksHolding(followed, [near]).filter((index) => !fits.has(index));
  }
  return { counterparts: counterparts(followed, join(fitted())), blocksFitted: fits.size };
}

const COLUMNS =
  'cluster sign region confirmed setting value run_value voxels parts center_x center_y center_z overlap retained mean_correlation description';

export function robustnessCsv({ refits, clusters }: Robustness): string {
  const short = (value: number | null, decimals = 4): Cell => value && Number(value.toFixed(decimals)) + 0;
  const fits: Cell[][] = [
    ['run', null, null],
    ...refits.map(({ setting, value, original }) => [flagOf(setting).slice(2), value, short(original)]),
  ];
  const rows = clusters.flatMap(({ id, sign, region, name, confirmed, inRun, inRefits }) =>
    [inRun, ...inRefits].map(({ voxels, pieces, center, overlap, retained, meanCorrelation }, at) => [
      ...[id, sign, regionOrSpread({ region, name }), confirmed, ...fits[at], voxels, pieces],
      ...(center ?? [null, null, null]).map((value) => short(value, 2)),
      ...[overlap, retained, meanCorrelation].map((value) => short(value)),
      name ?? '',
    ]),
  );
  return toCsv(COLUMNS.split(' '), rows);
}
