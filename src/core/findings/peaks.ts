import { voxelFinder, worldOf, type Triple } from '../imaging/grid';
import { Neighbourhood } from '../imaging/neighbours';
import type { Volume } from '../imaging/volume';
import { regionName, type Labelling } from '../inference/atlas';
import type { Clustering, RunMaps } from './clusters';

export interface Peak {
  cluster: number;
  /** From 1 within its cluster, strongest first. */
  rank: number;
  /** Its place in the mask. */
  place: number;
  point: Triple;
  /** The atlas's code; empty without an atlas. */
  region: string;
  brodmannArea: number | null;
  modelCorrelation: number;
  sampleCorrelation: number;
  pip: number;
}

/**
 * For each cluster, the local maxima of the model correlation's strength, strongest first. One that lies within
 * `distance` mm of a stronger peak of its cluster is left out.
 */
export function findPeaks(
  { mask, maps }: RunMaps,
  { clusters, ids }: Clustering,
  distance: number,
  { labelling, brodmann }: { labelling: Labelling | null; brodmann: Volume | null },
): Peak[][] {
  const neighbourhood = new Neighbourhood(mask, 26);
  const findArea = brodmann && voxelFinder(brodmann.grid);
  const strength = (place: number): number => Math.abs(maps.correlation_mean[place]);
  return clusters.map(({ id, members, sign }) => {
    const isSummit = (place: number): boolean =>
      !neighbourhood.someNeighbour(place, (other) => ids[other] === id && strength(other) > strength(place));
    const peaks: Peak[] = [];
    for (const place of Array.from(members.filter(isSummit)).sort((one, other) => strength(other) - strength(one))) {
      const point = worldOf(mask.grid, mask.voxels[place]);
      const isNear = ({ point: [x, y, z] }: Peak): boolean =>
        (x - point[0]) ** 2 + (y - point[1]) ** 2 + (z - point[2]) ** 2 < distance ** 2 - 1e-3;
      if (peaks.some(isNear)) continue;
      peaks.push({
        cluster: id,
        rank: peaks.length + 1,
        place,
        point,
        region: labelling ? regionName(labelling.regionNames, labelling.labels[place]) : '',
        brodmannArea: (findArea && brodmann.values[findArea(point)]) || null,
        modelCorrelation: maps.correlation_mean[place],
        sampleCorrelation: maps.sample_correlation[place],
        pip: maps[`pip_${sign}`][place],
      });
    }
    return peaks;
  });
}
