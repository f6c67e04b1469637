// The table that answers a reviewer: a row for each reanalysis, and a column for the whole mask and for each cluster.
import { counted } from '../../../contract/common/wording';
import type { Reanalyses, Reanalysis } from '../../../contract/run/findings';
import { analysisOf } from '../../analysis/resolve';
import { adjustedColumns } from '../../design/covariates';
import { shownClusters, type Findings } from '../../findings/findings';
import { overallOf } from '../../findings/overall';
import { MOST_SITES } from '../../findings/reanalyses';
import { table, type PaperTable } from './paper-table';
import { column, decimal, text, whole, type TableCell } from './table-columns';

const PRINTED_CLUSTERS = 6;

interface Reanalysed extends Reanalyses {
  title: string;
  estimate: number;
  size: number;
}

interface Row {
  title: string;
  subjects: number | null;
  valueIn: (set: Reanalysed) => number | null;
}

function reanalysedSets(findings: Findings): Reanalysed[] {
  const { whole: mask } = findings;
  const sets = [
    ...(mask ? [{ ...mask, title: 'Whole mask', sampleCorrelation: overallOf(findings)?.estimate ?? 0 }] : []),
    ...shownClusters(findings).map((cluster) => ({ ...cluster, title: `Cluster ${cluster.id}` })),
  ];
  return sets.flatMap(({ title, evidence, members, sampleCorrelation: estimate }) =>
    evidence?.reanalyses ? { ...evidence.reanalyses, title, estimate, size: members.length } : [],
  );
}

function rowsOf({ record }: Findings, { variants, spreads }: Reanalysed): Row[] {
  const { subjectCount } = record.study;
  const titleOf = ({ kind, site = '', subjects }: Reanalysis): string =>
    ({
      outliers: `Without ${counted(subjectCount - subjects, 'flagged outlier')}`,
      ranks: 'By ranks (Spearman)',
      site: `Site ${site} alone`,
      'other-sites': `Without site ${site}`,
    })[kind];
  const ends = analysisOf(record).question.compared.slice(0, spreads.length);
  return [
    { title: 'As reported', subjects: subjectCount, valueIn: ({ estimate }) => estimate },
    ...variants.map((variant, at): Row => ({
      title: titleOf(variant),
      subjects: variant.subjects,
      valueIn: (set) => set.variants[at].estimate,
    })),
    ...record.design.modalityNames.flatMap((name, modality) =>
      ends.map(({ where }, end): Row => ({
        title: `SD of ${name} ${where}`,
        subjects: null,
        valueIn: (set) => set.spreads[end].sds[modality],
      })),
    ),
    ...ends.map(({ where }, end): Row => ({
      title: `Slope ${where}`,
      subjects: null,
      valueIn: (set) => set.spreads[end].slope,
    })),
  ];
}

function legendOf(findings: Findings, sets: Reanalysed[], unprinted: number): string[] {
  const { design, study } = findings.record;
  const { variants, spreads } = sets[0];
  const hasSites = variants.some(({ kind }) => kind === 'site');
  const sampled = sets.find(({ places, size }) => places < size);
  const { words } = analysisOf(findings.record);
  const [first, second] = design.modalityNames;
  return [
    variants.length > 1 && 'Each subset has its covariates fitted again; the clusters stay as they were found.',
    study.outliers.length === 0 && 'No subject was flagged as an outlier.',
    !hasSites && adjustedColumns(design).site !== null && `Sites are listed where there are 2 to ${MOST_SITES}.`,
    variants.some(({ estimate }) => estimate === null) && 'A dash marks a subset with too few subjects to tell.',
    spreads.length > 0 &&
      `SDs, and slopes of ${second} on ${first}, are in units of all subjects' SD. A wider spread alone raises r; a steeper slope shows a changed relation.`,
    overallOf(findings)?.isLevel && "The whole mask's column is its own mean r.",
    sampled &&
      `In large sets, each change is estimated from ${sampled.places.toLocaleString('en-US')} evenly spaced ${words.places}.`,
    unprinted > 0 && `The spreadsheet has ${counted(unprinted, 'more cluster')}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** Null until the images have been read for it, and where a run has neither a cluster nor an estimate for its mask. */
export function reviewerTable(findings: Findings): PaperTable | null {
  const sets = reanalysedSets(findings);
  if (sets.length === 0) return null;
  const cell = (value: number | null): TableCell => (value === null ? { text: '–', value } : decimal(value));
  const first = [
    column<Row>('Analysis', ({ title }) => text(title), true),
    column<Row>('n', ({ subjects }) => whole(subjects)),
  ];
  const all = sets.map((set) => column<Row>(set.title, ({ valueIn }) => cell(valueIn(set))));
  const printed = all.slice(0, PRINTED_CLUSTERS + Number(findings.whole !== null));
  return table(findings, rowsOf(findings, sets[0]), {
    name: 'sensitivity-analyses',
    title: 'Sensitivity analyses',
    lead: `The mean ${analysisOf(findings.record).words.sample} under other choices, without fitting the model again`,
    legend: legendOf(findings, sets, all.length - printed.length),
    printed: [...first, ...printed],
    sheet: [...first, ...all],
  });
}
