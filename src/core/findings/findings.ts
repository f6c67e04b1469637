// The one place where findings are put together. The window, the command line and the exports all read its result.
import type { Evidence, FindingsRule, PlaceSet, RegionTest, SetEvidence } from '../../contract/run/findings';
import type { ResultMaps } from '../../contract/run/maps';
import type { RunRecord } from '../../contract/run/run';
import type { Mask, Volume } from '../../contract/study/space';
import { mean, sequence } from '../numeric/arrays';
import type { Labelling } from '../space/atlas/atlas';
import { methodConnectivity } from '../space/connectivity';
import {
  findClusters,
  groupCorrelationsAt,
  type Cluster,
  type Clustering,
  type ClusterRule,
  type RunMaps,
  type VoxelSetSummary,
} from './clusters';
import { findParcels, type Parcel } from './parcels';
import { findPeaks, type Peak } from './peaks';
import { namesRegion } from './region-titles';
import { keyOf } from './set-key';
import { findTestSets, type TestSet } from './test-sets';

export type RunFacts = Omit<RunRecord, 'finished' | 'seconds'>;

export interface FindingsSource {
  record: RunFacts;
  mask: Mask;
  maps: ResultMaps;
  labelling: Labelling | null;
  /** Null outside MNI space. */
  brodmann: Volume | null;
}

/** A set with what the subjects' images say of it. That is missing until it has been stored or worked out. */
type WithEvidence<Set> = Set & PlaceSet & { key: string; evidence?: SetEvidence };
export type FoundCluster = WithEvidence<Cluster & { peaks: Peak[] }>;
export type FoundParcel = WithEvidence<Parcel> & { test?: RegionTest };
export type WholeMask = WithEvidence<Pick<VoxelSetSummary, 'sampleCorrelation' | 'groupCorrelations'>>;

export interface Findings extends RunMaps, Clustering {
  record: RunFacts;
  rule: FindingsRule;
  /** The name of the atlas that gave the regions. */
  atlas: string | null;
  hasBrodmannAreas: boolean;
  clusters: FoundCluster[];
  parcels: FoundParcel[];
  sets: TestSet[];
  /** Methods before version 3 did not assess it. */
  whole: WholeMask | null;
}

function keyed<Set extends { members: Int32Array }>(kind: PlaceSet['kind'], set: Set): WithEvidence<Set> {
  return { ...set, kind, key: keyOf({ kind, members: set.members }) };
}

/** The set of the whole mask, with its regions. Methods before version 3 did not assess it. */
export function maskSet(
  { design, settings }: Pick<RunFacts, 'design' | 'settings'>,
  placeCount: number,
  parcels: Pick<Parcel, 'region' | 'members'>[],
): PlaceSet | null {
  if (settings.methodVersion < 3) return null;
  const named = parcels.map(({ region }) => (design.regionsOfInterest ?? []).some((name) => namesRegion(name, region)));
  // Under another atlas the names may fit nothing.
  const parts = parcels.map(({ members }, at) => ({ members, ofInterest: named[at] || !named.includes(true) }));
  return { kind: 'mask', members: sequence(placeCount), parts };
}

function wholeMask({ maps, record }: FindingsSource, parcels: Parcel[]): WholeMask | null {
  const set = maskSet(record, maps.sample_correlation.length, parcels);
  if (!set) return null;
  return {
    ...set,
    key: keyOf(set),
    sampleCorrelation: mean(maps.sample_correlation),
    ...groupCorrelationsAt(maps, set.members),
  };
}

/** All that the maps alone give. `withEvidence` adds the rest. The clusters need not be found again if they are known. */
export function assembleFindings(
  source: FindingsSource,
  rule: FindingsRule = source.record.settings,
  known?: Clustering,
): Findings {
  const { record, mask, maps, labelling } = source;
  const run = { mask, maps, permutations: record.settings.permutations };
  const clustering = known ?? findClusters(run, rule, labelling);
  const peaks = findPeaks(run, clustering, rule.peakDistance, source);
  const parcels = labelling ? findParcels(run, clustering.confirmed, labelling) : [];
  return {
    ...run,
    ...clustering,
    record,
    rule,
    atlas: labelling?.atlas ?? null,
    hasBrodmannAreas: source.brodmann !== null,
    clusters: clustering.clusters.map((cluster, index) => keyed('cluster', { ...cluster, peaks: peaks[index] })),
    parcels: parcels.map((parcel) => keyed('parcel', parcel)),
    whole: wholeMask(source, parcels),
    sets: findTestSets(run, { rule, connectivity: methodConnectivity(mask, record.settings) }, clustering, labelling),
  };
}

export function withEvidence(findings: Findings, evidence: Partial<Evidence>): Findings {
  const add = <Set extends FoundCluster | FoundParcel | WholeMask>(set: Set): Set => ({
    ...set,
    evidence: evidence[set.key] ?? set.evidence,
  });
  const whole = findings.whole && add(findings.whole);
  const parcels = findings.parcels.map((parcel, at) => ({
    ...add(parcel),
    test: whole?.evidence?.whole?.regions.at(at),
  }));
  return { ...findings, clusters: findings.clusters.map(add), parcels, whole };
}

/** What figures and headline tables show: the confirmed clusters, or all if none were tested. */
export function shownClusters<Shown extends Cluster>({ clusters }: { clusters: Shown[] }): Shown[] {
  return clusters.filter(({ confirmed, pFwe }) => confirmed || pFwe === null);
}

export function shownKind({ permutations }: Pick<RunMaps, 'permutations'>): string {
  return permutations > 0 ? 'confirmed' : 'selected';
}

/** The sets whose evidence is reported. */
export function assessedSets(findings: Findings): (FoundCluster | FoundParcel | WholeMask)[] {
  return [...shownClusters(findings), ...findings.parcels, ...(findings.whole ? [findings.whole] : [])];
}

/** Those for which it has still to be worked out from the images. */
export function lackingEvidence(findings: Findings): PlaceSet[] {
  return assessedSets(findings)
    .filter(({ evidence }) => !evidence)
    .map(({ kind, members, parts }) => ({ kind, members, parts }));
}

/** Whether the clusters may be other than the run's own. */
export function ruleChanged(rule: ClusterRule, own: ClusterRule): boolean {
  const names = ['pipThreshold', 'minCluster', 'connectivity'] as const;
  return Boolean(rule.minCorrelation) || names.some((name) => own[name] !== rule[name]);
}

/** Strongest first. */
export function sortedPeaks(clusters: FoundCluster[]): Peak[] {
  return clusters
    .flatMap(({ peaks }) => peaks)
    .sort((one, other) => Math.abs(other.sampleCorrelation) - Math.abs(one.sampleCorrelation));
}

/** From the most positive to the most negative. */
export function sortedParcels({ parcels }: Pick<Findings, 'parcels'>): FoundParcel[] {
  return [...parcels].sort((one, other) => other.sampleCorrelation - one.sampleCorrelation);
}
