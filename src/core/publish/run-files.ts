import type { Grid, VoxelArray } from '../../contract/space';
import type { Clustering, RunMaps } from '../findings/clusters';
import type { Findings } from '../findings/findings';
import { mapWriter, meshFiles } from './map-files';
import { clustersCsv, parcelsCsv, peaksCsv, regionsCsv } from './run-tables';

/** Contents by relative path. */
export type Files = Map<string, Uint8Array | string>;

/** The maps, and the meshes of any surface. `thresholded` adds the correlation within selected and confirmed voxels. */
export function mapFiles(
  { findings, clustering }: { findings: RunMaps; clustering: Clustering },
  grid: Grid,
  thresholded: boolean,
): [string, Uint8Array][] {
  const { selected, confirmed, ids } = clustering;
  const within = (signs: Int8Array): Float32Array =>
    findings.maps.correlation_mean.map((value, voxel) => (signs[voxel] ? value : 0));
  // Signs are 16-bit because some neuroimaging tools cannot read signed bytes.
  const maps: Record<string, VoxelArray> = {
    ...findings.maps,
    selected: Int16Array.from(selected),
    confirmed: Int16Array.from(confirmed),
    clusters: ids,
    mask: new Uint8Array(ids.length).fill(1),
    ...(thresholded ? { correlation_selected: within(selected), correlation_confirmed: within(confirmed) } : {}),
  };
  const write = mapWriter(findings.mask, grid);
  return [...Object.entries(maps).flatMap(([name, map]) => write(name, map)), ...meshFiles(findings.mask)];
}

/** The tables that programs read. Without an atlas, those of regions and parcels have no rows. */
export function tableFiles({ clusters, parcels, record }: Findings): [string, string][] {
  const levels = record.design.compareGroups?.levels;
  return [
    ['clusters.csv', clustersCsv(clusters, levels)],
    ['regions.csv', regionsCsv(clusters, levels)],
    ['peaks.csv', peaksCsv(clusters, levels)],
    ['parcels.csv', parcelsCsv(parcels, levels)],
  ];
}
