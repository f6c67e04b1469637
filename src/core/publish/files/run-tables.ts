// The findings as CSV files for programs to read. Regions keep the atlas's codes, and released columns their places.
import { decimalsOfExtent } from '../../../contract/common/wording';
import { questionOf } from '../../analysis/resolve';
import type { Cluster, SignedSet, VoxelSetSummary } from '../../findings/clusters';
import type { Findings, FoundCluster, FoundParcel } from '../../findings/findings';
import type { WithGroups } from '../../findings/group-estimates';
import { overallOf } from '../../findings/overall';
import type { TestSet } from '../../findings/test-sets';
import { toCsv, type Cell } from '../../formats/csv';

const SUMMARY_COLUMNS =
  'voxels volume_mm3 center_x center_y center_z peak_x peak_y peak_z mean_correlation sd_correlation pip sample_correlation p_fwe confirmed';
const INTERVAL_COLUMNS = 'sample_correlation_lower sample_correlation_upper';

const GROUP_COLUMNS = ['first', 'second'].map((group) => [
  `${group}_group`,
  ...['', '_lower', '_upper'].map((end) => `sample_correlation_${group}${end}`),
]);

/** The levels at which the question compares two correlations, if it does. */
type Levels = string[];

function groupCells({ groupCorrelations, evidence }: WithGroups, levels: string[]): Cell[] {
  return levels.flatMap((level, group) => {
    const interval = evidence?.groupIntervals?.[group];
    return [level, ...rounded(4, groupCorrelations?.[group], interval?.lower, interval?.upper)];
  });
}

/** Columns that follow all others, because they came after those of areas and groups. */
interface Further<Set> {
  columns: string;
  cells: (set: Set) => Cell[];
}

const SAMPLE_PEAK: Further<VoxelSetSummary> = {
  columns: 'sample_peak_x sample_peak_y sample_peak_z',
  cells: ({ peak }) => rounded(2, ...peak),
};
const FINER_ONLY: Further<SignedSet> = { columns: 'finer_scale_only', cells: ({ finerOnly }) => [finerOnly] };

const REGION_TEST: Further<FoundParcel> = { columns: 'p p_fwe', cells: ({ test }) => rounded(6, test?.p, test?.pFwe) };

/** `sets` has the set of each row. Their areas on a mesh, and then each compared group, follow the other columns. */
function csv<Set extends WithGroups & { area?: number }>(
  columns: string,
  rows: Cell[][],
  sets: Set[],
  levels: Levels,
  further: Further<Set>[] = [],
): string {
  const hasArea = sets.some(({ area }) => area);
  return toCsv(
    [
      ...columns.split(' '),
      ...(hasArea ? ['area_mm2'] : []),
      ...GROUP_COLUMNS.slice(0, levels.length).flat(),
      ...further.flatMap((more) => more.columns.split(' ')),
    ],
    rows.map((row, at) => [
      ...row,
      ...(hasArea ? [roundedExtent(sets[at].area)] : []),
      ...groupCells(sets[at], levels),
      ...further.flatMap(({ cells }) => cells(sets[at])),
    ]),
  );
}

function rounded(decimals: number, ...values: (number | null | undefined)[]): Cell[] {
  return values.map((value) => (typeof value === 'number' ? Number(value.toFixed(decimals)) + 0 : null));
}

/** Two decimals, or more where those would lose an area or volume that is very small. */
function roundedExtent(extent: number | undefined): Cell {
  return rounded(Math.max(2, decimalsOfExtent(extent ?? 0)), extent)[0];
}

function summaryCells(summary: VoxelSetSummary, { pFwe, confirmed }: Cluster): Cell[] {
  const { voxels, volume, center, modelPeak, meanCorrelation, sdCorrelation, pip, sampleCorrelation } = summary;
  return [
    voxels,
    roundedExtent(volume),
    ...rounded(2, ...center, ...modelPeak),
    ...rounded(4, meanCorrelation, sdCorrelation, pip, sampleCorrelation),
    ...rounded(6, pFwe),
    confirmed,
  ];
}

/** `later` adds the columns that came with method version 3. */
export function clustersCsv(clusters: FoundCluster[], levels: Levels = [], later = true): string {
  return csv(
    `cluster sign region ${SUMMARY_COLUMNS} description ${INTERVAL_COLUMNS} sample_correlation_without_one scale`,
    clusters.map((cluster) => {
      const { id, sign, region, name, evidence, scale } = cluster;
      return [
        ...[id, sign, region, ...summaryCells(cluster, cluster), name],
        ...rounded(4, evidence?.interval.lower, evidence?.interval.upper, evidence?.influence?.furthest.correlation),
        scale,
      ];
    }),
    clusters,
    levels,
    later ? [SAMPLE_PEAK, FINER_ONLY] : [],
  );
}

export function regionsCsv(clusters: Cluster[], levels: Levels = [], later = true): string {
  return csv(
    `cluster sign region share ${SUMMARY_COLUMNS}`,
    clusters.flatMap((cluster) =>
      cluster.regions.map((part) => [
        ...[cluster.id, cluster.sign, part.region],
        ...rounded(4, part.share),
        ...summaryCells(part, cluster),
      ]),
    ),
    clusters.flatMap(({ regions }) => regions),
    levels,
    later ? [SAMPLE_PEAK] : [],
  );
}

export function peaksCsv(clusters: FoundCluster[], levels: Levels = []): string {
  return csv(
    'cluster peak sign region brodmann_area x y z model_correlation sample_correlation pip confirmed nearest_region',
    clusters.flatMap(({ id, sign, confirmed, peaks }) =>
      peaks.map(({ rank, region, nearestRegion, brodmannArea, point, modelCorrelation, sampleCorrelation, pip }) => [
        ...[id, rank, sign, region, brodmannArea],
        ...rounded(2, ...point),
        ...rounded(4, modelCorrelation, sampleCorrelation, pip),
        confirmed,
        nearestRegion,
      ]),
    ),
    clusters.flatMap(({ peaks }) => peaks),
    levels,
  );
}

export function parcelsCsv(parcels: FoundParcel[], levels: Levels = [], later = true): string {
  return csv(
    `label region voxels volume_mm3 center_x center_y center_z share_confirmed_positive share_confirmed_negative sample_correlation ${INTERVAL_COLUMNS}`,
    parcels.map(({ label, region, voxels, volume, center, confirmedShares: shares, sampleCorrelation, evidence }) => [
      ...[label, region, voxels],
      roundedExtent(volume),
      ...rounded(2, ...center),
      ...rounded(4, shares?.positive, shares?.negative),
      ...rounded(4, sampleCorrelation, evidence?.interval.lower, evidence?.interval.upper),
    ]),
    parcels,
    levels,
    later ? [REGION_TEST] : [],
  );
}

export function setsCsv(sets: TestSet[], levels: Levels = []): string {
  return csv(
    'set sign region description voxels volume_mm3 center_x center_y center_z peak_x peak_y peak_z scale finer_scale_only sample_correlation p_fwe clusters share_in_clusters hidden_by',
    sets.map((set) => [
      ...[set.id, set.sign, set.region, set.name, set.voxels],
      roundedExtent(set.volume),
      ...rounded(2, ...set.center, ...set.peak),
      ...[set.scale, set.finerOnly, ...rounded(4, set.sampleCorrelation), ...rounded(6, set.pFwe)],
      ...[set.clusters.join(' '), ...rounded(4, set.shareInClusters), set.hiddenBy],
    ]),
    sets,
    levels,
  );
}

/** Null for a run that did not assess the whole mask. */
export function overallCsv(findings: Findings): string | null {
  const [overall, { whole }] = [overallOf(findings), findings];
  if (!overall || !whole) return null;
  const { estimate, lower, upper, p, isLevel } = overall;
  const levels = isLevel ? [] : questionOf(findings.record.design).compared.map(({ level }) => level);
  const row = [...rounded(4, estimate, lower, upper), ...rounded(6, p), whole.members.length];
  return csv<WithGroups>('estimate lower upper p voxels', [row], [whole], levels);
}
