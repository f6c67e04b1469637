// Our own writer: journals ask for RGB without alpha, LZW compression and a stated resolution, all at once.
import type { RgbPicture } from './png';

const CLEAR = 256;
const END = 257;
const LAST_CODE = 4094;
const SHORT = 3;
const LONG = 4;
const RATIONAL = 5;

function lzw(bytes: Uint8Array): Uint8Array {
  const out = new Uint8Array(Math.ceil(bytes.length * 1.51) + 8);
  /** By 4096·byte + prefix. `used` lists the filled places, so that clearing is quick. */
  const codes = new Uint16Array(256 * 4096);
  const used: number[] = [];
  /** For each byte, the codes of its runs of 2, 3 and so on. */
  const runs = Array.from({ length: 256 }, (): number[] => []);
  let length = 0;
  let held = 0;
  let heldBits = 0;
  let width = 9;
  const write = (code: number): void => {
    held = (held << width) | code;
    for (heldBits += width; heldBits >= 8; heldBits -= 8) out[length++] = held >> (heldBits - 8);
  };
  const grow = (key: number): void => {
    codes[key] = END + used.push(key);
    const next = END + 1 + used.length;
    if (next === LAST_CODE) {
      write(CLEAR);
      for (const place of used.splice(0)) codes[place] = 0;
      for (const run of runs) run.length = 0;
      width = 9;
    } else if (next === 1 << width) {
      width++;
    }
  };
  write(CLEAR);
  let at = 0;
  for (;;) {
    const first = bytes[at++];
    // Most of a figure is background, so a run is crossed in one step to the longest that has a code.
    const run = runs[first];
    const start = at;
    const limit = Math.min(bytes.length, at + run.length);
    while (at < limit && bytes[at] === first) at++;
    let prefix = at > start ? run[at - start - 1] : first;
    const lengthensRun = at - start === run.length && at < bytes.length && bytes[at] === first;
    while (at < bytes.length && codes[4096 * bytes[at] + prefix] !== 0) prefix = codes[4096 * bytes[at++] + prefix];
    write(prefix);
    if (at === bytes.length) break;
    if (lengthensRun) run.push(END + 1 + used.length);
    grow(4096 * bytes[at] + prefix);
  }
  // A reader adds an entry after the last code too, which may widen the one that ends the data.
  grow(0);
  write(END);
  if (heldBits > 0) out[length++] = held << (8 - heldBits);
  return out.subarray(0, length);
}

export function encodeTiff({ width, height, bytes }: RgbPicture, dpi: number): Uint8Array {
  const data = lzw(bytes);
  const [depthsAt, resolutionAt, dataAt] = [176, 184, 192];
  const tags = [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 3, depthsAt],
    [259, SHORT, 1, 5],
    [262, SHORT, 1, 2],
    [273, LONG, 1, dataAt],
    [277, SHORT, 1, 3],
    [278, LONG, 1, height],
    [279, LONG, 1, data.length],
    [282, RATIONAL, 1, resolutionAt],
    [283, RATIONAL, 1, resolutionAt],
    [284, SHORT, 1, 1],
    [296, SHORT, 1, 2],
  ];
  const file = new Uint8Array(dataAt + data.length);
  const view = new DataView(file.buffer);
  file.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, tags.length, 0]);
  tags.forEach(([tag, type, count, value], index) => {
    [tag | (type << 16), count, value].forEach((word, part) => view.setUint32(10 + 12 * index + 4 * part, word, true));
  });
  file.set([8, 0, 8, 0, 8, 0], depthsAt);
  view.setUint32(resolutionAt, dpi, true);
  view.setUint32(resolutionAt + 4, 1, true);
  file.set(data, dataAt);
  return file;
}
