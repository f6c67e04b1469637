import { sum } from '../../numeric/arrays';
import type { Part } from '../report';
import type { PaperTable } from '../tables/paper-table';
import type { PublishingAssets } from './assets';
import { printable } from './markup';
import { closePdf, drawScene, openPdf, type Pdf } from './pdf';

/** A4 less these margins leaves 170 mm. */
const MARGIN = 56.7;
const WIDTH = 595.28 - 2 * MARGIN;
const LINES = { width: WIDTH, lineGap: 1.5 };
const CAPTION_SIZE = 8;
const TABLE_SIZE = 8;
const GAP = 7;

const TEXT = {
  title: { font: 'bold', size: 16, before: 0 },
  heading: { font: 'bold', size: 12, before: 14 },
  lead: { font: 'regular', size: 11.5, before: 4 },
  paragraph: { font: 'regular', size: 9.5, before: 6 },
  warning: { font: 'regular', size: 9, before: 6 },
  item: { font: 'regular', size: 9, before: 3 },
};

/** Moves down by `before`, or to a new page if `height` would not fit below that. */
function makeRoom(pdf: Pdf, before: number, height: number): void {
  if (pdf.y + before + height > pdf.page.height - MARGIN) pdf.addPage();
  else pdf.y += before;
}

function write(pdf: Pdf, text: string, colour = '#000000'): void {
  pdf.fillColor(colour).text(printable(text), MARGIN, pdf.y, LINES);
}

function captionHeight(pdf: Pdf, caption: string): number {
  return pdf.font('regular').fontSize(CAPTION_SIZE).heightOfString(caption, LINES);
}

function drawTable(pdf: Pdf, { caption, columns, rows }: PaperTable): void {
  makeRoom(pdf, 12, captionHeight(pdf, caption) + 45);
  write(pdf, caption, '#444444');
  if (rows.length === 0) return;
  const lines = [columns.map(({ title }) => title), ...rows.map((row) => row.map(({ text }) => printable(text)))];
  pdf
    .font('bold')
    .fontSize(columns.length > 9 ? TABLE_SIZE - 1 : TABLE_SIZE)
    .fillColor('#000000');
  const natural = columns.map(
    (_, column) => GAP + 1 + lines.reduce((widest, line) => Math.max(widest, pdf.widthOfString(line[column])), 0),
  );
  // Spare room is shared out. A lack of it is taken from the widest column, whose text then wraps.
  const spare = WIDTH - sum(natural);
  const widths = natural.map(
    (width, column) =>
      width + (spare > 0 ? spare / natural.length : column === natural.indexOf(Math.max(...natural)) ? spare : 0),
  );
  const rule = (thickness: number): void =>
    void pdf
      .moveTo(MARGIN, pdf.y)
      .lineTo(MARGIN + WIDTH, pdf.y)
      .lineWidth(thickness)
      .stroke('#000000');
  const heightOf = (line: string[]): number =>
    4 + Math.max(...line.map((text, column) => pdf.heightOfString(text, { width: widths[column] - GAP })));
  const drawLine = (line: string[]): void => {
    const [top, height] = [pdf.y, heightOf(line)];
    line.forEach((text, column) => {
      pdf.text(text, MARGIN + sum(widths.slice(0, column)) + GAP / 2, top + 2, {
        width: widths[column] - GAP,
        align: columns[column].isText ? 'left' : 'right',
      });
    });
    pdf.y = top + height;
  };
  const drawHeader = (): void => {
    rule(0.8);
    pdf.font('bold');
    drawLine(lines[0]);
    pdf.font('regular');
    rule(0.4);
  };
  pdf.y += 3;
  drawHeader();
  for (const line of lines.slice(1)) {
    if (pdf.y + heightOf(line) > pdf.page.height - MARGIN) {
      pdf.addPage();
      drawHeader();
    }
    drawLine(line);
  }
  rule(0.8);
}

function drawPart(pdf: Pdf, part: Part, next: Part | undefined, assets: PublishingAssets): void {
  if (part.kind === 'table') {
    drawTable(pdf, part.table);
  } else if (part.kind === 'figure') {
    const scale = Math.min(WIDTH / part.scene.width, 620 / part.scene.height);
    makeRoom(pdf, 12, scale * part.scene.height + 4 + captionHeight(pdf, part.caption));
    const top = pdf.y;
    drawScene(pdf, part.scene, [MARGIN, top], scale, assets);
    pdf.fontSize(CAPTION_SIZE).y = top + scale * part.scene.height + 4;
    write(pdf, part.caption, '#444444');
  } else {
    const { font, size, before } = TEXT[part.kind];
    // A heading stays with what it heads.
    makeRoom(
      pdf,
      before,
      part.kind !== 'heading' ? 2.6 * size : 110 + (next?.kind === 'figure' ? next.scene.height : 0),
    );
    pdf.font(font).fontSize(size);
    if (part.topic !== undefined) {
      pdf
        .font('bold')
        .fillColor('#000000')
        .text(`${part.topic}. `, MARGIN, pdf.y, { ...LINES, continued: true });
      pdf.font(font).text(printable(part.text), LINES);
      return;
    }
    write(pdf, part.kind === 'item' ? `• ${part.text}` : part.text, part.kind === 'warning' ? '#854d00' : undefined);
  }
}

export function documentPdf(parts: Part[], assets: PublishingAssets): Promise<Uint8Array> {
  const pdf = openPdf(assets, { size: 'A4', margin: MARGIN, bufferPages: true, lang: 'en' });
  parts.forEach((part, index) => drawPart(pdf, part, parts.at(index + 1), assets));
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    const label = `${page + 1} of ${count}`;
    pdf.font('regular').fontSize(CAPTION_SIZE).fillColor('#444444');
    pdf.text(label, MARGIN + (WIDTH - pdf.widthOfString(label)) / 2, pdf.page.height - 0.6 * MARGIN, {
      lineBreak: false,
    });
  }
  return closePdf(pdf);
}
