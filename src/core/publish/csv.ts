import Papa from 'papaparse';
import type { Cluster, VoxelSetSummary } from '../findings/clusters';

export type Cell = string | number | boolean | null;

/** Starts as a formula does, and is not just a signed number. */
const FORMULA = /^(?![-+][\d.,]+(e[-+]?\d+)?$)[-+=@\t\r]/i;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(columns: string[], rows: Cell[][], delimiter = ','): string {
  return `${Papa.unparse([columns, ...rows], { delimiter, newline: '\n', escapeFormulae: FORMULA })}\n`;
}

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

const SUMMARY_COLUMNS = [
  'voxels',
  'volume_mm3',
  'center_x',
  'center_y',
  'center_z',
  'peak_x',
  'peak_y',
  'peak_z',
  'mean_correlation',
  'sd_correlation',
  'pip',
  'sample_correlation',
  'p_fwe',
  'confirmed',
];

function summaryCells(summary: VoxelSetSummary, { pFwe, confirmed }: Cluster): Cell[] {
  const { voxels, volume, center, peak, meanCorrelation, sdCorrelation, pip, sampleCorrelation } = summary;
  return [
    voxels,
    ...[volume, ...center, ...peak].map((value) => rounded(value, 2)),
    ...[meanCorrelation, sdCorrelation, pip, sampleCorrelation].map((value) => rounded(value, 4)),
    pFwe === null ? null : rounded(pFwe, 6),
    confirmed,
  ];
}

export function clustersCsv(clusters: Cluster[]): string {
  const rows = clusters.map((cluster) => [cluster.id, cluster.sign, cluster.region, ...summaryCells(cluster, cluster)]);
  return toCsv(['cluster', 'sign', 'region', ...SUMMARY_COLUMNS], rows);
}

export function regionsCsv(clusters: Cluster[]): string {
  const rows = clusters.flatMap((cluster) =>
    cluster.regions.map((part) => [
      cluster.id,
      cluster.sign,
      part.region,
      rounded(part.share, 4),
      ...summaryCells(part, cluster),
    ]),
  );
  return toCsv(['cluster', 'sign', 'region', 'share', ...SUMMARY_COLUMNS], rows);
}
