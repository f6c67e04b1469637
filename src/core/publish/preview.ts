// One item of an export at a time, for the window, and what the user should know about the whole.
import { listed } from '../../contract/common/wording';
import type { ExportItem, ExportPreview } from '../../contract/tools/export';
import { questionOf } from '../analysis/resolve';
import { drawer, figuresOf } from './figures/figures';
import { plottableClusters } from './figures/cluster-plots';
import type { Figure } from './figures/scene';
import { clusterRow, rowLabel } from './finding-rows';
import type { PublishingAssets } from './formats/assets';
import { tableHtml } from './formats/html';
import { measurer } from './formats/pdf';
import { rasterise } from './formats/raster';
import { tableWithTabs } from './formats/table-files';
import { methodsOf } from './methods/methods';
import { referencesOf } from './methods/references';
import { panelChoices } from './paper/figure-one';
import { paperOf, type Paper } from './paper/paper';
import { participantsTable } from './paper/participants-table';
import { conventions, type Publication } from './publication';
import { supplementTables } from './report';
import { withNote, type PaperTable } from './tables/paper-table';

const PREVIEW_PIXELS = 1400;

type Item = Omit<ExportItem, 'kind'> &
  ({ kind: 'figure'; figure: Figure } | { kind: 'table'; table: PaperTable } | { kind: 'text'; text: () => string[] });

function itemsOf(publication: Publication, paper: Paper): Item[] {
  const ofFigure = (figure: Figure, title: string): Item => ({ kind: 'figure', name: figure.name, title, figure });
  const ofTable = (table: PaperTable, label: string): Item => ({
    kind: 'table',
    name: `table ${table.name}`,
    title: `${label}: ${table.title}`,
    table,
  });
  const note = conventions(publication.findings);
  const fullMethods = (): string[] => [...methodsOf(publication.findings), ...referencesOf(publication)];
  return [
    ofFigure(paper.figure, paper.figure.title),
    ...paper.tables.map((table, at) => ofTable(table, `Table ${at + 1}`)),
    { kind: 'text', name: 'results', title: 'Results paragraph', text: () => [paper.results] },
    { kind: 'text', name: 'short methods', title: 'Methods paragraph', text: () => [paper.methods] },
    { kind: 'text', name: 'methods', title: 'Supplementary methods', text: fullMethods },
    ...figuresOf(publication).map((figure) => ofFigure(figure, `Supplementary figure: ${figure.title}`)),
    ...supplementTables(publication)
      .filter(({ rows }) => rows.length > 0)
      .map((table) => ofTable(withNote(table, note), 'Supplementary table')),
  ];
}

/** All the user's own words that an export prints. */
function ownNames({ findings }: Publication): string[] {
  const { design } = findings.record;
  const { columns, groups } = questionOf(design);
  const described = participantsTable(findings).rows.map(([{ value }]) =>
    String(value).replace(/, (n|mean) \(.*$/, ''),
  );
  const names = [
    ...[...design.modalityNames, design.covariateImageName, design.family, findings.atlas],
    ...[...columns, ...groups.map(({ level }) => level), ...described],
    ...findings.parcels.map(({ region }) => region),
  ];
  return [...new Set(names.filter((name) => typeof name === 'string'))];
}

export function exportNotes(publication: Publication, { fontFor }: PublishingAssets): string[] {
  const undrawn = ownNames(publication).filter((name) => Array.from(name).some((letter) => fontFor(letter) === null));
  const offered = panelChoices(publication).map(({ name }) => name);
  const lacking = publication.style.panels.filter((name) => !offered.includes(name));
  const quoted = (names: string[]): string =>
    listed(
      names.map((name) => `"${name}"`),
      Infinity,
    );
  return [
    undrawn.length > 0 &&
      `Figures and PDFs show boxes for some letters of ${quoted(undrawn)}, since no font that has them was found. Install one, such as Noto Sans CJK, or use other names. Word, Excel and HTML text keeps them.`,
    lacking.length > 0 && `Figure 1 cannot have ${quoted(lacking)} for these findings. It can have ${quoted(offered)}.`,
  ].filter((note) => typeof note === 'string');
}

export async function previewItem(
  publication: Publication,
  name: string | null,
  assets: PublishingAssets,
): Promise<ExportPreview> {
  const all = itemsOf(publication, paperOf(publication));
  const item = all.find((each) => each.name === name) ?? all[0];
  const items = all.map((each): ExportItem => ({ kind: each.kind, name: each.name, title: each.title }));
  const preview = {
    items,
    shown: items[all.indexOf(item)],
    png: null,
    heading: '',
    cells: [],
    panels: panelChoices(publication),
    plottable: plottableClusters(publication).map((cluster) => ({
      id: cluster.id,
      title: rowLabel(clusterRow(publication.findings, cluster)),
    })),
    notes: exportNotes(publication, assets),
  };
  if (item.kind === 'text') return { ...preview, text: item.text() };
  if (item.kind === 'table') {
    const { caption, notes, columns, rows } = item.table;
    const cells = [columns.map(({ title }) => title), ...rows.map((row) => row.map(({ text }) => text))];
    return { ...preview, heading: caption, text: [notes], cells };
  }
  const scene = drawer(publication, measurer(assets))(item.figure, publication.style);
  const { png } = await rasterise(scene, (72 * PREVIEW_PIXELS) / Math.max(scene.width, scene.height), assets);
  return { ...preview, text: [item.figure.caption], png };
}

/** Word pastes the HTML as a table; other programs take the tab-separated text. */
export function clipboardTable(publication: Publication, name: string): { html: string; text: string } | null {
  const item = itemsOf(publication, paperOf(publication)).find((each) => each.name === name);
  return item?.kind === 'table' ? { html: tableHtml(item.table).text, text: tableWithTabs(item.table) } : null;
}
