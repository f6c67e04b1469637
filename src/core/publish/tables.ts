import { describeP, describePoint, fixed } from '../../contract/wording';
import type { Cluster, VoxelSetSummary } from '../findings/clusters';
import { conventions, shownClusters, shownKind, type Publication } from './publication';

/** As it is printed, and as a spreadsheet holds it. */
export interface TableCell {
  text: string;
  value: string | number | null;
}

export interface PaperTable {
  name: string;
  title: string;
  caption: string;
  columns: { title: string; isText: boolean }[];
  rows: TableCell[][];
}

type Column<Row> = [title: string, cell: (row: Row) => TableCell];
type Part = VoxelSetSummary & { cluster: Cluster; region: string; share: number };

const TEXT_COLUMNS = ['Region', 'Sign'];
const text = (value: string): TableCell => ({ text: value, value });
const whole = (value: number): TableCell => ({
  text: Math.round(value).toLocaleString('en-US'),
  value: Math.round(value),
});
const decimal = (value: number): TableCell => ({ text: fixed(value, 2), value: Number(value.toFixed(4)) + 0 });

const NUMBER: Column<Part> = ['Cluster', ({ cluster }) => whole(cluster.id)];
const SIGN: Column<Part> = ['Sign', ({ cluster }) => text(cluster.sign)];
const REGION: Column<Part> = ['Region', ({ region }) => text(region)];
const VOXELS: Column<Part> = ['Voxels', ({ voxels }) => whole(voxels)];
const MEASURES: Column<Part>[] = [
  ['Centre', ({ center }) => text(describePoint(center))],
  ['Mean r', ({ meanCorrelation }) => decimal(meanCorrelation)],
  ['SD', ({ sdCorrelation }) => decimal(sdCorrelation)],
  ['PIP', ({ pip }) => decimal(pip)],
  ['Sample r', ({ sampleCorrelation }) => decimal(sampleCorrelation)],
];
const P: Column<Part> = [
  'Corrected p',
  ({ cluster: { pFwe } }) => ({ text: describeP(pFwe), value: pFwe === null ? null : Number(pFwe.toFixed(6)) }),
];

const LEGEND =
  'Mean r and SD are over the voxels, of the model correlation, which the threshold and the prior bias; PIP and sample r are means over the voxels.';

/** Positive and negative clusters apart, then their regions, then those that were not confirmed. */
export function tablesOf(publication: Publication): PaperTable[] {
  const shown = shownClusters(publication);
  const kind = shownKind(publication);
  const [first, second] = publication.record.design.modalityNames;
  const table = (name: string, title: string, lead: string, columns: Column<Part>[], parts: Part[]): PaperTable => ({
    name,
    title,
    caption: `${lead}${parts.length === 0 ? ': there are none.' : `. ${LEGEND}`} ${conventions(publication)}`,
    columns: columns.map(([heading]) => ({ title: heading, isText: TEXT_COLUMNS.includes(heading) })),
    rows: parts.map((part) => columns.map(([, cell]) => cell(part))),
  });
  const wholeClusters = (clusters: Cluster[]): Part[] => clusters.map((cluster) => ({ ...cluster, cluster, share: 1 }));
  const main: Column<Part>[] = [
    ...(publication.atlas === null ? [] : [REGION]),
    VOXELS,
    ['mm³', ({ volume }) => whole(volume)],
    ...MEASURES,
    P,
  ];

  const tables = (['positive', 'negative'] as const).map((sign) =>
    table(
      `clusters-${sign}`,
      `Clusters of ${sign} correlation`,
      `The ${kind} clusters of ${sign} correlation between ${first} and ${second}`,
      [NUMBER, ...main],
      wholeClusters(shown.filter((cluster) => cluster.sign === sign)),
    ),
  );
  const regions = shown.flatMap((cluster) => cluster.regions.map((region) => ({ ...region, cluster })));
  if (regions.length > 0) {
    const share: Column<Part> = [
      'Share (%)',
      (part) => ({ text: fixed(100 * part.share, 1), value: Number((100 * part.share).toFixed(2)) }),
    ];
    tables.push(
      table(
        'regions',
        'Clusters by region',
        `The part of each ${kind} cluster in each atlas region`,
        [NUMBER, SIGN, REGION, VOXELS, share, ...MEASURES],
        regions,
      ),
    );
  }
  const others = publication.clustering.clusters.filter((cluster) => !shown.includes(cluster));
  if (others.length > 0) {
    const lead = 'Clusters that the model selected but the permutation test did not confirm, which may be chance';
    tables.push(table('not-confirmed', 'Clusters not confirmed', lead, [NUMBER, SIGN, ...main], wholeClusters(others)));
  }
  return tables;
}
