import { SCALE_NAMES, type Scale } from '../../contract/analysis/scales';
import type { FindingsRule } from '../../contract/run/findings';
import {
  CONFIRMATION_LEVEL,
  CONFIRMING_LOG_P,
  groupMapsIn,
  WHOLE_SCALE_MAP,
  type ResultMaps,
} from '../../contract/run/maps';
import type { Triple, Mask } from '../../contract/study/space';
import { mean, variance } from '../numeric/arrays';
import { regionName, UNLABELLED, type Labelling } from '../space/atlas/atlas';
import { clusterConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { gather } from '../space/values';
import { clusterName } from './cluster-names';
import { selectAboveFloor } from './effect-floor';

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
  /** World coordinates: the mean, and the places with the strongest sample correlation and model correlation. */
  center: Triple;
  peak: Triple;
  modelPeak: Triple;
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

/** Connected places of one sign, with what the atlas and the test say of them. */
export interface SignedSet extends VoxelSetSummary {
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
  /** Whether only a finer scale confirms it. Null if it is not confirmed, or if the run did not record that. */
  finerOnly: boolean | null;
}

export interface Cluster extends SignedSet {
  id: number;
}

export interface Clustering {
  /** Confirmed first, then by size. Those below the smallest size are left out. */
  clusters: Cluster[];
  /** −1, 0 or 1 per place, whatever the size of its cluster. */
  selected: Int8Array;
  /** The same within the listed clusters that are confirmed. */
  confirmed: Int8Array;
  /** With those too small to list, as methods before version 3 wrote it. */
  confirmedAtAnySize: Int8Array;
  ids: Int32Array;
}

/** Each group's mean sample correlation. */
export function groupCorrelationsAt(maps: ResultMaps, members: Int32Array): Pick<VoxelSetSummary, 'groupCorrelations'> {
  return { groupCorrelations: groupMapsIn(maps).map((map) => mean(gather(map, members))) };
}

export function directionOf(sign: Sign): number {
  return sign === 'positive' ? 1 : -1;
}

/** Without a sign, the peak is the strongest place of either. */
export function summarise({ mask, maps }: RunMaps, members: Int32Array, sign?: Sign): VoxelSetSummary {
  const correlations = gather(maps.correlation_mean, members);
  const pips = gather(maps[`pip_${sign ?? 'positive'}`], members);
  const domain = domainOf(mask);
  const strongest = (strength: (place: number) => number): Triple =>
    domain.pointOf(members.reduce((best, place) => (strength(place) > strength(best) ? place : best)));
  const plain = maps.sample_correlation;
  return {
    voxels: members.length,
    ...domain.extentOf(members),
    peak: strongest((place) => (sign ? directionOf(sign) * plain[place] : Math.abs(plain[place]))),
    modelPeak: strongest((place) => Math.abs(maps.correlation_mean[place])),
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

function strongestEvidence(signedLogP: Float32Array, members: Int32Array, sign: number): number {
  return members.reduce((largest, voxel) => Math.max(largest, sign * signedLogP[voxel]), 0);
}

/** The smallest p among the test's sets of this sign that the voxels overlap, else 1. */
function familyWiseP({ maps, permutations }: RunMaps, members: Int32Array, sign: number): number | null {
  if (permutations === 0) return null;
  const logP = strongestEvidence(maps.signed_log_p, members, sign);
  // p is a whole number over permutations + 1, which undoes the map's single-precision rounding.
  return Math.round(10 ** -logP * (permutations + 1)) / (permutations + 1);
}

/** The scale of most of the voxels that have the set's own p. A tie goes to the broader scale. */
function scaleOf({ maps }: RunMaps, members: Int32Array, sign: number): Scale | null {
  const logP = strongestEvidence(maps.signed_log_p, members, sign);
  const counts = new Int32Array(SCALE_NAMES.length + 1);
  for (const voxel of members) if (sign * maps.signed_log_p[voxel] === logP) counts[maps.scale[voxel]]++;
  return [null, ...SCALE_NAMES][counts.indexOf(Math.max(...counts))];
}

function isFinerOnly({ maps }: RunMaps, members: Int32Array, sign: number, scale: Scale | null): boolean | null {
  const whole = maps[WHOLE_SCALE_MAP];
  if (whole && scale) return strongestEvidence(whole, members, sign) < CONFIRMING_LOG_P;
  return scale === 'whole' ? false : null;
}

function isConfirming(pFwe: number | null): boolean {
  return pFwe !== null && pFwe <= CONFIRMATION_LEVEL;
}

/** `direction` is −1 or 1. */
export function describeSet(
  run: RunMaps,
  members: Int32Array,
  direction: number,
  labelling: Labelling | null,
): SignedSet {
  const sign = direction > 0 ? 'positive' : 'negative';
  const regions = labelling ? regionShares(run, labelling, members, sign) : [];
  const pFwe = familyWiseP(run, members, direction);
  const scale = isConfirming(pFwe) ? scaleOf(run, members, direction) : null;
  return {
    ...summarise(run, members, sign),
    members,
    sign,
    regions,
    region: regions.find((share) => share.region !== UNLABELLED)?.region ?? (labelling ? UNLABELLED : ''),
    name: clusterName(regions, members.length / run.mask.voxels.length),
    pFwe,
    confirmed: isConfirming(pFwe),
    scale,
    finerOnly: isFinerOnly(run, members, direction, scale),
  };
}

/** The sample correlation inside these sets, and 0 elsewhere. */
export function correlationWithin(maps: ResultMaps, sets: Pick<SignedSet, 'members'>[]): Float32Array {
  const values = new Float32Array(maps.sample_correlation.length);
  for (const { members } of sets) for (const voxel of members) values[voxel] = maps.sample_correlation[voxel];
  return values;
}

export function findClusters(run: RunMaps, rule: ClusterRule, labelling: Labelling | null): Clustering {
  const selected = selectAboveFloor(run.maps, rule.pipThreshold, rule.minCorrelation ?? 0);
  const confirmedAtAnySize = new Int8Array(selected.length);
  const ids = new Int32Array(selected.length);
  const sets = domainOf(run.mask)
    .neighbours(clusterConnectivity(run.mask, rule))
    .components(selected)
    .map((members) => ({ members, confirmed: isConfirming(familyWiseP(run, members, selected[members[0]])) }));
  for (const set of sets)
    if (set.confirmed) for (const voxel of set.members) confirmedAtAnySize[voxel] = selected[voxel];

  const clusters = sets
    .filter(({ members }) => members.length >= rule.minCluster)
    .sort((one, other) => Number(other.confirmed) - Number(one.confirmed) || other.members.length - one.members.length)
    .map(({ members }, index): Cluster => {
      for (const voxel of members) ids[voxel] = index + 1;
      return { ...describeSet(run, members, selected[members[0]], labelling), id: index + 1 };
    });
  const confirmed = confirmedAtAnySize.map((sign, voxel) => (ids[voxel] > 0 ? sign : 0));
  return { clusters, selected, confirmed, confirmedAtAnySize, ids };
}
