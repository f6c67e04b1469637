// The comparison with other methods and the refits under other priors. Both follow the run's own clusters.
import { capitalised, counted } from '../../../contract/common/wording';
import type { Comparison, ComparisonView } from '../../../contract/follow-ups/comparison';
import type { Robustness } from '../../../contract/follow-ups/robustness';
import { wordsOf } from '../../analysis/resolve';
import type { Findings } from '../../findings/findings';
import { counterpartHeadings, counterpartRows, describeRefitted, summariseRobustness } from '../../robustness/describe';
import { ownThresholds, type Publication } from '../publication';
import { table, type PaperTable } from './paper-table';
import { column, decimal, text, whole } from './table-columns';

function methodsTable(findings: Findings, { comparison: { methods }, words }: ComparisonView): PaperTable {
  const { places, signs } = words;
  return table(findings, methods, {
    name: 'other-methods',
    title: 'Other methods',
    lead: `The ${places} that each method reports`,
    legend: [
      `Shared ${places} and Dice's coefficient are with the first row.`,
      ...ownThresholds(findings),
      ...methods.map(({ method }) => `${words.methods[method].label}: ${words.methods[method].control}`),
    ],
    printed: [
      column('Method', ({ method }) => text(words.methods[method].label), true),
      column(capitalised(signs.positive), ({ positive }) => whole(positive)),
      column(capitalised(signs.negative), ({ negative }) => whole(negative)),
      column('Shared', ({ shared }) => whole(shared)),
      column('Dice', ({ dice }) => decimal(dice ?? undefined)),
    ],
  });
}

function sharesTable(findings: Findings, { comparison: { methods, clusters }, words }: ComparisonView): PaperTable {
  type Row = Comparison['clusters'][number];
  const shareOf = ({ shares }: Row, method: string): number | undefined => (shares as Record<string, number>)[method];
  const others = methods.filter(({ method }) => clusters.some((row) => shareOf(row, method) !== undefined));
  const shown = clusters.filter(({ confirmed }) => confirmed || findings.permutations === 0);
  return table<Row>(findings, shown, {
    name: 'clusters-by-method',
    title: 'Clusters by other methods',
    lead: 'The percentage of each cluster that other methods report with the same sign',
    legend: ownThresholds(findings),
    printed: [
      column('Cluster', ({ cluster }) => whole(cluster)),
      ...(findings.atlas === null ? [] : [column<Row>('Region', ({ name, region }) => text(name ?? region), true)]),
      ...others.map(({ method }) =>
        column<Row>(words.methods[method].label, (row) => decimal(100 * (shareOf(row, method) ?? 0), 0, 1)),
      ),
    ],
  });
}

function priorsTable(findings: Findings, robustness: Robustness): PaperTable {
  const words = wordsOf(findings.record);
  const rows = robustness.clusters
    .filter(({ confirmed }) => confirmed !== false)
    .flatMap((cluster) => counterpartRows(robustness, cluster, words).map((cells) => ({ id: cluster.id, cells })));
  type Row = (typeof rows)[number];
  return table<Row>(findings, rows, {
    name: 'other-priors',
    title: 'Other priors',
    lead: `Each cluster in the run and in ${counted(robustness.refits.length, 'refit')} under other priors or another seed`,
    legend: [summariseRobustness(robustness), describeRefitted(robustness), ...ownThresholds(findings)],
    printed: [
      column('Cluster', ({ id }) => whole(id)),
      ...['Fit', ...counterpartHeadings(words)].map((title, at) =>
        column<Row>(title, ({ cells }) => text(cells[at]), at === 0),
      ),
    ],
  });
}

export function followUpTables({ findings, comparison, robustness }: Publication): PaperTable[] {
  return [
    ...(comparison ? [methodsTable(findings, comparison), sharesTable(findings, comparison)] : []),
    ...(robustness ? [priorsTable(findings, robustness)] : []),
  ];
}
