// The rasteriser draws lines and text. Pictures lie beneath those, and are enlarged here, which is many times quicker.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Scene, Shape } from '../figures/scene';
import type { Picture } from '../slices';
import type { PublishingAssets } from './assets';
import { encodePng } from './png';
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

/** `top` is premultiplied by its alpha. */
function over(top: number, bottom: number): number {
  const alpha = top >>> 24;
  return alpha === 255 ? top : (top + mix(bottom, 0, alpha + 1)) | 0xff000000;
}

function wordsOf({ buffer, byteOffset, length }: Uint8Array | Uint8ClampedArray): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

function paste(page: Picture, { picture, box, smooth }: Extract<Shape, { kind: 'picture' }>, scale: number): void {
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
      if (pixel !== 0) target[start + at] = over(pixel, target[start + at]);
    }
  }
}

function cover(page: Picture, layer: Int32Array): void {
  const target = wordsOf(page.pixels);
  for (let at = 0; at < layer.length; at++) if (layer[at] !== 0) target[at] = over(layer[at], target[at]);
}

export async function rasterise(
  scene: Scene,
  dpi: number,
  assets: PublishingAssets,
): Promise<{ png: Uint8Array; picture: Picture }> {
  await (started ??= initWasm(assets.rasteriser));
  const resvg = new Resvg(linesAndTextSvg(scene, assets).text, {
    fitTo: { mode: 'width', value: Math.round((scene.width / 72) * dpi) },
    font: { fontBuffers: [assets.regularFont], defaultFontFamily: 'Arimo' },
  });
  const image = resvg.render();
  try {
    const { width, height } = image;
    const picture = { width, height, pixels: new Uint8ClampedArray(4 * width * height) };
    picture.pixels.set([...[1, 3, 5].map((at) => parseInt(scene.background.slice(at, at + 2), 16)), 255]);
    wordsOf(picture.pixels).fill(wordsOf(picture.pixels)[0]);
    for (const shape of scene.shapes) if (shape.kind === 'picture') paste(picture, shape, width / scene.width);
    cover(picture, wordsOf(image.pixels));
    return { png: encodePng(picture, assets, dpi), picture };
  } finally {
    image.free();
    resvg.free();
  }
}
