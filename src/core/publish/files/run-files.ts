import type { Grid, VoxelArray } from '../../../contract/study/space';
import { questionOf } from '../../analysis/resolve';
import type { Clustering, RunMaps } from '../../findings/clusters';
import { isEarlierMethod } from '../../findings/earlier-methods';
import type { Findings } from '../../findings/findings';
import { mapWriter, meshFiles } from './map-files';
import { clustersCsv, overallCsv, parcelsCsv, peaksCsv, regionsCsv, setsCsv } from './run-tables';

/** Contents by relative path. */
export type Files = Map<string, Uint8Array | string>;

/** The maps, and the meshes of any surface. `thresholded` adds the model and the sample correlation within selected and confirmed voxels. */
export function mapFiles(
  { findings, clustering }: { findings: RunMaps; clustering: Clustering },
  grid: Grid | undefined,
  thresholded: boolean,
): [string, Uint8Array][] {
  const { selected, confirmed, ids } = clustering;
  const within = (name: string, map: Float32Array): Record<string, Float32Array> => ({
    [`${name}_selected`]: map.map((value, voxel) => (selected[voxel] ? value : 0)),
    [`${name}_confirmed`]: map.map((value, voxel) => (confirmed[voxel] ? value : 0)),
  });
  // Signs are 16-bit because some neuroimaging tools cannot read signed bytes.
  const maps: Record<string, VoxelArray> = {
    ...findings.maps,
    selected: Int16Array.from(selected),
    confirmed: Int16Array.from(confirmed),
    clusters: ids,
    mask: new Uint8Array(ids.length).fill(1),
    ...(thresholded && within('correlation', findings.maps.correlation_mean)),
    ...(thresholded && within('sample_correlation', findings.maps.sample_correlation)),
  };
  const write = mapWriter(findings.mask, grid);
  return [...Object.entries(maps).flatMap(([name, map]) => write(name, map)), ...meshFiles(findings.mask)];
}

/** The tables that programs read. Without an atlas, those of regions and parcels have no rows. */
export function tableFiles(findings: Findings): [string, string][] {
  const { clusters, parcels, sets, record } = findings;
  const overall = overallCsv(findings);
  const levels = questionOf(record.design).compared.map(({ level }) => level);
  const later = !isEarlierMethod(record.settings);
  return [
    ['clusters.csv', clustersCsv(clusters, levels, later)],
    ['regions.csv', regionsCsv(clusters, levels, later)],
    ['peaks.csv', peaksCsv(clusters, levels)],
    ['parcels.csv', parcelsCsv(parcels, levels, later)],
    ['sets.csv', setsCsv(sets, levels)],
    ...(overall === null ? [] : [['overall.csv', overall] satisfies [string, string]]),
  ];
}
