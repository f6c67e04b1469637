import { POINTS_PER_MM } from '../../../contract/export';
import type { Scene, Shape } from '../figures/scene';
import { markup, Markup } from '../markup';
import { base64, picturePng } from './png';

/** Arimo has Arial's widths, so a program that ignores the embedded font still sets the text in place. */
export const FONT_FAMILY = 'Arimo, Arial, Helvetica, sans-serif';

export function fontFace(font: Uint8Array): Markup {
  return new Markup(`@font-face { font-family: Arimo; src: url(data:font/ttf;base64,${base64(font)}); }`);
}

const short = (value: number): number => Number(value.toFixed(2));

function element(shape: Shape): Markup {
  if (shape.kind === 'line') {
    const points = shape.points.map((point) => point.map(short).join()).join(' ');
    return markup`<polyline points="${points}" fill="none" stroke="${shape.stroke}" stroke-width="${shape.thickness}" stroke-linejoin="round"/>`;
  }
  if (shape.kind === 'picture') {
    const { x, y, width, height } = shape.box;
    const sharp = !shape.smooth && markup` image-rendering="optimizeSpeed" style="image-rendering: pixelated"`;
    return markup`<image x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}" preserveAspectRatio="none"${sharp} xlink:href="data:image/png;base64,${base64(picturePng(shape.picture))}"/>`;
  }
  const [x, y] = shape.at.map(short);
  if (shape.kind === 'dot')
    return markup`<circle cx="${x}" cy="${y}" r="${short(shape.radius)}" fill="${shape.fill}"/>`;
  const turn = shape.upright === true && markup` transform="rotate(-90 ${x} ${y})"`;
  return markup`<text x="${x}" y="${y}" text-anchor="${shape.anchor}" fill="${shape.fill}"${turn}>${shape.text}</text>`;
}

export function sceneSvg(
  { width, height, em, background, shapes }: Scene,
  caption: string,
  font: Uint8Array | null,
): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="${short(width / POINTS_PER_MM)}mm" height="${short(height / POINTS_PER_MM)}mm" viewBox="0 0 ${short(width)} ${short(height)}" font-family="${FONT_FAMILY}" font-size="${em}">
<desc>${caption}</desc>${font && markup`<style>${fontFace(font)}</style>`}
<rect x="-1" y="-1" width="${short(width + 2)}" height="${short(height + 2)}" fill="${background}"/>
${shapes.map((shape) => markup`${element(shape)}\n`)}</svg>`;
}
