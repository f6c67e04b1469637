import type { FindingsRule } from '../../contract/findings';
import type { ResultMaps } from '../../contract/maps';
import { SCALE_NAMES, type Scale } from '../../contract/scales';
import type { Triple, Mask } from '../../contract/space';
import { mean, variance } from '../numeric/arrays';
import { regionName, UNLABELLED, type Labelling } from '../space/atlas';
import { domainOf } from '../space/domain';
import type { Connectivity } from '../space/neighbours';
import { gather } from '../space/volume';
import { clusterName } from './cluster-names';
import { selectAboveFloor } from './effect-floor';

export const CONFIRMATION_LEVEL = 0.05;

export type Sign = 'positive' | 'negative';
export type ClusterRule = Omit<FindingsRule, 'peakDistance'>;

/** A finished analysis, as much of it as clusters need. */
export interface RunMaps {
  mask: Mask;
  maps: ResultMaps;
  permutations: number;
}

export interface VoxelSetSummary {
  voxels: number;
  /** Of its voxels in mm³, and of its vertices, if it has any, in mm². */
  volume: number;
  area?: number;
  /** World coordinates: the mean, and the voxel with the strongest model correlation. */
  center: Triple;
  peak: Triple;
  /** The mean and SD, over the voxels, of the posterior mean correlation. */
  meanCorrelation: number;
  sdCorrelation: number;
  pip: number;
  /** Where two groups are compared, this is the difference of `groupCorrelations`, and the model's are differences too. */
  sampleCorrelation: number;
  groupCorrelations?: number[];
}

export interface RegionShare extends VoxelSetSummary {
  region: string;
  /** Of the cluster's voxels. */
  share: number;
}

export interface Cluster extends VoxelSetSummary {
  id: number;
  sign: Sign;
  /** Places in the mask. */
  members: Int32Array;
  /** The labelled region with the most voxels; empty without an atlas. */
  region: string;
  regions: RegionShare[];
  /** In words, for people to read. It may be empty without an atlas. */
  name: string;
  /** Null if no permutations were run. */
  pFwe: number | null;
  confirmed: boolean;
  /** Where the sign-flip test found it. Null unless that test confirmed it. */
  scale: Scale | null;
}

export interface Clustering {
  /** Confirmed first, then by size. Those below the smallest size are left out. */
  clusters: Cluster[];
  /** Maps of −1, 0 and 1, whatever the clusters' sizes. */
  selected: Int8Array;
  confirmed: Int8Array;
  ids: Int32Array;
}

/** Each group's mean sample correlation, if two are compared. */
export function groupCorrelationsAt(maps: ResultMaps, members: Int32Array): Pick<VoxelSetSummary, 'groupCorrelations'> {
  const { sample_correlation_first: first, sample_correlation_second: second } = maps;
  return first && second ? { groupCorrelations: [first, second].map((map) => mean(gather(map, members))) } : {};
}

export function summarise({ mask, maps }: RunMaps, members: Int32Array, sign: Sign): VoxelSetSummary {
  const correlations = gather(maps.correlation_mean, members);
  const pips = gather(maps[`pip_${sign}`], members);
  const domain = domainOf(mask);
  let peak = 0;
  members.forEach((_, place) => {
    if (Math.abs(correlations[place]) > Math.abs(correlations[peak])) peak = place;
  });
  return {
    voxels: members.length,
    ...domain.extentOf(members),
    peak: domain.pointOf(members[peak]),
    meanCorrelation: mean(correlations),
    sdCorrelation: members.length > 1 ? Math.sqrt(variance(correlations)) : 0,
    pip: mean(pips),
    sampleCorrelation: mean(gather(maps.sample_correlation, members)),
    ...groupCorrelationsAt(maps, members),
  };
}

/** In the order in which the labels first appear. */
export function membersByLabel(labels: Int32Array, members: Int32Array): Map<number, Int32Array> {
  const lists = new Map<number, number[]>();
  for (const member of members) {
    const list = lists.get(labels[member]);
    if (list) list.push(member);
    else lists.set(labels[member], [member]);
  }
  return new Map([...lists].map(([label, list]) => [label, Int32Array.from(list)]));
}

function regionShares(
  run: RunMaps,
  { labels, regionNames }: Labelling,
  members: Int32Array,
  sign: Sign,
): RegionShare[] {
  return [...membersByLabel(labels, members)]
    .sort(([label, voxels], [otherLabel, others]) => others.length - voxels.length || label - otherLabel)
    .map(([label, voxels]) => ({
      ...summarise(run, voxels, sign),
      region: regionName(regionNames, label),
      share: voxels.length / members.length,
    }));
}

function strongestEvidence(maps: ResultMaps, members: Int32Array, sign: number): number {
  return members.reduce((largest, voxel) => Math.max(largest, sign * maps.signed_log_p[voxel]), 0);
}

/** The smallest p among the test's sets of this sign that the voxels overlap, else 1. */
function familyWiseP({ maps, permutations }: RunMaps, members: Int32Array, sign: number): number | null {
  if (permutations === 0) return null;
  const logP = strongestEvidence(maps, members, sign);
  // p is a whole number over permutations + 1, which undoes the map's single-precision rounding.
  return Math.round(10 ** -logP * (permutations + 1)) / (permutations + 1);
}

/** The scale of most of the voxels that have the set's own p. A tie goes to the broader scale. */
function scaleOf({ maps }: RunMaps, members: Int32Array, sign: number): Scale | null {
  const logP = strongestEvidence(maps, members, sign);
  const counts = new Int32Array(SCALE_NAMES.length + 1);
  for (const voxel of members) if (sign * maps.signed_log_p[voxel] === logP) counts[maps.scale[voxel]]++;
  return [null, ...SCALE_NAMES][counts.indexOf(Math.max(...counts))];
}

/** The model correlation inside these clusters, and 0 elsewhere. */
export function correlationWithin(maps: ResultMaps, clusters: Cluster[]): Float32Array {
  const values = new Float32Array(maps.correlation_mean.length);
  for (const { members } of clusters) for (const voxel of members) values[voxel] = maps.correlation_mean[voxel];
  return values;
}

export function findClusters(run: RunMaps, rule: ClusterRule, labelling: Labelling | null): Clustering {
  const selected = selectAboveFloor(run.maps, rule.pipThreshold, rule.minCorrelation ?? 0);
  const confirmed = new Int8Array(selected.length);
  const ids = new Int32Array(selected.length);
  const sets = domainOf(run.mask)
    .neighbours(Number(rule.connectivity) as Connectivity)
    .components(selected)
    .map((members) => {
      const pFwe = familyWiseP(run, members, selected[members[0]]);
      return { members, pFwe, confirmed: pFwe !== null && pFwe <= CONFIRMATION_LEVEL };
    });
  for (const set of sets) if (set.confirmed) for (const voxel of set.members) confirmed[voxel] = selected[voxel];

  const clusters = sets
    .filter(({ members }) => members.length >= rule.minCluster)
    .sort((one, other) => Number(other.confirmed) - Number(one.confirmed) || other.members.length - one.members.length)
    .map((set, index): Cluster => {
      const sign = selected[set.members[0]] > 0 ? 'positive' : 'negative';
      const regions = labelling ? regionShares(run, labelling, set.members, sign) : [];
      const region = regions.find((share) => share.region !== UNLABELLED)?.region ?? (labelling ? UNLABELLED : '');
      const name = clusterName(regions, set.members.length / selected.length);
      for (const voxel of set.members) ids[voxel] = index + 1;
      const scale = set.confirmed ? scaleOf(run, set.members, selected[set.members[0]]) : null;
      return { ...set, ...summarise(run, set.members, sign), id: index + 1, sign, region, regions, name, scale };
    });
  return { clusters, selected, confirmed, ids };
}
