import type { Interval } from '../../contract/run/findings';
import type { Triple } from '../../contract/study/space';
import { sequence } from '../numeric/arrays';
import { regionName, type Labelling } from '../space/atlas/atlas';
import { groupCorrelationsAt, membersByLabel, summarise, type RunMaps, type Sign } from './clusters';

/** The part of an atlas region that was analysed. Unlike a cluster, it is not chosen by the data. */
export interface Parcel {
  label: number;
  region: string;
  /** Places in the mask. */
  members: Int32Array;
  voxels: number;
  volume: number;
  area?: number;
  center: Triple;
  /** The voxel with the strongest sample correlation. */
  peak: Triple;
  sampleCorrelation: number;
  groupCorrelations?: number[];
  /** Of its voxels; null if the test was not run. */
  confirmedShares: Record<Sign, number> | null;
}

/** The sign that an interval vouches for, if it excludes zero. */
export function intervalSign(interval: Interval | undefined): Sign | null {
  return !interval ? null : interval.lower > 0 ? 'positive' : interval.upper < 0 ? 'negative' : null;
}

/** The ends of an axis that holds zero and every parcel's estimate and interval. */
export function intervalExtent(parcels: (Parcel & { evidence?: { interval: Interval } })[]): number[] {
  const values = parcels.flatMap(({ sampleCorrelation, evidence }) =>
    evidence ? [evidence.interval.lower, evidence.interval.upper] : [sampleCorrelation],
  );
  return [Math.min(0, ...values) - 0.03, Math.max(0, ...values) + 0.03];
}

/** Each region's label and places, in the order of the labels. */
export function placesByRegion({ labels }: Labelling): [number, Int32Array][] {
  return [...membersByLabel(labels, sequence(labels.length))]
    .filter(([label]) => label !== 0)
    .sort(([one], [other]) => one - other);
}

export function findParcels(run: RunMaps, confirmed: Int8Array, labelling: Labelling): Parcel[] {
  return placesByRegion(labelling).map(([label, members]) => {
    const { voxels, volume, area, center, peak, sampleCorrelation } = summarise(run, members);
    const share = (sign: number): number => members.filter((place) => confirmed[place] === sign).length / voxels;
    return {
      label,
      region: regionName(labelling.regionNames, label),
      members,
      voxels,
      volume,
      ...(area !== undefined && { area }),
      center,
      peak,
      sampleCorrelation,
      ...groupCorrelationsAt(run.maps, members),
      confirmedShares: run.permutations > 0 ? { positive: share(1), negative: share(-1) } : null,
    };
  });
}
