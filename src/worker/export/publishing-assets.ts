import { readFileSync } from 'node:fs';
import type { PublishingAssets } from '../../core/publish/formats/assets';
import { constants, deflateSync, gzipSync } from '../zlib';
import { fontFinder } from './system-fonts';

const LARGE = 1_000_000;

function read(module: string): Uint8Array {
  return readFileSync(require.resolve(module));
}

const regularFont = read('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf');

const SHIPPED: Omit<PublishingAssets, 'fontFor'> = {
  regularFont,
  boldFont: read('@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf'),
  rasteriser: read('@resvg/resvg-wasm/index_bg.wasm'),
  // A whole figure, once filtered, is mostly runs of zeros, so looking for runs alone loses little.
  deflate: (bytes) => deflateSync(bytes, bytes.length > LARGE ? { strategy: constants.Z_RLE } : { level: 3 }),
  gzip: (bytes) => gzipSync(bytes, { level: 1 }),
  base64: (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64'),
};

/** Each task looks for the system's fonts anew, since the user may have installed one that was lacking. */
export function publishingAssets(): PublishingAssets {
  return { ...SHIPPED, fontFor: fontFinder(regularFont) };
}
