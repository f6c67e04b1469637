// Unpacks bzip2 one block at a time, and no further than it is read.
import decoder from 'unbzip2-stream/lib/bzip2.js';

/** A block has at most 900,000 symbols of 20 bits, and its tables. */
const LONGEST_BLOCK = 2_400_000;
/** A block of 32 bytes can stand for 46 million zeros. */
export const BEST_BZIP2_RATIO = 1.5e6;

/** The first block's mark counts too, as far as the file goes, since a pair's voxels may start with any bytes. */
export function isBzip2(start: Buffer): boolean {
  return /^BZh[1-9]/.test(start.toString('latin1', 0, 4)) && '1AY&SY'.startsWith(start.toString('latin1', 4, 10));
}

/** With zlib's codes, so that both kinds of compression are explained alike. */
function fault(code: 'Z_BUF_ERROR' | 'Z_DATA_ERROR'): Error {
  return Object.assign(new Error('The bzip2 data cannot be unpacked.'), { code });
}

class BitReader {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Reads a whole block ahead, since the decoder cannot wait. False at the end of the file. */
  async fill(): Promise<boolean> {
    while (this.bytes.length - (this.at >> 3) < LONGEST_BLOCK) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.bytes = Buffer.concat([this.bytes.subarray(this.at >> 3), next.value]);
      this.at &= 7;
    }
    return this.at < 8 * this.bytes.length;
  }

  readonly read = (count: number | null): number => {
    const { bytes } = this;
    const end = this.at + (count ?? -this.at & 7);
    if (end > 8 * bytes.length) throw fault('Z_BUF_ERROR');
    let value = 0;
    for (let at = this.at; at < end; at++) value = (value << 1) | ((bytes[at >> 3] >> (~at & 7)) & 1);
    this.at = end;
    return value;
  };
}

function nextBlock(bits: BitReader, work: Int32Array, before: number): { content: Buffer; checksum: number | null } {
  let content = Buffer.alloc(work.length);
  let length = 0;
  const put = (byte: number): void => {
    if (length === content.length) content = Buffer.concat([content], 2 * length);
    content[length++] = byte;
  };
  const checksum = decoder.decompress(bits.read, put, work, work.length, before);
  return { content: content.subarray(0, length), checksum };
}

/** A file may hold several streams end to end, as pbzip2 writes them. */
export async function* unpackBzip2(stored: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  const bits = new BitReader(stored[Symbol.asyncIterator]());
  try {
    while (await bits.fill()) {
      const work = new Int32Array(100_000 * decoder.header(bits.read));
      for (let block = nextBlock(bits, work, 0); block.checksum !== null;) {
        yield block.content;
        await bits.fill();
        block = nextBlock(bits, work, block.checksum);
      }
    }
  } catch (error) {
    throw error instanceof decoder.Bzip2Error ? fault('Z_DATA_ERROR') : error;
  }
}
