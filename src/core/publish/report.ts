import { journalStyle } from '../../contract/export';
import type { Problem } from '../../contract/problem';
import { drawFigure, figuresOf } from './figures/figures';
import type { Measure, Scene } from './figures/scene';
import { LEFT_TO_THE_AUTHOR, methodsOf, referencesOf } from './methods';
import type { Publication } from './publication';
import { headline, READING_NOTES } from './statements';
import { tablesOf, type PaperTable } from './tables';

/** A document as a list of parts, which each format sets in its own way. */
export type Part =
  | { kind: 'title' | 'heading' | 'lead' | 'paragraph' | 'warning' | 'item'; text: string }
  | { kind: 'figure'; scene: Scene; caption: string }
  | { kind: 'table'; table: PaperTable };

/** A report shows this many of the figures that repeat for each few clusters. */
const MOST_SHEETS = 2;

/** Without its file, and without the subjects that it names. */
function shareable({ cause, anonymous }: Problem): string {
  return anonymous ?? cause;
}

export function tableParts(tables: PaperTable[]): Part[] {
  return tables.map((table, index) => ({
    kind: 'table',
    table: { ...table, caption: `Table ${index + 1}. ${table.caption}` },
  }));
}

/** It names no subject and no file. */
export function reportOf(publication: Publication, measure: Measure): Part[] {
  const {
    record: { design, checks, diagnostics },
    clustering: { clusters },
    findings,
  } = publication;
  const parts = (kind: 'heading' | 'paragraph' | 'warning' | 'item', ...texts: string[]): Part[] =>
    texts.map((text) => ({ kind, text }));
  const all = figuresOf(publication);
  const family = (name: string): string => name.replace(/-[\d-]+$/, '');
  const figures = all.filter(
    ({ name }, index) =>
      all.slice(0, index).filter((earlier) => family(earlier.name) === family(name)).length < MOST_SHEETS,
  );
  const warnings = checks.filter(({ severity }) => severity === 'warning');
  return [
    { kind: 'title', text: `Correlation of ${design.modalityNames[0]} and ${design.modalityNames[1]}` },
    { kind: 'lead', text: headline(clusters, findings.permutations) },
    ...parts('warning', ...warnings.map((warning) => `Warning: ${shareable(warning)} ${warning.remedy ?? ''}`)),
    ...parts('paragraph', ...(clusters.length > 0 ? READING_NOTES : [])),
    ...parts('heading', 'Tables'),
    ...tableParts(tablesOf(publication)),
    ...parts('heading', 'Figures'),
    ...figures.map((figure, index): Part => ({
      kind: 'figure',
      scene: drawFigure(figure, journalStyle('custom'), measure),
      caption: `Figure ${index + 1}. ${figure.caption}`,
    })),
    ...parts(
      'paragraph',
      ...(figures.length < all.length
        ? ["The other clusters' planes and scatter plots are among the exported figures."]
        : []),
    ),
    ...parts('heading', 'Methods'),
    ...parts('paragraph', ...methodsOf(publication), LEFT_TO_THE_AUTHOR),
    ...parts('heading', 'Checks and diagnostics'),
    ...parts('item', ...checks.filter(({ severity }) => severity === 'note').map(shareable), diagnostics.summary),
    ...parts('heading', 'References'),
    ...parts('item', ...referencesOf(publication)),
  ];
}
