import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Scene } from '../figures/scene';
import type { Picture } from '../slices';
import { withResolution } from './png';
import { sceneSvg } from './svg';

/** Files that ship with the product and that publishing needs. */
export interface PublishingAssets {
  regularFont: Uint8Array;
  boldFont: Uint8Array;
  rasteriser: Uint8Array;
}

let started: Promise<void> | undefined;

export async function rasterise(
  scene: Scene,
  dpi: number,
  assets: PublishingAssets,
): Promise<{ png: Uint8Array; picture: Picture }> {
  await (started ??= initWasm(assets.rasteriser));
  const resvg = new Resvg(sceneSvg(scene, '', null).text, {
    background: scene.background,
    fitTo: { mode: 'width', value: Math.round((scene.width / 72) * dpi) },
    font: { fontBuffers: [assets.regularFont], defaultFontFamily: 'Arimo' },
  });
  const image = resvg.render();
  try {
    return {
      png: withResolution(image.asPng(), dpi),
      picture: { width: image.width, height: image.height, pixels: new Uint8ClampedArray(image.pixels) },
    };
  } finally {
    image.free();
    resvg.free();
  }
}
