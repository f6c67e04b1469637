// Our own writer, so that the host's native compression does the work.
import type { Picture } from '../slices';
import type { PublishingAssets } from './assets';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [RGB, RGBA] = [2, 6];
const [UNFILTERED, LESS_THE_ROW_ABOVE] = [0, 2];

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function base64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc;
}

function words(...values: number[]): number[] {
  return values.flatMap((value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255));
}

/** An enlarged figure's rows resemble each other. A slice's few colours pack better as they are. */
function filteredRows({ width, height, pixels }: Picture, isFigure: boolean): Uint8Array {
  const channels = isFigure ? 3 : 4;
  const rows = new Uint8Array(height * (1 + channels * width));
  let above: Uint8ClampedArray = new Uint8ClampedArray(4 * width);
  for (let row = 0, to = 0; row < height; row++) {
    const line = pixels.subarray(4 * row * width, 4 * (row + 1) * width);
    rows[to++] = isFigure ? LESS_THE_ROW_ABOVE : UNFILTERED;
    for (let from = 0; from < line.length; from += 4) {
      rows[to++] = line[from] - above[from];
      rows[to++] = line[from + 1] - above[from + 1];
      rows[to++] = line[from + 2] - above[from + 2];
      if (!isFigure) rows[to++] = line[from + 3];
    }
    if (isFigure) above = line;
  }
  return rows;
}

/** With a `dpi` the picture is a whole figure: opaque, and marked with its resolution. */
export function encodePng(picture: Picture, { deflate }: PublishingAssets, dpi?: number): Uint8Array {
  const chunks: [string, ArrayLike<number>][] = [
    ['IHDR', [...words(picture.width, picture.height), 8, dpi ? RGB : RGBA, 0, 0, 0]],
    ['IDAT', deflate(filteredRows(picture, dpi !== undefined))],
    ['IEND', []],
  ];
  if (dpi) chunks.splice(1, 0, ['pHYs', [...words(Math.round(dpi / 0.0254), Math.round(dpi / 0.0254)), 1]]);
  const file = new Uint8Array(chunks.reduce((total, [, data]) => total + 12 + data.length, SIGNATURE.length));
  file.set(SIGNATURE);
  let at = SIGNATURE.length;
  for (const [type, data] of chunks) {
    const end = at + 8 + data.length;
    file.set([...words(data.length), ...new TextEncoder().encode(type)], at);
    file.set(data, at + 8);
    file.set(words(crc32(file.subarray(at + 4, end))), end);
    at = end + 4;
  }
  return file;
}

const addresses = new WeakMap<Picture, string>();

/** A picture as a data URL. Several formats ask for the same one. */
export function pictureAddress(picture: Picture, assets: PublishingAssets): string {
  const address = addresses.get(picture) ?? `data:image/png;base64,${assets.base64(encodePng(picture, assets))}`;
  addresses.set(picture, address);
  return address;
}
