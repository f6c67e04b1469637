import type { Problem } from '../../contract/common/problem';
import { journalStyle } from '../../contract/tools/export';
import { rerunAdvice, RERUNS, rerunsFor } from '../analysis/reruns';
import { wordsOf } from '../analysis/resolve';
import { convergenceText } from '../findings/diagnostics';
import { summaryOf } from '../findings/summary';
import { figuresOf, type Draw } from './figures/figures';
import type { Scene } from './figures/scene';
import { LEFT_TO_THE_AUTHOR, methodsOf } from './methods/methods';
import { referencesOf } from './methods/references';
import type { Publication } from './publication';
import { readingNotes } from './statements';
import type { PaperTable } from './tables/paper-table';
import { tablesOf } from './tables/tables';

type TextKind = 'title' | 'heading' | 'lead' | 'paragraph' | 'warning' | 'item';

/** A document as a list of parts, which each format sets in its own way. A topic leads its text, in bold. */
export type Part =
  | { kind: TextKind; text: string; topic?: string }
  | { kind: 'figure'; scene: Scene; caption: string }
  | { kind: 'table'; table: PaperTable };

/** A report shows this many of the figures that repeat for each few clusters or regions. */
const MOST_SHEETS = 2;
/** In mm. A journal's figures of about the page's width serve the report as they are. */
const PAGE_WIDTHS = { least: 170, most: 190 };

/** Without its file, and without the subjects that it names. */
function shareable({ cause, anonymous }: Problem): string {
  return anonymous ?? cause;
}

function parts(kind: TextKind, ...texts: string[]): Part[] {
  return texts.map((text) => ({ kind, text }));
}

export function tableParts(tables: PaperTable[]): Part[] {
  return tables.map((table, index) => ({
    kind: 'table',
    table: { ...table, caption: `Table ${index + 1}. ${table.caption}` },
  }));
}

function figureParts(publication: Publication, draw: Draw): Part[] {
  const { width, slices } = publication.style;
  const fits = width >= PAGE_WIDTHS.least && width <= PAGE_WIDTHS.most;
  const style = { ...(fits ? publication.style : journalStyle('custom')), slices, captions: false };
  const all = figuresOf({ ...publication, style });
  const family = (name: string): string => name.replace(/-[\d-]+$/, '');
  const figures = all.filter(
    ({ name }, index) =>
      all.slice(0, index).filter((earlier) => family(earlier.name) === family(name)).length < MOST_SHEETS,
  );
  return [
    ...figures.map((figure, index): Part => ({
      kind: 'figure',
      scene: draw(figure, style),
      caption: `Figure ${index + 1}. ${figure.caption}`,
    })),
    ...(figures.length < all.length
      ? parts('paragraph', 'The sheets for the other clusters and regions are among the exported figures.')
      : []),
  ];
}

/** It names no subject and no file. */
export function reportOf(publication: Publication, draw: Draw): Part[] {
  const { findings } = publication;
  const { record } = findings;
  const { design, checks, diagnostics } = record;
  const { headline, points, cautions } = summaryOf(findings);
  const warnings = [
    ...cautions,
    ...rerunsFor(record).map((name) => `${RERUNS[name].fault} ${rerunAdvice(name)}`),
    ...checks
      .filter(({ severity }) => severity === 'warning')
      .map((warning) => `${shareable(warning)} ${warning.remedy ?? ''}`),
  ];
  const [overview, ...figures] = figureParts(publication, draw);
  const tables = tablesOf(findings);
  const numbered = tableParts(tables);
  const long = numbered.filter((_, index) => tables[index].isLong);
  return [
    {
      kind: 'title',
      text: `Correlation of ${design.modalityNames[0]} and ${design.modalityNames[1]}${wordsOf(record).titleEnd}`,
    },
    { kind: 'lead', text: headline },
    ...points.map((point): Part => ({ kind: 'paragraph', ...point })),
    ...parts('warning', ...warnings.map((warning) => `Warning: ${warning}`)),
    overview,
    ...parts('heading', 'Tables'),
    ...parts('paragraph', ...(findings.clusters.length + findings.sets.length > 0 ? readingNotes(record) : [])),
    ...numbered.filter((part) => !long.includes(part)),
    ...(figures.length > 0 ? [...parts('heading', 'Figures'), ...figures] : []),
    ...parts('heading', 'Methods'),
    ...parts('paragraph', ...methodsOf(findings), LEFT_TO_THE_AUTHOR),
    ...parts('heading', 'Checks and diagnostics'),
    ...parts(
      'item',
      ...checks.filter(({ severity }) => severity === 'note').map(shareable),
      convergenceText(diagnostics),
    ),
    ...parts('heading', 'References'),
    ...parts('item', ...referencesOf(publication)),
    ...(long.length > 0 ? [...parts('heading', 'Further tables'), ...long] : []),
  ];
}
