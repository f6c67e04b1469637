import { counted } from '../../../contract/common/wording';
import { analysisOf, questionOf, wordsOf } from '../../analysis/resolve';
import { carriersOf, unitOf } from '../../findings/cautions';
import type { RegionShare } from '../../findings/clusters';
import {
  shownClusters,
  shownKind,
  sortedParcels,
  type Findings,
  type FoundCluster,
  type FoundParcel,
} from '../../findings/findings';
import { peakTitle, type Peak } from '../../findings/peaks';
import { HIDDEN_BY, hiddenSets } from '../../findings/test-sets';
import { clamp } from '../../numeric/arrays';
import { scaleLegend } from '../statements';
import { table, type Layout, type PaperTable } from './paper-table';
import * as COLUMN from './table-columns';
import { column, decimal, text, whole, type Column } from './table-columns';

/** A table lists one peak per this many mm³ of a cluster, within the bounds. */
const PEAKS = { volume: 8000, least: 3, most: 20 };

function meansLegend({ record }: Findings): string {
  const { definition, places } = wordsOf(record);
  return `${definition}, as a mean over the ${places}.`;
}

function when<Item>(condition: boolean, ...items: Item[]): Item[] {
  return condition ? items : [];
}

function clusterColumns(
  findings: Findings,
  clusters: FoundCluster[],
): Pick<Layout<FoundCluster>, 'legend' | 'printed' | 'sheet' | 'csv'> {
  const { NAME, VOXELS, VOLUME, CENTRE, MODEL_R, SPREAD, PIP, SAMPLE_R, INTERVAL, BOUNDS, P, SCALE } = COLUMN;
  const resampled = clusters.some(({ evidence }) => evidence);
  const scaled = clusters.some(({ scale }) => scale);
  const { surface, voxelCount } = findings.record.study;
  const sizes = [...when(surface !== undefined, COLUMN.AREA), ...when(surface?.vertices !== voxelCount, VOLUME)];
  const place = [...when(findings.atlas !== null, NAME), VOXELS, ...sizes, CENTRE];
  const description = column<FoundCluster>('Description', ({ name }) => text(name), true);
  const interval = `The interval of the ${wordsOf(findings.record).sample} is from resampling ${unitOf(findings.record).many}; it is optimistic, since the clusters were chosen from the same data.`;
  const plain = [SAMPLE_R, ...when(resampled, INTERVAL), P, ...when(scaled, SCALE)];
  return {
    legend: [meansLegend(findings), ...when(resampled, interval), ...when(scaled, scaleLegend(findings.record))],
    printed: [...place, ...plain],
    sheet: [...place, MODEL_R, PIP, ...plain],
    csv: [
      ...place,
      MODEL_R,
      SPREAD,
      PIP,
      SAMPLE_R,
      P,
      description,
      ...BOUNDS,
      SCALE,
      ...COLUMN.groupColumns(questionOf(findings.record.design)).csv,
      COLUMN.FINER_ONLY,
    ],
  };
}

function clusterTable(
  findings: Findings,
  clusters: FoundCluster[],
  first: Column<FoundCluster>[],
  heading: Pick<Layout<FoundCluster>, 'name' | 'title' | 'lead' | 'isLong'>,
): PaperTable {
  const { legend, printed, sheet = [], csv = [] } = clusterColumns(findings, clusters);
  return table(findings, clusters, {
    ...heading,
    legend,
    printed: [...first, ...printed],
    sheet: [...first, ...sheet],
    csv: [...first, ...csv],
  });
}

function peakTable(findings: Findings, shown: FoundCluster[]): PaperTable {
  const listed = shown.flatMap(({ peaks, volume }) =>
    peaks.slice(0, clamp(Math.round(volume / PEAKS.volume), PEAKS.least, PEAKS.most)),
  );
  const region = column<Peak>('Region', (peak) => ({ ...text(peakTitle(peak)), code: peak.region }), true);
  const total = shown.reduce((count, { peaks }) => count + peaks.length, 0);
  const first: Column<Peak>[] = [
    column('Cluster', ({ cluster }) => whole(cluster)),
    ...when(findings.atlas !== null, region),
    ...when(
      findings.hasBrodmannAreas,
      column<Peak>('BA', ({ brodmannArea }) => whole(brodmannArea)),
    ),
    column('Position', ({ point }, words) => text(words.describePoint(point))),
  ];
  const plain = [COLUMN.SAMPLE_R, ...COLUMN.groupColumns(questionOf(findings.record.design)).printed];
  return table<Peak>(findings, listed, {
    name: 'peaks',
    title: 'Peaks',
    lead: `Local maxima of the ${wordsOf(findings.record).sample} in each ${shownKind(findings)} cluster, at least ${findings.rule.peakDistance} mm apart`,
    legend: [
      ...when(listed.length < total, `These are the strongest ${listed.length} of ${total}; peaks.csv has them all.`),
      `A peak is the best of many ${wordsOf(findings.record).places}, so its value overstates what a new study would find.`,
      ...when(findings.hasBrodmannAreas, "BA is the Brodmann area in MRIcron's map, which is approximate."),
    ],
    printed: [...first, ...plain],
    sheet: [
      ...first,
      column(
        ({ columnTitles }) => columnTitles.model,
        ({ modelCorrelation }) => decimal(modelCorrelation),
      ),
      ...plain,
    ],
  });
}

function influenceTable(findings: Findings, clusters: FoundCluster[]): PaperTable {
  const { one, many } = unitOf(findings.record);
  const { sample } = wordsOf(findings.record);
  const carriers = (cluster: FoundCluster): string =>
    ['', `one ${one}`, `two ${many}`][carriersOf(cluster)?.count ?? 0];
  return table(findings, clusters, {
    name: 'influence',
    title: `Influence of single ${many}`,
    lead: `Each ${shownKind(findings)} cluster's ${sample} without the ${one} that moves it furthest, and without the two that do most to strengthen it`,
    legend: [`A cluster is carried by those ${many} if it loses more than half of its ${sample}, and more than 0.1.`],
    printed: [
      COLUMN.NUMBER,
      ...when(findings.atlas !== null, COLUMN.NAME),
      COLUMN.SAMPLE_R,
      column('Without one', ({ evidence }) => decimal(evidence?.influence?.furthest.correlation)),
      column('Without two', ({ evidence }) => decimal(evidence?.influence?.weakest[1].correlation)),
      column('Carried by', (cluster) => text(carriers(cluster) || 'no one'), true),
    ],
  });
}

function groupTable(findings: Findings, shown: FoundCluster[]): PaperTable {
  const { NUMBER, NAME, SAMPLE_R, INTERVAL, BOUNDS, P } = COLUMN;
  const words = wordsOf(findings.record);
  const { printed, csv } = COLUMN.groupColumns(questionOf(findings.record.design));
  const first = [NUMBER, ...when(findings.atlas !== null, NAME), COLUMN.signColumn(words)];
  return table<FoundCluster>(findings, shown, {
    name: 'groups',
    title: `The correlation ${words.comparedWhere}`,
    lead: `For each ${shownKind(findings)} cluster, the mean sample correlation ${words.comparedWhere}, and the ${words.sample}`,
    legend: [
      `The 95% intervals are from resampling ${unitOf(findings.record).many}; they are optimistic, since the clusters were chosen from the same data.`,
    ],
    printed: [...first, ...printed, SAMPLE_R, INTERVAL, P],
    csv: [...first, ...csv, SAMPLE_R, ...BOUNDS, P],
  });
}

function parcelTable(findings: Findings): PaperTable {
  const { sample, places, shortDirection } = wordsOf(findings.record);
  const own = COLUMN.groupColumns(questionOf(findings.record.design));
  const { REGION, VOXELS, SAMPLE_R, INTERVAL, BOUNDS } = COLUMN;
  const resampled = findings.parcels.some(({ evidence }) => evidence);
  const shares = (['positive', 'negative'] as const).map((sign) =>
    column<FoundParcel>(`Confirmed ${shortDirection[sign]} (%)`, (parcel) =>
      decimal(100 * (parcel.confirmedShares?.[sign] ?? 0), 0, 2),
    ),
  );
  const first = [REGION, VOXELS, ...when(findings.permutations > 0, ...shares), SAMPLE_R];
  const interval = `The intervals are from resampling ${unitOf(findings.record).many}. The regions were not chosen by the data; the intervals are not corrected for their number.`;
  const tested = findings.parcels.some(({ test }) => test);
  const covered = findings.parcels.filter(({ test }) => typeof test?.pFwe === 'number').length;
  const correction = `The corrected p holds the family-wise error rate over ${covered < findings.parcels.length ? `the ${counted(covered, 'region')} of interest` : 'all regions'}.`;
  return table(findings, sortedParcels(findings), {
    name: 'parcels',
    title: 'Atlas regions',
    lead: `Every atlas region in the mask, sorted by the mean ${sample} of its ${places}`,
    legend: [...when(resampled, interval), ...when(tested, correction)],
    printed: [
      REGION,
      VOXELS,
      ...own.printed,
      SAMPLE_R,
      ...when(resampled, INTERVAL),
      ...(tested ? COLUMN.REGION_PS : when(findings.permutations > 0, ...shares)),
    ],
    sheet: [...first, ...when(resampled, INTERVAL), ...own.printed, ...when(tested, ...COLUMN.REGION_PS)],
    csv: [...first, ...BOUNDS, ...own.csv, ...when(tested, ...COLUMN.REGION_PS)],
    isLong: true,
  });
}

function regionTable(findings: Findings, shown: FoundCluster[]): PaperTable {
  const { NUMBER, REGION, VOXELS, CENTRE, MODEL_R, SPREAD, PIP, SAMPLE_R } = COLUMN;
  const parts = shown.flatMap(({ id, sign, regions }) => regions.map((part) => ({ ...part, id, sign })));
  const share = column<RegionShare>('Share (%)', (part) => decimal(100 * part.share, 1, 2));
  const first = [NUMBER, COLUMN.signColumn(wordsOf(findings.record)), REGION, VOXELS, share, CENTRE];
  return table(findings, parts, {
    name: 'regions',
    title: 'Clusters by region',
    lead: `The part of each ${shownKind(findings)} cluster in each atlas region`,
    legend: [meansLegend(findings)],
    printed: [...first, SAMPLE_R],
    sheet: [...first, MODEL_R, PIP, SAMPLE_R],
    csv: [...first, MODEL_R, SPREAD, PIP, SAMPLE_R],
    isLong: true,
  });
}

function hiddenSetTable(findings: Findings): PaperTable {
  const { NAME, VOXELS, CENTRE, SAMPLE_R, P, SCALE } = COLUMN;
  const hidden = hiddenSets(findings);
  const scaled = hidden.some(({ scale }) => scale);
  return table<(typeof hidden)[number]>(findings, hidden, {
    name: 'outside-clusters',
    title: 'Confirmed outside the clusters',
    lead: 'Areas that the test confirms and in which no cluster is drawn',
    legend: [
      'Their outlines are those of the test, which blurs, so they may be wider than their source.',
      meansLegend(findings),
      ...when(scaled, scaleLegend(findings.record)),
    ],
    printed: [
      column('Set', ({ id }) => whole(id)),
      COLUMN.signColumn(wordsOf(findings.record)),
      ...when(findings.atlas !== null, NAME),
      ...[VOXELS, CENTRE, SAMPLE_R, P],
      ...when(scaled, SCALE),
      column('Why no cluster', ({ hiddenBy }) => text(HIDDEN_BY[hiddenBy]), true),
    ],
  });
}

/** Those of the supplement: positive and negative clusters apart, their peaks and influence, then the long tables. */
export function tablesOf(findings: Findings): PaperTable[] {
  const shown = shownClusters(findings);
  const [first, second] = findings.record.design.modalityNames;
  const { question, words } = analysisOf(findings.record);
  const tables = (['positive', 'negative'] as const).map((sign) =>
    clusterTable(
      findings,
      shown.filter((cluster) => cluster.sign === sign),
      [COLUMN.NUMBER],
      {
        name: `clusters-${sign}`,
        title: `Clusters ${words.ofSign[sign]}`,
        lead: `The ${shownKind(findings)} clusters in which the correlation of ${first} and ${second} is ${words.direction[sign]}`,
      },
    ),
  );
  const resampled = shown.filter(({ evidence }) => evidence);
  const others = findings.clusters.filter((cluster) => !shown.includes(cluster));
  if (hiddenSets(findings).length > 0) tables.push(hiddenSetTable(findings));
  if (shown.length > 0 && question.compared.length > 0) tables.push(groupTable(findings, shown));
  if (shown.length > 0) tables.push(peakTable(findings, shown));
  if (resampled.length > 0) tables.push(influenceTable(findings, resampled));
  if (findings.parcels.length > 0) tables.push(parcelTable(findings));
  if (shown.length > 0 && findings.atlas !== null) tables.push(regionTable(findings, shown));
  if (others.length > 0) {
    tables.push(
      clusterTable(findings, others, [COLUMN.NUMBER, COLUMN.signColumn(words)], {
        name: 'not-confirmed',
        title: 'Clusters not confirmed',
        lead: 'Clusters that the model selected but the test did not confirm, which may be chance',
        isLong: true,
      }),
    );
  }
  return tables;
}
