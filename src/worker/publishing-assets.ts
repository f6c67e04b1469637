import { readFileSync } from 'node:fs';
import type { PublishingAssets } from '../core/publish/formats/raster';

function read(module: string): Uint8Array {
  return readFileSync(require.resolve(module));
}

export const assets: PublishingAssets = {
  regularFont: read('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  boldFont: read('@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf'),
  rasteriser: read('@resvg/resvg-wasm/index_bg.wasm'),
};
