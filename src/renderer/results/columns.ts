// The columns of the Results screen's tables.
import { SCALES } from '../../contract/scales';
import type { Triple } from '../../contract/space';
import { describeInterval, describeP, describePoint, fixed, percent } from '../../contract/wording';
import { unitOf } from '../../core/findings/cautions';
import type { Findings, FoundCluster, FoundParcel } from '../../core/findings/findings';
import { peakTitle, type Peak } from '../../core/findings/peaks';
import { regionTitle } from '../../core/findings/region-titles';

export interface Column<Row> {
  name: string;
  help: string;
  kind: 'plain' | 'name' | 'number' | 'picture';
  text: (row: Row) => string;
  order: (row: Row) => number | string;
}

function words<Row>(name: string, help: string, text: (row: Row) => string): Column<Row> {
  return { name, help, kind: 'name', text, order: text };
}

function amount<Row>(
  name: string,
  help: string,
  order: (row: Row) => number,
  format = (value: number): string => fixed(value, 2),
): Column<Row> {
  return { name, help, kind: 'number', order, text: (row) => format(order(row)) };
}

function position<Row>(name: string, help: string, pointOf: (row: Row) => Triple): Column<Row> {
  const text = (row: Row): string => describePoint(pointOf(row));
  return { name, help: `${help}; sorts from left to right`, kind: 'number', text, order: (row) => pointOf(row)[0] };
}

function interval<Row extends FoundCluster | FoundParcel>({ record }: Findings, remark: string): Column<Row> {
  return {
    name: '95% interval',
    help: `Of sample r, from resampling ${unitOf(record).many}. ${remark}`,
    kind: 'number',
    text: ({ evidence }) => (evidence ? describeInterval(evidence.interval) : '–'),
    order: ({ evidence }) => evidence?.interval.lower ?? 0,
  };
}

const present = <Row>(...columns: (Column<Row> | false)[]): Column<Row>[] =>
  columns.filter((column) => column !== false);

export function clusterColumns(findings: Findings): Column<FoundCluster>[] {
  const scale = ({ scale: name }: FoundCluster): string => (name ? SCALES[name].label : '');
  return present<FoundCluster>(
    { ...amount('No.', 'Confirmed clusters first, then by size', ({ id }) => id, String), kind: 'plain' },
    findings.atlas !== null
      ? words('Region', 'The region that holds most of it, or else its main regions', ({ name }) => name)
      : position('Centre', 'Mean coordinate in mm', ({ center }) => center),
    amount(
      'Voxels',
      'Size',
      ({ voxels }) => voxels,
      (count) => count.toLocaleString('en-US'),
    ),
    amount('Sample r', 'Mean of the plain correlation at each voxel', (row) => row.sampleCorrelation),
    interval(findings, 'It is optimistic, since the cluster was chosen from the same data.'),
    {
      ...amount('Corr. p', 'Family-wise corrected p; at most 0.05 confirms a cluster', ({ pFwe }) => pFwe ?? 1),
      text: ({ pFwe }) => describeP(pFwe),
    },
    findings.clusters.some(scale) && { ...words('Scale', 'Where the test found it', scale), kind: 'plain' },
  );
}

export function peakColumns({ atlas, hasBrodmannAreas }: Findings): Column<Peak>[] {
  return present<Peak>(
    { ...amount('Cluster', 'The cluster that holds it', ({ cluster }) => cluster, String), kind: 'plain' },
    atlas !== null && words('Region', 'The atlas region at the peak, or the nearest within 6 mm', peakTitle),
    hasBrodmannAreas &&
      amount(
        'BA',
        'Brodmann area, approximately',
        ({ brodmannArea }) => brodmannArea ?? 0,
        (area) => String(area || ''),
      ),
    position('Position', 'In mm', ({ point }) => point),
    amount('Model r', 'The model correlation, which the threshold and the prior bias', (row) => row.modelCorrelation),
    amount('Sample r', 'The plain correlation; a peak overstates it', (row) => row.sampleCorrelation),
  );
}

export function parcelColumns(findings: Findings): Column<FoundParcel>[] {
  const confirmed = ({ confirmedShares: shares }: FoundParcel): string =>
    [shares?.positive && `${percent(shares.positive)} +`, shares?.negative && `${percent(shares.negative)} −`]
      .filter(Boolean)
      .join(', ');
  const bounds = interval<FoundParcel>(findings, 'It is not corrected for the number of regions.');
  return present<FoundParcel>(
    words('Region', 'Every atlas region in the mask', ({ region }) => regionTitle(region)),
    findings.permutations > 0 && {
      name: 'Confirmed',
      help: 'The share of its voxels that is confirmed, with each sign',
      kind: 'number',
      text: confirmed,
      order: ({ confirmedShares: shares }) => (shares ? shares.positive + shares.negative : 0),
    },
    amount('Sample r', 'Mean of the plain correlation at each voxel', (row) => row.sampleCorrelation),
    bounds,
    { ...bounds, name: 'Plot', help: 'Sample r and its interval; the line is zero', kind: 'picture' },
  );
}
