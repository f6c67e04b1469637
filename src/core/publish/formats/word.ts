import {
  AlignmentType,
  BorderStyle,
  Document,
  HeadingLevel,
  ImageRun,
  Packer,
  Paragraph,
  Table,
  TableBorders,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
} from 'docx';
import { sum } from '../../numeric/arrays';
import type { Scene } from '../figures/scene';
import type { Part } from '../report';
import type { PaperTable } from '../tables/paper-table';
import type { PublishingAssets } from './assets';
import { printable } from './markup';
import { rasterise } from './raster';

/** In twentieths of a point: 20 mm margins, which leave 170 mm of A4. */
const MARGIN = 1134;
const WIDTH = 9638;
/** Word's font sizes are in half points. */
const SMALL = 16;
const RULE = { style: BorderStyle.SINGLE, size: 6, color: '000000' };
export const WORD_DPI = 220;

/** Figures that have been rasterised already. */
type Pngs = Map<Scene, Uint8Array>;

function caption(text: string, keepNext: boolean): Paragraph {
  return new Paragraph({
    keepNext,
    keepLines: true,
    spacing: { before: keepNext ? 240 : 60, after: 100 },
    children: [new TextRun({ text: printable(text), size: SMALL })],
  });
}

function wordTable({ columns, rows }: PaperTable): Table {
  const letters = columns.map(
    ({ title }, column) =>
      2.5 +
      Math.min(
        24,
        rows.reduce((most, row) => Math.max(most, row[column].text.length), title.length),
      ),
  );
  const widths = letters.map((count) => Math.floor((WIDTH * count) / sum(letters)));
  const row = (texts: string[], header: boolean): TableRow =>
    new TableRow({
      tableHeader: header || undefined,
      cantSplit: true,
      children: texts.map(
        (text, column) =>
          new TableCell({
            width: { size: widths[column], type: WidthType.DXA },
            borders: header ? { bottom: RULE } : undefined,
            children: [
              new Paragraph({
                alignment: columns[column].isText ? AlignmentType.LEFT : AlignmentType.RIGHT,
                keepNext: header,
                children: [new TextRun({ text: printable(text), bold: header, size: SMALL })],
              }),
            ],
          }),
      ),
    });
  return new Table({
    layout: TableLayoutType.FIXED,
    width: { size: WIDTH, type: WidthType.DXA },
    columnWidths: widths,
    margins: { top: 30, bottom: 30, left: 50, right: 50 },
    borders: { ...TableBorders.NONE, top: RULE, bottom: RULE },
    rows: [
      row(
        columns.map(({ title }) => title),
        true,
      ),
      ...rows.map((cells) =>
        row(
          cells.map(({ text }) => text),
          false,
        ),
      ),
    ],
  });
}

async function wordParts(part: Part, assets: PublishingAssets, pngs?: Pngs): Promise<(Paragraph | Table)[]> {
  if (part.kind === 'table')
    return [caption(part.table.caption, true), ...(part.table.rows.length > 0 ? [wordTable(part.table)] : [])];
  if (part.kind === 'figure') {
    const png = pngs?.get(part.scene) ?? (await rasterise(part.scene, WORD_DPI, assets)).png;
    const pixelsPerPoint = (96 / 72) * Math.min(WIDTH / 20 / part.scene.width, 620 / part.scene.height);
    const transformation = { width: part.scene.width * pixelsPerPoint, height: part.scene.height * pixelsPerPoint };
    const image = new ImageRun({
      type: 'png',
      data: png,
      transformation,
      altText: { name: 'Figure', description: printable(part.caption) },
    });
    return [
      new Paragraph({ keepNext: true, spacing: { before: 200 }, children: [image] }),
      caption(part.caption, false),
    ];
  }
  const text = printable(part.text);
  if (part.kind === 'title' || part.kind === 'heading') {
    return [
      new Paragraph({
        text,
        keepNext: true,
        heading: part.kind === 'title' ? HeadingLevel.HEADING_1 : HeadingLevel.HEADING_2,
        spacing: { before: 280, after: 100 },
      }),
    ];
  }
  const run = new TextRun({ text, bold: part.kind === 'warning', size: part.kind === 'lead' ? 24 : undefined });
  return [
    new Paragraph({
      bullet: part.kind === 'item' ? { level: 0 } : undefined,
      spacing: { after: 100 },
      children: part.topic === undefined ? [run] : [new TextRun({ text: `${part.topic}. `, bold: true }), run],
    }),
  ];
}

export async function documentWord(parts: Part[], assets: PublishingAssets, pngs?: Pngs): Promise<Uint8Array> {
  const children: (Paragraph | Table)[] = [];
  for (const part of parts) children.push(...(await wordParts(part, assets, pngs)));
  const file = new Document({
    creator: 'TCGP Desktop',
    lastModifiedBy: 'TCGP Desktop',
    styles: { default: { document: { run: { font: 'Arial', size: 20 } } } },
    sections: [
      { properties: { page: { margin: { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN } } }, children },
    ],
  });
  return new Uint8Array(await Packer.toArrayBuffer(file));
}
