import { createHash, type Hash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { withFile } from '../contract/file-error';
import { decodeVolume, HEADER_BYTES, readHeader, truncatedImage, type NiftiHeader } from '../core/imaging/nifti-read';
import type { Volume } from '../core/imaging/volume';

const CHUNK_BYTES = 1 << 20;

/** The file's content, decompressed if its first bytes say gzip, whatever its name. */
async function* contentOf(file: string, hash?: Hash): AsyncGenerator<Buffer, void> {
  const handle = await open(file, 'r');
  try {
    const { buffer: magic } = await handle.read(Buffer.alloc(2), 0, 2, 0);
    const stored = handle.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES, autoClose: false });
    if (hash) stored.on('data', (chunk) => hash.update(chunk)).pause();
    const gzipped = magic[0] === 0x1f && magic[1] === 0x8b;
    // A failure destroys the last stream with its error, so the loop below is where it surfaces.
    const content = gzipped ? pipeline(stored, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : stored;
    for await (const chunk of content) yield chunk as Buffer;
  } finally {
    await handle.close();
  }
}

/** Hands out a stream's bytes in pieces of the sizes asked for. */
class ByteReader {
  private pending: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncGenerator<Buffer, void>) {}

  /** Up to `count` bytes, left in place. */
  async peek(count: number): Promise<Uint8Array> {
    while (this.pending.length < count) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.pending = Buffer.concat([this.pending, next.value]);
    }
    return this.pending.subarray(0, count);
  }

  /** Moves on by `count` bytes, copying them if there is a target. False if the stream ends first. */
  async take(count: number, target?: Uint8Array): Promise<boolean> {
    for (let done = 0; ;) {
      const piece = this.pending.subarray(0, Math.min(count - done, this.pending.length));
      target?.set(piece, done);
      this.pending = this.pending.subarray(piece.length);
      done += piece.length;
      if (done === count) return true;
      const next = await this.chunks.next();
      if (next.done) return false;
      this.pending = next.value;
    }
  }
}

function withReader<Value>(
  file: string,
  hash: Hash | undefined,
  work: (reader: ByteReader) => Promise<Value>,
): Promise<Value> {
  return withFile(file, async () => {
    const chunks = contentOf(file, hash);
    try {
      return await work(new ByteReader(chunks));
    } finally {
      await chunks.return();
    }
  });
}

export function readImageHeader(file: string): Promise<NiftiHeader> {
  return withReader(file, undefined, async (reader) => readHeader(await reader.peek(HEADER_BYTES), file));
}

async function seekData(reader: ByteReader, file: string): Promise<NiftiHeader> {
  const header = readHeader(await reader.peek(HEADER_BYTES), file);
  if (!(await reader.take(header.dataOffset))) throw truncatedImage(file);
  return header;
}

async function nextVolume(reader: ByteReader, header: NiftiHeader, file: string): Promise<Volume> {
  const bytes = new Uint8Array(header.volumeBytes);
  if (!(await reader.take(bytes.length, bytes))) throw truncatedImage(file);
  return decodeVolume(header, bytes.buffer);
}

/** One volume, counted from 0, without reading the rest. */
export function readVolume(file: string, index: number): Promise<Volume> {
  return withReader(file, undefined, async (reader) => {
    const header = await seekData(reader, file);
    await reader.take(index * header.volumeBytes);
    return nextVolume(reader, header, file);
  });
}

/** Streams every volume, holding one at a time, and gives the file's SHA-256. */
export async function readAllVolumes(file: string, onVolume: (volume: Volume, index: number) => void): Promise<string> {
  const hash = createHash('sha256');
  await withReader(file, hash, async (reader) => {
    const header = await seekData(reader, file);
    for (let index = 0; index < header.volumeCount; index++) onVolume(await nextVolume(reader, header, file), index);
    // Reading to the end completes the checksum and lets gzip verify its own.
    await reader.take(Infinity);
  });
  return hash.digest('hex');
}
