import PDFDocument from 'pdfkit';
import type { Measure, Point, Scene, Shape } from '../figures/scene';
import type { PublishingAssets } from './assets';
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

export function measurer(assets: PublishingAssets): Measure {
  const pdf = openPdf(assets, { autoFirstPage: false }).fontSize(1);
  return (text) => pdf.widthOfString(text);
}

function drawShape(pdf: Pdf, shape: Shape, assets: PublishingAssets): void {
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
    const shift = { start: 0, middle: 0.5, end: 1 }[shape.anchor] * pdf.widthOfString(shape.text);
    pdf
      .save()
      .translate(...shape.at)
      .rotate(shape.upright ? -90 : 0)
      .fillColor(shape.fill);
    pdf.text(shape.text, -shift, 0, { lineBreak: false, baseline: 'alphabetic' }).restore();
  }
}

export function drawScene(pdf: Pdf, scene: Scene, [x, y]: Point, scale: number, assets: PublishingAssets): void {
  pdf.save().translate(x, y).scale(scale).font('regular').fontSize(scene.em);
  pdf.rect(0, 0, scene.width, scene.height).fill(scene.background);
  for (const shape of scene.shapes) drawShape(pdf, shape, assets);
  pdf.restore();
}

export function scenePdf(scene: Scene, title: string, assets: PublishingAssets): Promise<Uint8Array> {
  const pdf = openPdf(assets, { size: [scene.width, scene.height], margin: 0, info: { Title: title } });
  drawScene(pdf, scene, [0, 0], 1, assets);
  return closePdf(pdf);
}
