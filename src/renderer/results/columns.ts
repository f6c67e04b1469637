// The columns of the Results screen's tables.
import { scaleLabel } from '../../contract/analysis/scales';
import { describeInterval, describeP, fixed, percent, sentences } from '../../contract/common/wording';
import type { Triple } from '../../contract/study/space';
import { questionOf, wordsOf } from '../../core/analysis/resolve';
import { clusterCautions, unitOf } from '../../core/findings/cautions';
import type { SignedSet } from '../../core/findings/clusters';
import type { Findings, FoundCluster, FoundParcel } from '../../core/findings/findings';
import { type WithGroups } from '../../core/findings/group-estimates';
import { peakTitle, type Peak } from '../../core/findings/peaks';
import { regionTitle } from '../../core/findings/region-titles';
import { HIDDEN_BY, type TestSet } from '../../core/findings/test-sets';

export interface Column<Row> {
  name: string;
  help: string;
  /** Stands under the table, where the name alone says too little. */
  legend?: string;
  kind: 'plain' | 'phrase' | 'name' | 'number' | 'picture';
  text: (row: Row) => string;
  order: (row: Row) => number | string;
}

function textColumn<Row>(name: string, help: string, text: (row: Row) => string): Column<Row> {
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

function position<Row>({ record }: Findings, name: string, help: string, pointOf: (row: Row) => Triple): Column<Row> {
  const { describePoint } = wordsOf(record);
  const text = (row: Row): string => describePoint(pointOf(row));
  return { name, help: `${help}; sorts from left to right`, kind: 'number', text, order: (row) => pointOf(row)[0] };
}

function interval<Row extends FoundCluster | FoundParcel>({ record }: Findings, remark: string): Column<Row> {
  return {
    name: '95% CI',
    help: `The confidence interval of the ${wordsOf(record).sample}, from a jackknife over ${unitOf(record).many}. ${remark}`,
    kind: 'number',
    text: ({ evidence }) => (evidence ? describeInterval(evidence.interval) : '–'),
    order: ({ evidence }) => evidence?.interval.lower ?? 0,
  };
}

/** A heading longer than this would push the last column out of sight. */
const MOST_HEADING_LETTERS = 16;

/** The plain correlation, or the two that are compared and then their difference. */
function estimates<Row extends WithGroups & { sampleCorrelation: number }>(
  { record }: Findings,
  help: string,
): Column<Row>[] {
  const { compared, words } = questionOf(record.design);
  const fits = compared.every(({ where, isUniform }) => isUniform ?? `r ${where}`.length <= MOST_HEADING_LETTERS);
  return [
    ...compared.flatMap(({ where, isUniform }, group) => {
      const column = amount<Row>(`r ${where}`, help, (row) => row.groupCorrelations?.[group] ?? 0);
      const name = `r${'₁₂'[group]}`;
      return isUniform ? [] : fits ? column : { ...column, name, legend: `${name}\u00a0is r ${where}.` };
    }),
    amount(words.sampleTitle, words.subtraction || help, (row) => row.sampleCorrelation),
  ];
}

const meanHelp = ({ record }: Findings): string => `Mean of the plain correlation at each ${wordsOf(record).place}`;

const present = <Row>(...columns: (Column<Row> | false)[]): Column<Row>[] =>
  columns.filter((column) => column !== false);

function placeColumns<Row extends SignedSet>(findings: Findings): Column<Row>[] {
  return [
    findings.atlas !== null
      ? textColumn('Region', 'The region that holds most of it, or else its main regions', ({ name }) => name)
      : position(findings, 'Centre', 'Mean coordinate in mm', ({ center }) => center),
    amount(
      // "Grayordinates" would push the last column out of sight.
      findings.record.study.surface ? 'Size' : 'Voxels',
      `Size in ${wordsOf(findings.record).places}`,
      ({ voxels }) => voxels,
      (count) => count.toLocaleString('en-US'),
    ),
  ];
}

const P_COLUMN: Column<SignedSet> = {
  ...amount('p (FWE)', 'Corrected for family-wise error; at most 0.05 confirms', ({ pFwe }) => pFwe ?? 1),
  text: ({ pFwe }) => describeP(pFwe),
};

export function clusterColumns(findings: Findings): Column<FoundCluster>[] {
  const roomy = questionOf(findings.record.design).compared.filter(({ isUniform }) => !isUniform).length < 2;
  const isDoubted = (cluster: FoundCluster): boolean =>
    cluster.confirmed && clusterCautions(findings, [cluster]).length > 0;
  return present<FoundCluster>(
    {
      ...amount('No.', 'Confirmed clusters first, then by size', ({ id }) => id),
      kind: 'plain',
      text: (cluster) => `${cluster.id}${cluster.finerOnly ? '†' : ''}${isDoubted(cluster) ? '‡' : ''}`,
      legend: sentences(
        findings.clusters.some(({ finerOnly }) => finerOnly) && '†\u00a0Only a finer scale confirms it.',
        findings.clusters.some(isDoubted) && '‡\u00a0It has a warning.',
      ),
    },
    ...placeColumns<FoundCluster>(findings),
    ...estimates<FoundCluster>(findings, meanHelp(findings)),
    roomy && interval(findings, 'It is optimistic, since the cluster was chosen from the same data.'),
    P_COLUMN,
  );
}

export function hiddenSetColumns(findings: Findings): Column<TestSet>[] {
  const why = ({ hiddenBy }: TestSet): string => (hiddenBy ? HIDDEN_BY[hiddenBy] : '');
  return [
    { ...amount('Set', 'Its number in sets.csv', ({ id }) => id, String), kind: 'plain' },
    ...placeColumns<TestSet>(findings),
    amount(wordsOf(findings.record).sampleTitle, meanHelp(findings), (set) => set.sampleCorrelation),
    P_COLUMN,
    { ...textColumn('Scale', 'Where the test found it', scaleLabel), kind: 'phrase' },
    { ...textColumn('Why no cluster', 'What keeps a cluster from being drawn here', why), kind: 'phrase' },
  ];
}

export function peakColumns(findings: Findings): Column<Peak>[] {
  const { atlas, hasBrodmannAreas } = findings;
  return present<Peak>(
    { ...amount('Cluster', 'The cluster that holds it', ({ cluster }) => cluster, String), kind: 'plain' },
    atlas !== null && textColumn('Region', 'The atlas region at the peak, or the nearest within 6 mm', peakTitle),
    hasBrodmannAreas &&
      amount(
        'BA',
        'Brodmann area, approximately',
        ({ brodmannArea }) => brodmannArea ?? 0,
        (area) => String(area || ''),
      ),
    position(findings, 'Position', 'In mm', ({ point }) => point),
    ...estimates<Peak>(findings, 'The plain correlation; a peak overstates it'),
  );
}

export function parcelColumns(findings: Findings): Column<FoundParcel>[] {
  const confirmed = ({ confirmedShares: shares }: FoundParcel): string =>
    [shares?.positive && `${percent(shares.positive)} +`, shares?.negative && `${percent(shares.negative)} −`]
      .filter(Boolean)
      .join(', ');
  const roomy = questionOf(findings.record.design).compared.length < 2;
  const bounds = interval<FoundParcel>(findings, 'It is not corrected for the number of regions.');
  return present<FoundParcel>(
    textColumn('Region', 'Every atlas region in the mask', ({ region }) => regionTitle(region)),
    findings.permutations > 0 &&
      roomy &&
      !findings.whole && {
        name: 'Confirmed',
        help: 'The share of it that is confirmed, with each sign',
        kind: 'number',
        text: confirmed,
        order: ({ confirmedShares: shares }) => (shares ? shares.positive + shares.negative : 0),
      },
    ...estimates<FoundParcel>(findings, meanHelp(findings)),
    roomy && bounds,
    findings.parcels.some(({ test }) => test) && {
      ...amount<FoundParcel>(
        'p (FWE)',
        'Corrected for multiple comparisons over the regions of interest (ROIs), or else over all regions',
        ({ test }) => test?.pFwe ?? 2,
      ),
      text: ({ test }) => (typeof test?.pFwe === 'number' ? describeP(test.pFwe) : '–'),
    },
    {
      ...bounds,
      name: 'Plot',
      help: `${wordsOf(findings.record).sampleTitle} and its interval; the line is zero`,
      kind: 'picture',
    },
  );
}
