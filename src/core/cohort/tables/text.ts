/** Text as Excel, Notepad and scripts save it. `guessed` is set when the bytes name no encoding and are not UTF-8. */
export function decodeText(bytes: Uint8Array): { text: string; guessed: boolean } {
  const [first, second] = bytes;
  const decode = (encoding: string): string => new TextDecoder(encoding).decode(bytes);
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return { text: decode('utf-16le'), guessed: false };
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return { text: decode('utf-16be'), guessed: false };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), guessed: false };
  } catch {
    // Unless it streams, Node 20 reads this code page as Latin-1, which lacks its dashes and quotes.
    return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), guessed: true };
  }
}

function words(bytes: Uint8Array): number {
  const SPACE = 32;
  let count = 0;
  for (let at = 1; at < bytes.length; at++)
    if (bytes[at] > SPACE && bytes[at - 1] <= SPACE && bytes[at - 1] > 0) count++;
  return count;
}

/** About how large a table these bytes hold, without decoding them. Empty rows at the end do not count. */
export function textExtent(bytes: Uint8Array): { rows: number; cells: number } {
  const code = (character: string): number => character.charCodeAt(0);
  const separators = ['\t', ';', ',', '|'].map(code);
  const lineEnds = ['\n', '\r'].map(code);
  const blank = new Set([...separators, ...lineEnds, code(' '), 0]);
  let end = bytes.length;
  while (end > 0 && blank.has(bytes[end - 1])) end--;
  const counts = new Uint32Array(256);
  for (let at = 0; at < end; at++) counts[bytes[at]]++;
  const [lines, separated] = [lineEnds, separators].map((codes) => Math.max(...codes.map((one) => counts[one])));
  return { rows: lines + 1, cells: (separated < lines ? words(bytes) : separated + lines) + 1 };
}
