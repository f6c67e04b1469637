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
    return { text: decode('windows-1252'), guessed: true };
  }
}
