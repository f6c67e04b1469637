import { encode } from 'fast-png';
import type { Picture } from '../slices';

/** The signature and the header chunk, after which the resolution goes. */
const HEADER_END = 33;

export function base64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}

export function picturePng({ width, height, pixels }: Picture): Uint8Array {
  return encode({ width, height, data: pixels });
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const result = new Uint8Array(png.length + 21);
  const view = new DataView(result.buffer, HEADER_END);
  result.set(png.subarray(0, HEADER_END));
  view.setUint32(0, 9);
  result.set(new TextEncoder().encode('pHYs'), HEADER_END + 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  view.setUint8(16, 1);
  view.setInt32(17, crc32(result.subarray(HEADER_END + 4, HEADER_END + 17)));
  result.set(png.subarray(HEADER_END), HEADER_END + 21);
  return result;
}
