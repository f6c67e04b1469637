import type { Grid } from '../imaging/grid';
import { encodeNifti } from '../imaging/nifti-write';
import { unmask, type Volume, type VoxelArray } from '../imaging/volume';
import type { Conclusion } from '../inference/conclude';
import { clustersCsv, regionsCsv } from './csv';
import { reportHtml } from './report';

/** A run folder's files by relative path, except run.json. Maps are not yet compressed. */
export function runFiles(conclusion: Conclusion, outputGrid: Grid, template: Volume): Map<string, Uint8Array | string> {
  const { record, findings, clustering, traces } = conclusion;
  const { clusters, selected, confirmed, ids } = clustering;
  // Signs are 16-bit because some neuroimaging tools cannot read signed bytes.
  const maps: Record<string, VoxelArray> = {
    ...findings.maps,
    selected: Int16Array.from(selected),
    confirmed: Int16Array.from(confirmed),
    clusters: ids,
    mask: new Uint8Array(ids.length).fill(1),
  };
  return new Map<string, Uint8Array | string>([
    ...Object.entries(maps).map(
      ([name, map]) => [`maps/${name}.nii.gz`, encodeNifti(unmask(findings.mask, map, outputGrid))] as const,
    ),
    ['clusters.csv', clustersCsv(clusters)],
    ['regions.csv', regionsCsv(clusters)],
    ['traces.json', JSON.stringify(traces)],
    ['report.html', reportHtml({ record, findings, clusters, template })],
  ]);
}
