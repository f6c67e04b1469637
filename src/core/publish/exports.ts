// Every exported file, by its path. The window and the command line both come here.
import { strToU8, zipSync, type Zippable } from 'fflate';
import { sentences } from '../../contract/common/wording';
import type { Grid } from '../../contract/study/space';
import { FIGURE_FORMATS, JOURNALS, type FigureFormat, type FileSet } from '../../contract/tools/export';
import { drawer, figuresOf, type Draw } from './figures/figures';
import type { Figure, Scene } from './figures/scene';
import { mapFiles, tableFiles, type Files } from './files/run-files';
import type { PublishingAssets } from './formats/assets';
import { documentHtml } from './formats/html';
import { tablesLatex } from './formats/latex';
import { measurer, scenePdf } from './formats/pdf';
import { documentPdf } from './formats/pdf-document';
import { rasterise } from './formats/raster';
import { sceneSvg } from './formats/svg';
import { tableCsv, tablesXlsx } from './formats/table-files';
import { encodeTiff } from './formats/tiff';
import { documentWord, WORD_DPI } from './formats/word';
import { numberedTables, paperOf, type Paper } from './paper/paper';
import { conventions, type Publication } from './publication';
import { manuscriptOf, parts, reportOf, supplementTables, tableParts } from './report';
import { labelled, withNote } from './tables/paper-table';

const EVERY_FORMAT = Object.keys(FIGURE_FORMATS) as FigureFormat[];
/** Only plain text gains from being packed again. Figures and the HTML report are mostly encoded pictures and fonts. */
const WORTH_PACKING = /\.(csv|txt|tex)$/;

export interface ExportOrder {
  publication: Publication;
  set: FileSet;
  /** The first image's own, on which the maps are written. */
  grid: Grid | undefined;
  /** Those of the follow-ups, which the full set takes in as they are. */
  followUpFiles: Files;
}

export function reportHtml(publication: Publication, assets: PublishingAssets): string {
  return documentHtml(reportOf(publication, paperOf(publication), drawer(publication, measurer(assets))), assets);
}

function captionsText(
  captions: { name: string; caption: string; notes?: string }[],
  { findings }: Publication,
): string {
  const each = captions.map(({ name, caption, notes }) => `${name}\n${sentences(caption, notes)}\n`);
  return [...each, `For all of them\n${conventions(findings)}\n`].join('\n');
}

/** The folder of tables. */
export async function tableFolder(publication: Publication, paper: Paper, assets: PublishingAssets): Promise<Files> {
  const files: Files = new Map();
  const note = conventions(publication.findings);
  const further = supplementTables(publication);
  const all = [...further, ...paper.tables];
  for (const table of all) files.set(`tables/${table.name}.csv`, tableCsv(table));
  files.set('tables/captions.txt', captionsText(all, publication));
  files.set('tables/tables.xlsx', await tablesXlsx(all.map((table) => withNote(table, note))));
  const printed = [...paper.tables, ...further.filter(({ rows }) => rows.length > 0)];
  const numbered = tableParts(printed.map((table, at) => labelled(table, `Table ${at + 1}`)));
  files.set('tables/tables.docx', await documentWord([...parts('paragraph', note), ...numbered], assets));
  return files.set('tables/tables.tex', tablesLatex(printed, note));
}

class Export {
  readonly files: Files = new Map();
  private readonly draw: Draw;
  private readonly paper: Paper;
  /** Those that are sharp enough for Word, and not needlessly so. */
  private readonly pngs = new Map<Scene, Uint8Array>();

  constructor(
    private readonly publication: Publication,
    private readonly assets: PublishingAssets,
  ) {
    this.draw = drawer(publication, measurer(assets));
    this.paper = paperOf(publication);
  }

  private async addFigure(figure: Figure, folder: string, formats: FigureFormat[]): Promise<void> {
    const { assets, files } = this;
    const { style } = this.publication;
    const [scene, path] = [this.draw(figure, style), folder + figure.name];
    if (formats.includes('svg')) files.set(`${path}.svg`, sceneSvg(scene, figure.caption, assets).text);
    if (formats.includes('pdf')) files.set(`${path}.pdf`, await scenePdf(scene, figure.title, assets));
    if (!formats.includes('png') && !formats.includes('tif')) return;
    const { png, picture } = await rasterise(scene, style.dpi, assets);
    if (style.dpi >= WORD_DPI && style.dpi <= 2 * WORD_DPI) this.pngs.set(scene, png);
    if (formats.includes('png')) files.set(`${path}.png`, png);
    if (formats.includes('tif')) files.set(`${path}.tif`, encodeTiff(picture, style.dpi));
  }

  async addPaper(formats: FigureFormat[]): Promise<void> {
    const { assets, files, paper, publication } = this;
    await this.addFigure(paper.figure, '', formats);
    for (const [at, table] of numberedTables(paper).entries())
      files.set(`table-${at + 1}.docx`, await documentWord(tableParts([table]), assets));
    files.set('results-and-methods.docx', await documentWord(manuscriptOf(publication, paper), assets));
    files.set('report.pdf', await documentPdf(reportOf(publication, paper, this.draw), assets));
  }

  async addFigures(advance: (share: number) => void): Promise<void> {
    const figures = figuresOf(this.publication);
    for (const figure of figures) {
      await this.addFigure(figure, 'figures/', EVERY_FORMAT);
      advance(1 / figures.length);
    }
    this.files.set('figures/captions.txt', captionsText([this.paper.figure, ...figures], this.publication));
  }

  async addTables(): Promise<void> {
    const { assets, paper, publication } = this;
    for (const [path, content] of [
      ...tableFiles(publication.findings),
      ...(await tableFolder(publication, paper, assets)),
    ])
      this.files.set(path, content);
  }

  async addReports(): Promise<void> {
    const report = reportOf(this.publication, this.paper, this.draw);
    this.files.set('report.html', documentHtml(report, this.assets));
    this.files.set('report.docx', await documentWord(report, this.assets, this.pngs));
  }

  addBundle(grid: Grid | undefined): void {
    const { findings } = this.publication;
    const bundle: Zippable = {};
    for (const [path, content] of this.files)
      bundle[path] = [
        typeof content === 'string' ? strToU8(content) : content,
        { level: WORTH_PACKING.test(path) ? 6 : 0 },
      ];
    for (const [path, bytes] of mapFiles({ findings, clustering: findings }, grid, true))
      bundle[path] = path.endsWith('.gz') ? [this.assets.gzip(bytes), { level: 0 }] : [bytes, { level: 1 }];
    this.files.set('everything.zip', zipSync(bundle));
  }
}

/** `advance` is told each share of the work as it is done. Nothing here names a subject, a file or a user. */
export async function exportFiles(
  { publication, set, grid, followUpFiles }: ExportOrder,
  assets: PublishingAssets,
  advance: (share: number) => void,
): Promise<Files> {
  const made = new Export(publication, assets);
  advance(0.05);
  await made.addPaper(set === 'short' ? [JOURNALS[publication.style.journal].format] : EVERY_FORMAT);
  if (set === 'short') return made.files;
  advance(0.25);
  await made.addFigures((share) => advance(0.45 * share));
  await made.addTables();
  await made.addReports();
  advance(0.15);
  for (const [path, content] of followUpFiles) made.files.set(path, content);
  made.addBundle(grid);
  return made.files;
}
