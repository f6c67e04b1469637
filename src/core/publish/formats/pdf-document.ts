import { sum } from '../../numeric/arrays';
import type { Scene } from '../figures/scene';
import type { Part } from '../report';
import type { PaperTable } from '../tables/paper-table';
import { wrapText } from '../wrap-text';
import type { PublishingAssets } from './assets';
import { splitCaption } from './markup';
import { closePdf, drawScene, drawText, openPdf, textWidth, type Pdf, type Type } from './pdf';
import { COLUMN_GAP, layOutTable, printedRows } from './table-layout';

/** A4 less these margins leaves 170 mm. */
const MARGIN = 56.7;
const WIDTH = 595.28 - 2 * MARGIN;
const BOTTOM = 841.89 - MARGIN;
/** In font sizes. */
const LEADING = 1.3;
const CAPTION = { size: 8, colour: '#333333' };
const TABLE_SIZE = 8;
/** A table up to this height stays on one page, and a figure shrinks by up to this share to stay on the present one. */
const [SHORT_TABLE, MOST_SHRINKING] = [320, 0.25];

type Style = Type & { colour?: string };

const TEXT = {
  title: { isBold: true, size: 15, before: 0 },
  section: { isBold: true, size: 15, before: 0 },
  heading: { isBold: true, size: 11.5, before: 10 },
  lead: { size: 11, before: 4 },
  paragraph: { size: 9.5, before: 4 },
  warning: { size: 9, before: 4, colour: '#854d00' },
  item: { size: 9, before: 3 },
};

/** Sets the parts from the top down, over as many pages as they need. */
class Pages {
  private y = MARGIN;

  constructor(
    private readonly pdf: Pdf,
    private readonly assets: PublishingAssets,
  ) {}

  private widthOf(text: string, type: Type): number {
    return textWidth(this.pdf, text, type, this.assets);
  }

  private wrap(text: string, type: Type, width = WIDTH, indent = 0): string[] {
    return wrapText(text, width, (part) => this.widthOf(part, type), indent);
  }

  private heightOf(text: string, type: Type): number {
    return LEADING * type.size * this.wrap(text, type).length;
  }

  /** `top` is that of the line. */
  private put(text: string, x: number, top: number, style: Style): void {
    this.pdf.fillColor(style.colour ?? '#000000');
    drawText(this.pdf, text, [x, top + style.size], style, this.assets);
  }

  /** Moves down by `before`, or to a new page if `height` would not fit below that. */
  private makeRoom(before: number, height: number): void {
    if (this.y === MARGIN) return;
    this.y += before;
    if (this.y + height <= BOTTOM) return;
    this.pdf.addPage();
    this.y = MARGIN;
  }

  private write(text: string, style: Style, topic = ''): void {
    const bold = { ...style, isBold: true };
    const indent = topic ? this.widthOf(`${topic} `, bold) : 0;
    this.wrap(text, style, WIDTH, indent).forEach((line, at) => {
      this.makeRoom(0, LEADING * style.size);
      if (at === 0 && topic) this.put(`${topic} `, MARGIN, this.y, bold);
      this.put(line, MARGIN + (at === 0 ? indent : 0), this.y, style);
      this.y += LEADING * style.size;
    });
  }

  private caption(text: string, style: Style): void {
    const { label, rest } = splitCaption(text);
    this.write(rest, style, label);
  }

  private rule(thickness: number, width: number): void {
    this.pdf
      .moveTo(MARGIN, this.y)
      .lineTo(MARGIN + width, this.y)
      .lineWidth(thickness)
      .stroke('#000000');
  }

  private table(table: PaperTable): void {
    const { caption, notes, columns } = table;
    const measure = (isBold: boolean) => (text: string) => this.widthOf(text, { size: 1, isBold });
    const { fontSize: size, widths } = layOutTable(table, WIDTH, TABLE_SIZE, [measure(true), measure(false)]);
    const gap = COLUMN_GAP * size;
    const [header, ...body] = printedRows(table).map((texts, row) => {
      const type = { size, isBold: row === 0 };
      const cells = texts.map((text, at) => this.wrap(text, type, widths[at] - gap));
      return { type, cells, height: 3 + LEADING * size * Math.max(...cells.map(({ length }) => length)) };
    });
    const drawRow = ({ type, cells, height }: typeof header): void => {
      cells.forEach((lines, at) => {
        const left = MARGIN + sum(widths.slice(0, at)) + gap / 2;
        lines.forEach((line, index) => {
          const x = columns[at].isText ? left : left + widths[at] - gap - this.widthOf(line, type);
          this.put(line, x, this.y + 1.5 + index * LEADING * size, type);
        });
      });
      this.y += height;
    };
    const drawHeader = (): void => {
      this.rule(0.8, sum(widths));
      drawRow(header);
      this.rule(0.4, sum(widths));
    };
    const above = this.heightOf(caption, { size: 9 }) + 3 + header.height;
    const whole = above + sum(body.map(({ height }) => height)) + 3 + this.heightOf(notes, CAPTION);
    this.makeRoom(12, whole <= SHORT_TABLE ? whole : above + 50);
    this.caption(caption, { size: 9 });
    this.y += 3;
    drawHeader();
    for (const row of body) {
      this.makeRoom(0, row.height);
      if (this.y === MARGIN) drawHeader();
      drawRow(row);
    }
    this.rule(0.8, sum(widths));
    this.y += 3;
    this.write(notes, CAPTION);
  }

  private figure(scene: Scene, caption: string): void {
    const below = 4 + this.heightOf(caption, CAPTION) + LEADING * CAPTION.size;
    const usual = Math.min(1, WIDTH / scene.width, (BOTTOM - MARGIN - 30 - below) / scene.height);
    const here = (BOTTOM - this.y - 10.1 - below) / scene.height;
    const scale = here >= (1 - MOST_SHRINKING) * usual ? Math.min(usual, here) : usual;
    this.makeRoom(10, scale * scene.height + below);
    drawScene(this.pdf, scene, [MARGIN + (WIDTH - scale * scene.width) / 2, this.y], scale, this.assets);
    this.y += scale * scene.height + 4;
    this.caption(caption, CAPTION);
  }

  add(part: Part, next: Part | undefined): void {
    if (part.kind === 'table') this.table(part.table);
    else if (part.kind === 'figure') this.figure(part.scene, part.caption);
    else {
      const style = TEXT[part.kind];
      // A heading stays with what it heads.
      const headed = next?.kind === 'figure' ? next.scene.height + 60 : next?.kind === 'table' ? SHORT_TABLE + 30 : 60;
      this.makeRoom(
        style.before,
        part.kind === 'section' ? Infinity : part.kind === 'heading' ? headed : 2.6 * style.size,
      );
      this.write(part.kind === 'item' ? `• ${part.text}` : part.text, style, part.topic && `${part.topic}.`);
    }
  }

  number(): void {
    const { count } = this.pdf.bufferedPageRange();
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      const label = `${page + 1} of ${count}`;
      this.put(label, MARGIN + (WIDTH - this.widthOf(label, CAPTION)) / 2, BOTTOM + 0.4 * MARGIN, CAPTION);
    }
  }
}

export function documentPdf(parts: Part[], assets: PublishingAssets): Promise<Uint8Array> {
  const pdf = openPdf(assets, { size: 'A4', margin: 0, bufferPages: true, lang: 'en' });
  const pages = new Pages(pdf, assets);
  parts.forEach((part, index) => pages.add(part, parts.at(index + 1)));
  pages.number();
  return closePdf(pdf);
}
