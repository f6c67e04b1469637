import { POINTS_PER_MM } from '../../../contract/tools/export';
import { LETTER_SIZE, type Scene, type Shape } from '../figures/scene';
import type { PublishingAssets } from './assets';
import { fontRuns } from './font-runs';
import { markup, Markup } from './markup';
import { pictureAddress } from './png';

/** Arimo has Arial's widths, so a program that ignores the embedded font still sets the text in place. */
export const FONT_FAMILY = 'Arimo, Arial, Helvetica, sans-serif';

export function fontFace({ regularFont, base64 }: PublishingAssets): Markup {
  return new Markup(`@font-face { font-family: Arimo; src: url(data:font/ttf;base64,${base64(regularFont)}); }`);
}

const short = (value: number): number => Number(value.toFixed(2));

function element(shape: Shape, em: number, assets: PublishingAssets): Markup {
  if (shape.kind === 'line' || shape.kind === 'area') {
    const points = shape.points.map((point) => point.map(short).join()).join(' ');
    if (shape.kind === 'area') return markup`<polygon points="${points}" fill="${shape.fill}"/>`;
    return markup`<polyline points="${points}" fill="none" stroke="${shape.stroke}" stroke-width="${shape.thickness}" stroke-linejoin="round"/>`;
  }
  if (shape.kind === 'picture') {
    const { x, y, width, height } = shape.box;
    const sharp = !shape.smooth && markup` image-rendering="optimizeSpeed" style="image-rendering: pixelated"`;
    return markup`<image x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}" preserveAspectRatio="none"${sharp} xlink:href="${new Markup(pictureAddress(shape.picture, assets))}"/>`;
  }
  const [x, y] = shape.at.map(short);
  if (shape.kind === 'dot')
    return markup`<circle cx="${x}" cy="${y}" r="${short(shape.radius)}" fill="${shape.fill}"/>`;
  const turn = shape.upright === true && markup` transform="rotate(-90 ${x} ${y})"`;
  const type = shape.isLetter === true && markup` font-weight="bold" font-size="${short(LETTER_SIZE * em)}"`;
  const runs = fontRuns(shape.text, assets).map(({ text, font }) =>
    font ? markup`<tspan font-family="'${font.family}', sans-serif">${text}</tspan>` : text,
  );
  return markup`<text x="${x}" y="${y}" text-anchor="${shape.anchor}" fill="${shape.fill}"${turn}${type}>${runs}</text>`;
}

function drawing({ width, height, em }: Scene, content: Markup): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="${short(width / POINTS_PER_MM)}mm" height="${short(height / POINTS_PER_MM)}mm" viewBox="0 0 ${short(width)} ${short(height)}" font-family="${FONT_FAMILY}" font-size="${em}">
${content}</svg>`;
}

/** A figure within a page leaves the font to that page. */
export function sceneSvg(scene: Scene, caption: string, assets: PublishingAssets, { withFont = true } = {}): Markup {
  const { width, height, background, shapes } = scene;
  return drawing(
    scene,
    markup`<desc>${caption}</desc>${withFont && markup`<style>${fontFace(assets)}</style>`}
<rect x="-1" y="-1" width="${short(width + 2)}" height="${short(height + 2)}" fill="${background}"/>
${shapes.map((shape) => markup`${element(shape, scene.em, assets)}\n`)}`,
  );
}

/** All but the background and the pictures. */
export function linesAndTextSvg(scene: Scene, assets: PublishingAssets): Markup {
  return drawing(
    scene,
    markup`${scene.shapes.map((shape) => shape.kind !== 'picture' && element(shape, scene.em, assets))}`,
  );
}
