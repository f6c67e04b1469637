import PDFDocument from 'pdfkit';
import { sum } from '../../numeric/arrays';
import { LETTER_SIZE, type Point, type Scene, type Shape } from '../figures/scene';
import type { Measure } from '../wrap-text';
import type { PublishingAssets } from './assets';
import { fontRuns } from './font-runs';
import { printable } from './markup';
import { pictureAddress } from './png';

export type Pdf = PDFKit.PDFDocument;

/** With the fonts "regular" and "bold", which are embedded as far as they are used. */
export function openPdf(assets: PublishingAssets, options: PDFKit.PDFDocumentOptions): Pdf {
  const pdf = new PDFDocument({ ...options, info: { Creator: 'TCGP Desktop', ...options.info } });
  return pdf.registerFont('regular', assets.regularFont).registerFont('bold', assets.boldFont).font('regular');
}

export function closePdf(pdf: Pdf): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const ended = new Promise((done, fail) =>
    pdf
      .on('data', (chunk: Uint8Array<ArrayBuffer>) => chunks.push(chunk))
      .on('end', done)
      .on('error', fail),
  );
  pdf.end();
  return ended.then(async () => new Uint8Array(await new Blob(chunks).arrayBuffer()));
}

export interface Type {
  size: number;
  isBold?: boolean;
}

/** Sets the font for each stretch of the text in turn. */
function* stretches(pdf: Pdf, text: string, { size, isBold }: Type, assets: PublishingAssets): Generator<string> {
  for (const run of fontRuns(printable(text), assets)) {
    if (run.font) pdf.registerFont(run.font.family, run.font.bytes, run.font.face);
    pdf.font(run.font?.family ?? (isBold ? 'bold' : 'regular')).fontSize(size);
    yield run.text;
  }
}

export function textWidth(pdf: Pdf, text: string, type: Type, assets: PublishingAssets): number {
  return sum(Array.from(stretches(pdf, text, type, assets), (stretch) => pdf.widthOfString(stretch)));
}

/** One line, from a point on its baseline. */
export function drawText(pdf: Pdf, text: string, [x, y]: Point, type: Type, assets: PublishingAssets): void {
  for (const stretch of stretches(pdf, text, type, assets)) {
    pdf.text(stretch, x, y, { lineBreak: false, baseline: 'alphabetic' });
    x += pdf.widthOfString(stretch);
  }
}

const measuring = new WeakMap<PublishingAssets, Pdf>();

/** In font sizes. */
export function measurer(assets: PublishingAssets, isBold = false): Measure {
  const pdf = measuring.get(assets) ?? openPdf(assets, { autoFirstPage: false });
  measuring.set(assets, pdf);
  return (text) => textWidth(pdf, text, { size: 1, isBold }, assets);
}

function drawShape(pdf: Pdf, shape: Shape, em: number, assets: PublishingAssets): void {
  if (shape.kind === 'line') {
    shape.points.forEach(([x, y], index) => (index === 0 ? pdf.moveTo(x, y) : pdf.lineTo(x, y)));
    pdf.lineWidth(shape.thickness).lineJoin('round').stroke(shape.stroke);
  } else if (shape.kind === 'area') {
    pdf.polygon(...shape.points).fill(shape.fill);
  } else if (shape.kind === 'dot') {
    pdf.circle(...shape.at, shape.radius).fill(shape.fill);
  } else if (shape.kind === 'picture') {
    const { x, y, width, height } = shape.box;
    pdf.image(pictureAddress(shape.picture, assets), x, y, { width, height });
  } else {
    const type = { size: shape.isLetter ? LETTER_SIZE * em : em, isBold: shape.isLetter };
    const shift = { start: 0, middle: 0.5, end: 1 }[shape.anchor] * textWidth(pdf, shape.text, type, assets);
    pdf
      .save()
      .translate(...shape.at)
      .rotate(shape.upright ? -90 : 0)
      .fillColor(shape.fill);
    drawText(pdf, shape.text, [-shift, 0], type, assets);
    pdf.restore();
  }
}

export function drawScene(pdf: Pdf, scene: Scene, [x, y]: Point, scale: number, assets: PublishingAssets): void {
  pdf.save().translate(x, y).scale(scale);
  pdf.rect(0, 0, scene.width, scene.height).fill(scene.background);
  for (const shape of scene.shapes) drawShape(pdf, shape, scene.em, assets);
  pdf.restore();
}

export function scenePdf(scene: Scene, title: string, assets: PublishingAssets): Promise<Uint8Array> {
  const pdf = openPdf(assets, { size: [scene.width, scene.height], margin: 0, info: { Title: title } });
  drawScene(pdf, scene, [0, 0], 1, assets);
  return closePdf(pdf);
}
