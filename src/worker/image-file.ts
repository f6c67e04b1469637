import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { withFile } from '../contract/file-error';
import { InputError } from '../contract/problem';
import { mirrored } from '../core/formats/analyze/analyze';
import { decodeVolume, truncatedImage, type NiftiHeader } from '../core/formats/nifti/read';
import type { Volume } from '../core/imaging/volume';
import { ByteReader } from './byte-reader';
import { contentBytes, openImage, type OpenedImage } from './open-image';

export interface ReadOptions {
  /** Read Analyze images that do not say which side is left as running from left to right. */
  flipAnalyze?: boolean;
}

/** Some programs pad a file. More than this is not padding. */
const MOST_PADDING = 1 << 20;

/** Gives `work` the volumes from `first` on, one for each call of `next`. */
function withVolumes<Value>(
  { header, data }: OpenedImage,
  { first = 0, hash, flipAnalyze }: ReadOptions & { first?: number; hash?: Hash },
  work: (next: () => Promise<Volume>, reader: ByteReader) => Promise<Value>,
): Promise<Value> {
  return withFile(data.path, async () => {
    const offset = header.dataOffset + first * header.volumeBytes;
    const from = hash || data.gzipped ? 0 : offset;
    const reader = new ByteReader(data, { hash, from, expectedBytes: contentBytes(header) });
    const next = async (): Promise<Volume> => {
      const bytes = await reader.take(header.volumeBytes, header.voxelType.BYTES_PER_ELEMENT);
      if (!bytes) throw truncatedImage(data.path);
      const volume = decodeVolume(header, bytes);
      return flipAnalyze && header.sideAssumed ? mirrored(volume) : volume;
    };
    try {
      await reader.skip(offset - from);
      return await work(next, reader);
    } finally {
      await reader.close();
    }
  });
}

export async function readImageHeader(file: string): Promise<NiftiHeader> {
  return (await openImage(file)).header;
}

/** One volume, counted from 0, without reading the rest. */
export async function readVolume(file: string, index: number, { flipAnalyze }: ReadOptions = {}): Promise<Volume> {
  return withVolumes(await openImage(file), { first: index, flipAnalyze }, (next) => next());
}

/**
 * Streams every volume, holding one at a time, and gives the file's SHA-256. A pair's is that of its
 * .hdr, any .mat that was used, and its .img, end to end.
 */
export async function readAllVolumes(
  file: string,
  onVolume: (volume: Volume, index: number) => void,
  { flipAnalyze }: ReadOptions = {},
): Promise<string> {
  const image = await openImage(file);
  const { header, data, companions } = image;
  const hash = createHash('sha256');
  for (const path of companions) {
    await withFile(path, async () => {
      for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
    });
  }
  await withVolumes(image, { hash, flipAnalyze }, async (next, reader) => {
    for (let index = 0; index < header.volumeCount; index++) onVolume(await next(), index);
    // Reading to the end completes the checksum and lets gzip verify its own. A pair may have another image's header.
    if (!(await reader.skip(companions.length > 0 ? Math.min(header.volumeBytes, 4096) : MOST_PADDING))) return;
    throw new InputError({
      file: data.path,
      cause: 'The file holds more data than its header describes.',
      remedy: 'Copy or export the image again.',
    });
  });
  return hash.digest('hex');
}
