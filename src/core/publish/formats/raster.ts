// The rasteriser draws lines and text. Pictures lie beneath those, and are enlarged here, which is many times quicker.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Scene, Shape } from '../figures/scene';
import type { Picture } from '../pictures/slices';
import type { PublishingAssets } from './assets';
import { fontRuns } from './font-runs';
import { figurePng, type RgbPicture } from './png';
import { linesAndTextSvg } from './svg';

let started: Promise<void> | undefined;

/** For each target pixel from `first` on: the source pixels on either side of it, and the second's weight in 256ths. */
function samples(
  start: number,
  length: number,
  sourceCount: number,
  targetCount: number,
  smooth: boolean,
): { first: number; before: Int32Array; after: Int32Array; weights: Int32Array } {
  const first = Math.max(0, Math.round(start));
  const count = Math.max(0, Math.min(targetCount, Math.round(start + length)) - first);
  const [before, after, weights] = [0, 1, 2].map(() => new Int32Array(count));
  for (let at = 0; at < count; at++) {
    const exact = ((first + at + 0.5 - start) / length) * sourceCount - 0.5;
    const position = Math.min(sourceCount - 1, Math.max(0, smooth ? exact : Math.round(exact)));
    before[at] = Math.floor(position);
    after[at] = Math.ceil(position);
    weights[at] = Math.round(256 * (position - before[at]));
  }
  return { first, before, after, weights };
}

/** Pixels are handled as words, two channels at a time. A picture's pixels are opaque, or else all zero. */
function mix(one: number, other: number, weight: number): number {
  const even = Math.imul(one & 0xff00ff, 256 - weight) + Math.imul(other & 0xff00ff, weight);
  const odd = Math.imul((one >>> 8) & 0xff00ff, 256 - weight) + Math.imul((other >>> 8) & 0xff00ff, weight);
  return ((even >>> 8) & 0xff00ff) | (odd & 0xff00ff00);
}

/** Both are premultiplied by their alpha. */
function over(top: number, bottom: number): number {
  const alpha = top >>> 24;
  return alpha === 255 ? top : alpha === 0 ? bottom : (top + mix(bottom, 0, alpha + 1)) | 0;
}

function wordsOf({ buffer, byteOffset, length }: Uint8ClampedArray): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

function pasteBeneath(
  page: Picture,
  { picture, box, smooth }: Extract<Shape, { kind: 'picture' }>,
  scale: number,
): void {
  const across = samples(box.x * scale, box.width * scale, picture.width, page.width, smooth);
  const down = samples(box.y * scale, box.height * scale, picture.height, page.height, smooth);
  const [source, target] = [wordsOf(picture.pixels), wordsOf(page.pixels)];
  const line = new Int32Array(picture.width);
  const { before, after, weights } = across;
  for (let row = 0; row < down.weights.length; row++) {
    const [upper, lower] = [down.before[row] * picture.width, down.after[row] * picture.width];
    for (let at = 0; at < line.length; at++) line[at] = mix(source[upper + at], source[lower + at], down.weights[row]);
    const start = (down.first + row) * page.width + across.first;
    for (let at = 0; at < weights.length; at++) {
      const pixel = mix(line[before[at]], line[after[at]], weights[at]);
      if (pixel !== 0) target[start + at] = over(target[start + at], pixel);
    }
  }
}

/** Over an opaque colour. The result takes the page's own memory. */
function flatten({ width, height, pixels }: Picture, colour: string): RgbPicture {
  const background = [1, 3, 5].reduce((word, at) => word | (parseInt(colour.slice(at, at + 2), 16) << (4 * at - 4)), 0);
  const source = wordsOf(pixels);
  const target = new DataView(pixels.buffer, pixels.byteOffset);
  // Each pixel is written as a word, whose last byte the next one overwrites.
  for (let at = 0; at < source.length; at++) target.setInt32(3 * at, over(source[at], background), true);
  return { width, height, bytes: new Uint8Array(pixels.buffer, pixels.byteOffset, 3 * source.length) };
}

function fontsOf({ shapes }: Scene, assets: PublishingAssets): Uint8Array[] {
  const texts = shapes.filter((shape) => shape.kind === 'text');
  const others = texts.flatMap(({ text }) => fontRuns(text, assets).flatMap(({ font }) => (font ? [font.bytes] : [])));
  return [assets.regularFont, ...(texts.some(({ isLetter }) => isLetter) ? [assets.boldFont] : []), ...new Set(others)];
}

export async function rasterise(
  scene: Scene,
  dpi: number,
  assets: PublishingAssets,
): Promise<{ png: Uint8Array; picture: RgbPicture }> {
  await (started ??= initWasm(assets.rasteriser));
  const resvg = new Resvg(linesAndTextSvg(scene, assets).text, {
    fitTo: { mode: 'width', value: Math.round((scene.width / 72) * dpi) },
    font: { fontBuffers: fontsOf(scene, assets), defaultFontFamily: 'Arimo' },
  });
  const image = resvg.render();
  try {
    const { width, height, pixels } = image;
    const page = {
      width,
      height,
      pixels: new Uint8ClampedArray(pixels.buffer as ArrayBuffer, pixels.byteOffset, pixels.length),
    };
    for (const shape of [...scene.shapes].reverse())
      if (shape.kind === 'picture') pasteBeneath(page, shape, width / scene.width);
    const picture = flatten(page, scene.background);
    return { png: figurePng(picture, dpi, assets), picture };
  } finally {
    image.free();
    resvg.free();
  }
}
