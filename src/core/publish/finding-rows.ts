// What the paper reports, a row each: its table, its plot of estimates and its results paragraph all read these.
import type { SetEvidence } from '../../contract/run/findings';
import { clusterName, isWidespread } from '../findings/cluster-names';
import type { VoxelSetSummary } from '../findings/clusters';
import { shownClusters, type Findings, type FoundCluster, type FoundParcel } from '../findings/findings';
import { overallOf, significantRegions } from '../findings/overall';
import { regionTitle } from '../findings/region-titles';
import { hemisphereOf } from '../formats/surface-file';
import { UNLABELLED } from '../space/atlas/atlas';
import { domainOf } from '../space/domain';

export const MOST_REGIONS = 10;

export interface FindingRow extends Pick<
  VoxelSetSummary,
  'voxels' | 'volume' | 'area' | 'sampleCorrelation' | 'groupCorrelations'
> {
  /** Null for an atlas region and for the whole mask. */
  cluster: FoundCluster | null;
  /** In full, and short enough for a figure. A cluster has neither without an atlas. */
  name: string;
  shortName: string;
  peak?: readonly number[];
  evidence?: SetEvidence;
  /** Corrected, but for the whole mask's. */
  p: number | null;
}

/** The atlas of a lone hemisphere does not say which it is. */
export function withSide({ mask: { surface } }: Findings, code: string): string {
  const side = surface?.pieces.length === 1 ? hemisphereOf(surface.pieces[0].structure) : null;
  const saysSide = /left|right|(^|[-_. ])(lh|rh|l|r)([-_. ]|$)/i.test(code);
  return side === null || saysSide || code === UNLABELLED ? code : `${code} (${side})`;
}

export function spreadsWidely({ mask }: Findings, { regions, voxels }: FoundCluster): boolean {
  return isWidespread(regions, voxels / mask.voxels.length);
}

export function clusterRow(findings: Findings, cluster: FoundCluster): FindingRow {
  const regions = cluster.regions.map(({ region, share }) => ({ region: withSide(findings, region), share }));
  const main = cluster.region && regionTitle(withSide(findings, cluster.region));
  return {
    ...cluster,
    cluster,
    name: clusterName(regions, cluster.voxels / findings.mask.voxels.length),
    shortName: spreadsWidely(findings, cluster) ? 'Widespread' : main,
    p: cluster.pFwe,
  };
}

export function regionRow(findings: Findings, parcel: FoundParcel): FindingRow {
  const name = regionTitle(withSide(findings, parcel.region));
  return { ...parcel, cluster: null, name, shortName: name, p: parcel.test?.pFwe ?? null };
}

/** Null where the effect is set against the whole mask, and where the run did not assess that. */
export function wholeRow(findings: Findings): FindingRow | null {
  const [overall, { whole, mask }] = [overallOf(findings), findings];
  if (!overall || !whole || overall.isLevel) return null;
  const { volume, area } = domainOf(mask).extentOf(whole.members);
  const names = { name: 'Whole mask', shortName: 'Whole mask' };
  const size = { voxels: whole.members.length, volume, area };
  return { ...whole, ...names, ...size, cluster: null, sampleCorrelation: overall.estimate, p: overall.p };
}

/** The regions named beforehand, if any were. */
export function regionsOfInterest({ parcels }: Findings): FoundParcel[] {
  const tested = parcels.filter(({ test }) => typeof test?.pFwe === 'number');
  return tested.length < parcels.length ? tested : [];
}

/** Those named beforehand, whatever they show; else the strongest, where the clusters do not say where the effect is. */
export function reportedRegions(findings: Findings): FoundParcel[] {
  const [named, shown] = [regionsOfInterest(findings), shownClusters(findings)];
  if (named.length > 0) return named;
  const isVague = shown.length === 0 || shown.some((cluster) => spreadsWidely(findings, cluster));
  return isVague ? significantRegions(findings).slice(0, MOST_REGIONS) : [];
}

export function findingRows(findings: Findings): FindingRow[] {
  return [
    ...shownClusters(findings).map((cluster) => clusterRow(findings, cluster)),
    ...reportedRegions(findings).map((parcel) => regionRow(findings, parcel)),
    ...[wholeRow(findings) ?? []].flat(),
  ];
}

/** "3. Left insula", "Cluster 3" or "Left insula". */
export function rowLabel({ cluster, shortName }: FindingRow): string {
  if (!cluster) return shortName;
  return shortName ? `${cluster.id}.\u00a0${shortName}` : `Cluster\u00a0${cluster.id}`;
}
