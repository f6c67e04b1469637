import type { Hash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { constants, createGunzip, gunzipSync } from '../zlib';
import { BEST_BZIP2_RATIO, isBzip2, unpackBzip2 } from './bzip2';

const CHUNK_BYTES = 1 << 22;
/** Deflate cannot shrink anything further than this. */
const BEST_COMPRESSION = 1032;

/** A file whose start has been looked at. It is compressed if its first bytes say so, whatever its name. */
export interface Probe {
  path: string;
  compression: 'gzip' | 'bzip2' | null;
  storedBytes: number;
  /** The content cannot be longer. */
  mostBytes: number;
  /** Decompressed: as many bytes as were wanted or more, unless the file has fewer. */
  start: Buffer;
}

/** The zeros around a brain shrink a thousandfold, so no more is inflated than is needed. */
function inflatedStart(stored: Buffer, wanted: number): Buffer {
  for (let length = 192; ; length *= 2) {
    const start = gunzipSync(stored.subarray(0, length), { finishFlush: constants.Z_SYNC_FLUSH });
    if (start.length >= wanted || length >= stored.length) return start;
  }
}

export async function probe(path: string, wanted: number): Promise<Probe> {
  const handle = await open(path, 'r');
  try {
    // A gzipped file's own header, with its name and comment, comes first.
    const length = wanted + 3000;
    const [{ size }, { buffer, bytesRead }] = await Promise.all([
      handle.stat(),
      handle.read(Buffer.allocUnsafe(length), 0, length, 0),
    ]);
    const stored = buffer.subarray(0, bytesRead);
    const plain: Probe = { path, compression: null, storedBytes: size, mostBytes: size, start: stored };
    if (stored[0] === 0x1f && stored[1] === 0x8b)
      return {
        ...plain,
        compression: 'gzip',
        mostBytes: BEST_COMPRESSION * size,
        start: inflatedStart(stored, wanted),
      };
    if (!isBzip2(stored)) return plain;
    const packed: Probe = { ...plain, compression: 'bzip2', mostBytes: BEST_BZIP2_RATIO * size };
    return { ...packed, start: await readStart(packed, wanted) };
  } finally {
    await handle.close();
  }
}

interface Reading {
  /** Takes the stored bytes. */
  hash?: Hash;
  /** Where to start in a file that is not compressed. */
  from?: number;
  /** About how long the content is. A file that fits one chunk is never copied. */
  expectedBytes: number;
}

async function* contentOf(file: Probe, { hash, from = 0, expectedBytes }: Reading): AsyncGenerator<Buffer, void> {
  const handle = await open(file.path, 'r');
  try {
    const stored = handle.createReadStream({
      start: from,
      end: Math.max(from, file.storedBytes - 1),
      highWaterMark: CHUNK_BYTES,
      autoClose: false,
    });
    if (hash) stored.on('data', (chunk) => hash.update(chunk)).pause();
    const chunkSize = Math.min(expectedBytes + 64, 2 * CHUNK_BYTES);
    // A failure destroys the last stream with its error, so the loop below is where it surfaces.
    const content =
      file.compression === 'gzip' ? pipeline(stored, createGunzip({ chunkSize }), () => undefined) : stored;
    yield* file.compression === 'bzip2' ? unpackBzip2(content) : (content as AsyncIterable<Buffer>);
  } finally {
    await handle.close();
  }
}

/** Hands out a file's content in pieces of the sizes asked for. */
export class ByteReader {
  private pending: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncGenerator<Buffer, void>;

  constructor(file: Probe, reading: Reading) {
    this.chunks = contentOf(file, reading);
  }

  /** Moves on by `count` bytes, copying them if there is a target. False if the content ends first. */
  async skip(count: number, target?: Uint8Array): Promise<boolean> {
    for (let done = 0; done < count;) {
      if (!(await this.fill())) return false;
      const piece = this.advance(Math.min(count - done, this.pending.length));
      target?.set(piece, done);
      done += piece.length;
    }
    return true;
  }

  /** The next bytes, for the caller to keep, at a multiple of `alignment` in their buffer. Null if there are too few. */
  async take(count: number, alignment: number): Promise<Uint8Array | null> {
    await this.fill();
    if (this.pending.length >= count && this.pending.byteOffset % alignment === 0) return this.advance(count);
    const bytes = new Uint8Array(count);
    return (await this.skip(count, bytes)) ? bytes : null;
  }

  /** The next `count` bytes, or as many as there are. */
  async upTo(count: number): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    for (let left = count; left > 0 && (await this.fill()); left -= pieces[pieces.length - 1].length)
      pieces.push(this.advance(Math.min(left, this.pending.length)));
    return Buffer.concat(pieces);
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }

  private async fill(): Promise<boolean> {
    if (this.pending.length === 0) this.pending = (await this.chunks.next()).value ?? this.pending;
    return this.pending.length > 0;
  }

  private advance(count: number): Uint8Array {
    const piece = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(count);
    return piece;
  }
}

/** The content's first `count` bytes, or all if there are fewer. */
export async function readStart(file: Probe, count: number): Promise<Buffer> {
  const reader = new ByteReader(file, { expectedBytes: Math.min(count, file.mostBytes) });
  try {
    return await reader.upTo(count);
  } finally {
    await reader.close();
  }
}
