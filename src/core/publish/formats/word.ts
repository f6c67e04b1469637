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
import type { Measure } from '../wrap-text';
import type { PublishingAssets } from './assets';
import { printable, splitCaption } from './markup';
import { measurer } from './pdf';
import { rasterise } from './raster';
import { COLUMN_GAP, layOutTable, printedRows } from './table-layout';

/** In twentieths of a point: 20 mm margins, which leave 170 mm of A4. */
const MARGIN = 1134;
const WIDTH = 9638;
/** Word's font sizes are in half points. */
const SMALL = 16;
/** A table of up to this many rows stays on one page. */
const SHORT_TABLE = 25;
const RULE = { style: BorderStyle.SINGLE, size: 6, color: '000000' };
export const WORD_DPI = 220;

/** Figures that have been rasterised already. */
type Pngs = Map<Scene, Uint8Array>;

function caption(text: string, isAbove: boolean): Paragraph {
  const { label, rest } = splitCaption(printable(text));
  const size = isAbove ? SMALL + 2 : SMALL;
  return new Paragraph({
    keepNext: isAbove,
    keepLines: true,
    spacing: { before: isAbove ? 240 : 60, after: 100 },
    children: [
      ...(label ? [new TextRun({ text: `${label} `, bold: true, size })] : []),
      new TextRun({ text: rest, size }),
    ],
  });
}

function wordTable(table: PaperTable, measures: [Measure, Measure]): Table {
  const { columns } = table;
  const layout = layOutTable(table, WIDTH / 20, SMALL / 2, measures);
  const widths = layout.widths.map((width) => Math.floor(20 * width));
  const side = Math.floor(9 * COLUMN_GAP * layout.fontSize);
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
                keepNext: header || table.rows.length <= SHORT_TABLE,
                children: [new TextRun({ text: printable(text), bold: header, size: 2 * layout.fontSize })],
              }),
            ],
          }),
      ),
    });
  return new Table({
    layout: TableLayoutType.FIXED,
    width: { size: sum(widths), type: WidthType.DXA },
    columnWidths: widths,
    margins: { top: 30, bottom: 30, left: side, right: side },
    borders: { ...TableBorders.NONE, top: RULE, bottom: RULE },
    rows: printedRows(table).map((texts, at) => row(texts, at === 0)),
  });
}

async function wordParts(part: Part, assets: PublishingAssets, pngs?: Pngs): Promise<(Paragraph | Table)[]> {
  if (part.kind === 'table') {
    // Arial has the widths of the shipped font.
    const table = wordTable(part.table, [measurer(assets, true), measurer(assets)]);
    return [caption(part.table.caption, true), table, caption(part.table.notes, false)];
  }
  if (part.kind === 'figure') {
    const png = pngs?.get(part.scene) ?? (await rasterise(part.scene, WORD_DPI, assets)).png;
    const pixelsPerPoint = (96 / 72) * Math.min(1, WIDTH / 20 / part.scene.width, 560 / part.scene.height);
    const transformation = { width: part.scene.width * pixelsPerPoint, height: part.scene.height * pixelsPerPoint };
    const image = new ImageRun({
      type: 'png',
      data: png,
      transformation,
      altText: { name: 'Figure', description: printable(part.caption) },
    });
    return [
      new Paragraph({ keepNext: true, alignment: AlignmentType.CENTER, spacing: { before: 200 }, children: [image] }),
      caption(part.caption, false),
    ];
  }
  const text = printable(part.text);
  if (part.kind === 'title' || part.kind === 'section' || part.kind === 'heading') {
    return [
      new Paragraph({
        text,
        keepNext: true,
        heading: part.kind === 'heading' ? HeadingLevel.HEADING_2 : HeadingLevel.HEADING_1,
        pageBreakBefore: part.kind === 'section',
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
