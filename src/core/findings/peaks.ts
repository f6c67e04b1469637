import type { Triple, Volume } from '../../contract/study/space';
import { regionName, type Labelling } from '../space/atlas/atlas';
import { domainOf } from '../space/domain';
import { distanceBetween, voxelFinder } from '../space/volume/grid';
import { directionOf, groupCorrelationsAt, type Clustering, type RunMaps } from './clusters';
import { regionTitle, theRegion } from './region-titles';

export interface Peak {
  cluster: number;
  /** From 1 within its cluster, strongest first. */
  rank: number;
  /** Its place in the mask. */
  place: number;
  point: Triple;
  /** The atlas's code; empty without an atlas. */
  region: string;
  /** The same, or for a peak outside the atlas the nearest region within reach, if there is one. */
  nearestRegion: string;
  brodmannArea: number | null;
  modelCorrelation: number;
  sampleCorrelation: number;
  groupCorrelations?: number[];
  pip: number;
}

/** In mm. */
const REACH = 6;

/** "Left insula", or "Near the left insula" for a peak just outside the atlas. */
export function peakTitle({ region, nearestRegion }: Peak): string {
  return region === nearestRegion ? regionTitle(region) : `Near ${theRegion(nearestRegion)}`;
}

/**
 * For each cluster, the local maxima of a map in the direction of the cluster's sign, strongest first. One that lies
 * within `gap` mm of a stronger peak of its cluster is left out.
 */
export function findPeaks(
  { mask, maps }: RunMaps,
  { clusters, ids }: Clustering,
  gap: number,
  { labelling, brodmann }: { labelling: Labelling | null; brodmann: Volume | null },
  heights: Float32Array = maps.sample_correlation,
): Peak[][] {
  const { pointOf, neighbours } = domainOf(mask);
  const neighbourhood = neighbours(26);
  const findArea = brodmann && voxelFinder(brodmann.grid);
  const nearestLabel = (start: number, labels: Int32Array): number => {
    const away = (place: number): number => distanceBetween(pointOf(start), pointOf(place));
    const reached = new Map([[start, 0]]);
    let nearest = { label: 0, distance: REACH + 1e-3 };
    for (const [place, distance] of reached) {
      if (distance >= nearest.distance) continue;
      if (labels[place] !== 0) nearest = { label: labels[place], distance };
      else for (const other of neighbourhood.around(place)) if (!reached.has(other)) reached.set(other, away(other));
    }
    return nearest.label;
  };
  return clusters.map(({ id, members, sign }) => {
    const strength = (place: number): number => directionOf(sign) * heights[place];
    const isSummit = (place: number): boolean =>
      !neighbourhood.someNeighbour(place, (other) => ids[other] === id && strength(other) > strength(place));
    const peaks: Peak[] = [];
    for (const place of Array.from(members.filter(isSummit)).sort((one, other) => strength(other) - strength(one))) {
      const point = pointOf(place);
      if (peaks.some((peak) => distanceBetween(peak.point, point) < gap - 1e-4)) continue;
      peaks.push({
        cluster: id,
        rank: peaks.length + 1,
        place,
        point,
        region: labelling ? regionName(labelling.regionNames, labelling.labels[place]) : '',
        nearestRegion: labelling ? regionName(labelling.regionNames, nearestLabel(place, labelling.labels)) : '',
        brodmannArea: (findArea && brodmann.values[findArea(point)]) || null,
        modelCorrelation: maps.correlation_mean[place],
        sampleCorrelation: maps.sample_correlation[place],
        ...groupCorrelationsAt(maps, Int32Array.of(place)),
        pip: maps[`pip_${sign}`][place],
      });
    }
    return peaks;
  });
}
