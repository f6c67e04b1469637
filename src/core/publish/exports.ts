// Every exported file, by its path. The window and the command line both come here.
import { strToU8, zipSync, type Zippable } from 'fflate';
import type { Grid } from '../../contract/study/space';
import type { ExportItem, ExportPreview } from '../../contract/tools/export';
import { questionOf } from '../analysis/resolve';
import type { Findings } from '../findings/findings';
import { drawer, drawFigure, figuresOf } from './figures/figures';
import type { Scene } from './figures/scene';
import { mapFiles, tableFiles, type Files } from './files/run-files';
import type { PublishingAssets } from './formats/assets';
import { documentHtml, tableHtml } from './formats/html';
import { tablesLatex } from './formats/latex';
import { measurer, scenePdf } from './formats/pdf';
import { documentPdf } from './formats/pdf-document';
import { rasterise } from './formats/raster';
import { sceneSvg } from './formats/svg';
import { tableCsv, tablesXlsx, tableWithTabs } from './formats/table-files';
import { encodeTiff } from './formats/tiff';
import { documentWord, WORD_DPI } from './formats/word';
import { methodsOf } from './methods/methods';
import { referencesOf } from './methods/references';
import type { Publication } from './publication';
import { reportOf, tableParts } from './report';
import { tablesOf } from './tables/tables';

const PREVIEW_PIXELS = 1400;
/** Latin, Greek, Cyrillic and common signs, which the embedded font draws. */
const BEYOND_THE_FONT = /[^\u0020-\u052f\u1e00-\u2265]/u;
/** Only plain text gains from being packed again. Figures and the HTML report are mostly encoded pictures and fonts. */
const WORTH_PACKING = /\.(csv|txt|tex)$/;

export function reportHtml(publication: Publication, assets: PublishingAssets): string {
  return documentHtml(reportOf(publication, drawer(measurer(assets))), assets);
}

/** What the user should know about an export of this publication. */
export function exportNotes({ record: { design }, parcels }: Findings): string[] {
  const names = [
    ...design.modalityNames,
    ...design.covariates,
    ...questionOf(design).compared.map(({ name }) => name),
    ...parcels.map(({ region }) => region),
  ];
  const exotic = names.find((name) => BEYOND_THE_FONT.test(name));
  return exotic === undefined
    ? []
    : [`The font of figures and PDFs lacks some letters of "${exotic}". Word, Excel and HTML text shows them.`];
}

/** `advance` is told each share of the work as it is done. Nothing here names a subject, a file or a user. */
export async function exportFiles(
  publication: Publication,
  grid: Grid | undefined,
  assets: PublishingAssets,
  advance: (share: number) => void,
): Promise<Files> {
  const { style, findings } = publication;
  const files: Files = new Map(tableFiles(findings));
  const draw = drawer(measurer(assets));
  const pngs = new Map<Scene, Uint8Array>();
  const figures = figuresOf(publication);
  for (const figure of figures) {
    const scene = draw(figure, style);
    const { png, picture } = await rasterise(scene, style.dpi, assets);
    if (style.dpi >= WORD_DPI && style.dpi <= 2 * WORD_DPI) pngs.set(scene, png);
    const path = `figures/${figure.name}`;
    files
      .set(`${path}.svg`, sceneSvg(scene, figure.caption, assets).text)
      .set(`${path}.pdf`, await scenePdf(scene, figure.title, assets));
    files.set(`${path}.png`, png).set(`${path}.tif`, encodeTiff(picture, style.dpi));
    advance(0.6 / figures.length);
  }
  files.set('figures/captions.txt', figures.map(({ name, caption }) => `${name}\n${caption}\n`).join('\n'));

  const tables = tablesOf(findings);
  for (const table of tables) files.set(`tables/${table.name}.csv`, tableCsv(table));
  files.set('tables/captions.txt', tables.map(({ name, caption }) => `${name}\n${caption}\n`).join('\n'));
  files.set('tables/tables.tex', tablesLatex(tables)).set('tables/tables.xlsx', await tablesXlsx(tables));
  files.set('tables/tables.docx', await documentWord(tableParts(tables), assets));

  const report = reportOf(publication, draw);
  files.set('report.html', documentHtml(report, assets)).set('report.pdf', await documentPdf(report, assets));
  advance(0.15);
  files.set('report.docx', await documentWord(report, assets, pngs));
  advance(0.15);

  const bundle: Zippable = {};
  for (const [path, content] of files)
    bundle[path] = [
      typeof content === 'string' ? strToU8(content) : content,
      { level: WORTH_PACKING.test(path) ? 6 : 0 },
    ];
  for (const [path, bytes] of mapFiles({ findings, clustering: findings }, grid, true))
    bundle[path] = path.endsWith('.gz') ? [assets.gzip(bytes), { level: 0 }] : [bytes, { level: 1 }];
  return files.set('everything.zip', zipSync(bundle));
}

export async function previewItem(
  publication: Publication,
  name: string | null,
  assets: PublishingAssets,
): Promise<ExportPreview> {
  const [figures, tables] = [figuresOf(publication), tablesOf(publication.findings)];
  const items: ExportItem[] = [
    ...figures.map((figure) => ({ kind: 'figure', name: figure.name, title: figure.title }) as const),
    ...tables.map((table) => ({ kind: 'table', name: `table ${table.name}`, title: table.title }) as const),
    { kind: 'methods', name: 'methods', title: 'Methods text' },
  ];
  const shown = items.find((item) => item.name === name) ?? items[0];
  const index = items.indexOf(shown);
  const preview = { items, shown, png: null, cells: [], notes: exportNotes(publication.findings) };
  if (shown.kind === 'methods')
    return { ...preview, text: [...methodsOf(publication.findings), ...referencesOf(publication)] };
  if (shown.kind === 'table') {
    const { caption, columns, rows } = tables[index - figures.length];
    return {
      ...preview,
      text: [caption],
      cells: [columns.map(({ title }) => title), ...rows.map((row) => row.map(({ text }) => text))],
    };
  }
  const scene = drawFigure(figures[index], publication.style, measurer(assets));
  return {
    ...preview,
    text: [figures[index].caption],
    png: (await rasterise(scene, (72 * PREVIEW_PIXELS) / scene.width, assets)).png,
  };
}

/** Word pastes the HTML as a table; other programs take the tab-separated text. */
export function clipboardTable(findings: Findings, name: string): { html: string; text: string } | null {
  const table = tablesOf(findings).find((each) => `table ${each.name}` === name);
  return table ? { html: tableHtml(table).text, text: tableWithTabs(table) } : null;
}
