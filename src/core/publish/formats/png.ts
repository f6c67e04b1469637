// Our own writer, so that the host's native compression does the work.
import crc32 from 'crc-32';
import type { Picture } from '../pictures/slices';
import type { PublishingAssets } from './assets';

/** An opaque picture, three bytes to a pixel. */
export interface RgbPicture {
  width: number;
  height: number;
  bytes: Uint8Array;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [RGB, RGBA] = [2, 6];
const [UNFILTERED, LESS_THE_ROW_ABOVE] = [0, 2];

const TOP_BITS = 0x80808080 | 0;

export function base64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}

function words(...values: number[]): number[] {
  return values.flatMap((value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255));
}

/** `out` = `line` − `above`, byte by byte but a word at a time. */
function subtract(out: Uint8Array, line: Uint8Array, above: Uint8Array): void {
  const [target, own, other] = [out, line, above].map(({ buffer, byteOffset }) => new DataView(buffer, byteOffset));
  const whole = line.length - (line.length % 4);
  for (let at = 0; at < whole; at += 4) {
    const one = own.getInt32(at, true);
    const two = other.getInt32(at, true);
    target.setInt32(at, (((one | TOP_BITS) - (two & ~TOP_BITS)) | 0) ^ ((one ^ ~two) & TOP_BITS), true);
  }
  for (let at = whole; at < line.length; at++) out[at] = line[at] - above[at];
}

function filteredRows(bytes: Uint8Array, height: number, filter: number): Uint8Array {
  const length = bytes.length / height;
  const rows = new Uint8Array(height * (1 + length));
  const line = (row: number): Uint8Array => bytes.subarray(row * length, (row + 1) * length);
  for (let row = 0; row < height; row++) {
    const out = rows.subarray(row * (1 + length) + 1);
    rows[row * (1 + length)] = filter;
    if (row > 0 && filter === LESS_THE_ROW_ABOVE) subtract(out, line(row), line(row - 1));
    else out.set(line(row));
  }
  return rows;
}

function pngOf(parts: [type: string, data: ArrayLike<number>][]): Uint8Array {
  const chunks: typeof parts = [...parts, ['IEND', []]];
  const file = new Uint8Array(chunks.reduce((total, [, data]) => total + 12 + data.length, SIGNATURE.length));
  file.set(SIGNATURE);
  let at = SIGNATURE.length;
  for (const [type, data] of chunks) {
    const end = at + 8 + data.length;
    file.set([...words(data.length), ...new TextEncoder().encode(type)], at);
    file.set(data, at + 8);
    file.set(words(crc32.buf(file.subarray(at + 4, end))), end);
    at = end + 4;
  }
  return file;
}

/** An enlarged figure's rows resemble each other. */
export function figurePng(
  { width, height, bytes }: RgbPicture,
  dpi: number,
  { deflate }: PublishingAssets,
): Uint8Array {
  const perMetre = Math.round(dpi / 0.0254);
  return pngOf([
    ['IHDR', [...words(width, height), 8, RGB, 0, 0, 0]],
    ['pHYs', [...words(perMetre, perMetre), 1]],
    ['IDAT', deflate(filteredRows(bytes, height, LESS_THE_ROW_ABOVE))],
  ]);
}

/** A slice's few colours pack better as they are. */
function picturePng({ width, height, pixels }: Picture, { deflate }: PublishingAssets): Uint8Array {
  const bytes = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  return pngOf([
    ['IHDR', [...words(width, height), 8, RGBA, 0, 0, 0]],
    ['IDAT', deflate(filteredRows(bytes, height, UNFILTERED))],
  ]);
}

const addresses = new WeakMap<Picture, string>();

/** A picture as a data URL. Several formats ask for the same one. */
export function pictureAddress(picture: Picture, assets: PublishingAssets): string {
  const address = addresses.get(picture) ?? `data:image/png;base64,${assets.base64(picturePng(picture, assets))}`;
  addresses.set(picture, address);
  return address;
}
