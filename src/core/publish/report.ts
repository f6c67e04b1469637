// The report: the paper's parts first, and then its supplement.
import type { Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import { journalStyle } from '../../contract/tools/export';
import { rerunAdvice, RERUNS, rerunsFor } from '../analysis/reruns';
import { convergenceText } from '../findings/diagnostics';
import { shownClusters, type Findings } from '../findings/findings';
import { summaryOf } from '../findings/summary';
import { sum } from '../numeric/arrays';
import { figuresOf, type Draw } from './figures/figures';
import type { Scene } from './figures/scene';
import { leftToTheAuthor, methodsOf } from './methods/methods';
import { referencesOf } from './methods/references';
import { numberedTables, type Paper } from './paper/paper';
import { paperTitle, type Publication } from './publication';
import { readingNotes } from './statements';
import { followUpTables } from './tables/follow-up-tables';
import { labelled, type PaperTable } from './tables/paper-table';
import { tablesOf } from './tables/tables';

/** A section begins a new page. */
type TextKind = 'title' | 'section' | 'heading' | 'lead' | 'paragraph' | 'warning' | 'item';

/** A document as a list of parts, which each format sets in its own way. A topic leads its text, in bold. */
export type Part =
  | { kind: TextKind; text: string; topic?: string }
  | { kind: 'figure'; scene: Scene; caption: string }
  | { kind: 'table'; table: PaperTable };

/** A report shows this many of the figures that repeat for each few clusters or regions. */
const MOST_SHEETS = 2;
/** In mm. A journal's figures of about the page's width serve the supplement as they are. */
const PAGE_WIDTHS = { least: 170, most: 190 };
const BEFORE_SUBMITTING = 'Before you submit';

/** Without its file, and without the subjects that it names. */
function shareable({ cause, anonymous }: Problem): string {
  return anonymous ?? cause;
}

export function parts(kind: TextKind, ...texts: string[]): Part[] {
  return texts.map((text) => ({ kind, text }));
}

export function tableParts(tables: PaperTable[]): Part[] {
  return tables.map((table) => ({ kind: 'table', table }));
}

function headed(heading: string, content: Part[]): Part[] {
  return content.length > 0 ? [...parts('heading', heading), ...content] : [];
}

export function supplementTables(publication: Publication): PaperTable[] {
  return [...tablesOf(publication.findings), ...followUpTables(publication)];
}

/** Whether it says nothing that another table of the report does not. */
function repeats({ name }: PaperTable, findings: Findings): boolean {
  const covered = sum(shownClusters(findings).map(({ voxels }) => voxels)) / findings.mask.voxels.length;
  // Where the clusters fill the mask, their parts are the atlas regions over again.
  return name === 'clusters-positive' || name === 'clusters-negative' || (name === 'regions' && covered > 0.5);
}

function figureParts(publication: Publication, draw: Draw): Part[] {
  const { width, fontSize } = journalStyle('custom');
  const fits = publication.style.width >= PAGE_WIDTHS.least && publication.style.width <= PAGE_WIDTHS.most;
  const style = { ...publication.style, ...(!fits && { width, fontSize }), captions: false };
  const all = figuresOf({ ...publication, style }).filter(({ isEmpty }) => !isEmpty);
  const family = (name: string): string => name.replace(/-[\d-]+$/, '');
  const figures = all.filter(
    ({ name }, index) =>
      all.slice(0, index).filter((earlier) => family(earlier.name) === family(name)).length < MOST_SHEETS,
  );
  return [
    ...figures.map((figure, index): Part => ({
      kind: 'figure',
      scene: draw(figure, style),
      caption: `Figure S${index + 1}. ${figure.caption}`,
    })),
    ...(figures.length < all.length
      ? parts('paragraph', 'The sheets for the other clusters and regions are among the figures of the full export.')
      : []),
  ];
}

function warningsOf({ record }: Findings, cautions: string[]): string[] {
  return [
    ...cautions,
    ...rerunsFor(record).map((name) => `${RERUNS[name].fault} ${rerunAdvice(name)}`),
    ...record.checks
      .filter(({ severity }) => severity === 'warning')
      .map((warning) => `${shareable(warning)} ${warning.remedy ?? ''}`),
  ];
}

function supplementOf(publication: Publication, draw: Draw): Part[] {
  const { findings } = publication;
  const { checks, diagnostics } = findings.record;
  const { headline, points } = summaryOf(findings);
  const tables = supplementTables(publication).filter((table) => table.rows.length > 0 && !repeats(table, findings));
  const inOrder = [...tables.filter(({ isLong }) => !isLong), ...tables.filter(({ isLong }) => isLong)];
  const notes = checks.filter(({ severity }) => severity === 'note').map(shareable);
  return [
    ...parts('section', 'Supplement'),
    ...parts('lead', headline),
    ...points.map((point): Part => ({ kind: 'paragraph', ...point })),
    ...parts(
      'paragraph',
      ...(findings.clusters.length + findings.sets.length > 0 ? readingNotes(findings.record) : []),
    ),
    ...headed('Supplementary methods', parts('paragraph', ...methodsOf(findings))),
    ...headed('Checks and diagnostics', parts('item', ...notes, convergenceText(diagnostics))),
    ...headed('References', parts('item', ...referencesOf(publication))),
    ...headed('Supplementary figures', figureParts(publication, draw)),
    ...headed('Supplementary tables', tableParts(inOrder.map((table, at) => labelled(table, `Table S${at + 1}`)))),
  ];
}

/** It names no subject and no file. */
export function reportOf(publication: Publication, paper: Paper, draw: Draw): Part[] {
  const { findings, style } = publication;
  const warnings = warningsOf(findings, summaryOf(findings).cautions);
  const scene = draw(paper.figure, { ...style, captions: false });
  return [
    ...parts('title', paperTitle(findings)),
    ...(warnings.length > 0
      ? parts('warning', `This run has ${counted(warnings.length, 'warning')}: see "${BEFORE_SUBMITTING}".`)
      : []),
    ...headed('Results', parts('paragraph', paper.results)),
    { kind: 'figure', scene, caption: `Figure 1. ${paper.figure.caption}` },
    ...tableParts(numberedTables(paper)),
    ...headed('Methods', parts('paragraph', paper.methods)),
    ...headed(BEFORE_SUBMITTING, [
      ...parts('warning', ...warnings.map((warning) => `Warning: ${warning}`)),
      ...parts('paragraph', leftToTheAuthor(publication)),
    ]),
    ...supplementOf(publication, draw),
  ];
}

/** The paper's text alone, to be edited. */
export function manuscriptOf(publication: Publication, { figure, results, methods }: Paper): Part[] {
  return [
    ...parts('title', paperTitle(publication.findings)),
    ...headed('Results', parts('paragraph', results)),
    ...headed('Methods', parts('paragraph', methods)),
    ...headed('Figure legend', [{ kind: 'paragraph', topic: 'Figure 1', text: figure.caption }]),
    ...headed('Supplementary methods', parts('paragraph', ...methodsOf(publication.findings))),
    ...headed('References', parts('item', ...referencesOf(publication))),
  ];
}
