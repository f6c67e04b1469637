import type { Grid } from '../imaging/grid';
import { encodeNifti } from '../formats/nifti/write';
import { unmask, type VoxelArray } from '../imaging/volume';
import { clustersCsv, regionsCsv } from './csv';
import type { Publication } from './publication';

/** Contents by relative path. */
export type Files = Map<string, Uint8Array | string>;

/** The NIfTI maps, not yet compressed. `thresholded` adds the correlation within selected and confirmed voxels. */
export function mapFiles(
  { findings, clustering }: Pick<Publication, 'findings' | 'clustering'>,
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
  return Object.entries(maps).map(([name, map]) => [
    `maps/${name}.nii.gz`,
    encodeNifti(unmask(findings.mask, map, grid)),
  ]);
}

/** A run folder's tables and traces. */
export function tableFiles({ clustering: { clusters }, traces }: Publication): Files {
  return new Map([
    ['clusters.csv', clustersCsv(clusters)],
    ['regions.csv', regionsCsv(clusters)],
    ['traces.json', JSON.stringify(traces)],
  ]);
}

/** A run folder's files, except run.json and the report. */
export function runFiles(publication: Publication, grid: Grid): Files {
  return new Map([...mapFiles(publication, grid, false), ...tableFiles(publication)]);
}
