import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import type { Volume } from '../../contract/study/space';
import { mirrored } from '../../core/formats/analyze/analyze';
import { truncatedImage } from '../../core/formats/faults';
import type { StreamedImage } from '../../core/formats/format';
import type { ImageHeader } from '../../core/formats/image-header';
import { ByteReader } from './byte-reader';
import { contentBytes, openImage, type OpenedImage } from './open-image';

export interface ReadOptions {
  /** Read Analyze images that do not say which side is left as running from left to right. */
  flipAnalyze?: boolean;
}

/** Gives `work` the volumes from `first` on, one for each call of `next`. */
function withVolumes<Value>(
  image: OpenedImage & StreamedImage,
  { first = 0, hash, flipAnalyze }: ReadOptions & { first?: number; hash?: Hash },
  work: (next: () => Promise<Volume>, reader: ByteReader) => Promise<Value>,
): Promise<Value> {
  const { stored, header, volumeBytes } = image;
  return withFile(stored.path, async () => {
    const offset = image.dataOffset + first * volumeBytes;
    const from = hash || stored.compression ? 0 : offset;
    const reader = new ByteReader(stored, { hash, from, expectedBytes: contentBytes(image) });
    let index = first;
    const next = async (): Promise<Volume> => {
      const bytes = await reader.take(volumeBytes, image.alignment);
      if (!bytes) throw truncatedImage(stored.path);
      const volume = image.decode(bytes, index++);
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

export async function readImageHeader(file: string): Promise<ImageHeader> {
  return (await openImage(file)).header;
}

/** The header with its repetition time, even where that lies after the last volume. */
export async function readSeriesHeader(file: string): Promise<ImageHeader> {
  const image = await openImage(file);
  const { header } = image;
  if (image.kind === 'held' || !image.timeInFooter || header.volumeCount === 1) return header;
  const footer = await withVolumes(image, { first: header.volumeCount }, (_, reader) => reader.take(4, 1));
  return { ...header, repetitionTime: footer && image.timeInFooter(footer) };
}

/** One volume, counted from 0, without reading the rest. */
export async function readVolume(file: string, index: number, { flipAnalyze }: ReadOptions = {}): Promise<Volume> {
  const image = await openImage(file);
  return image.kind === 'held'
    ? image.volume(index)
    : withVolumes(image, { first: index, flipAnalyze }, (next) => next());
}

/**
 * Streams every volume, holding one at a time, and gives the file's SHA-256. A pair's is that of its
 * header, any .mat that was used, and its data, end to end.
 */
export async function readAllVolumes(
  file: string,
  onVolume: (volume: Volume, index: number) => void,
  { flipAnalyze }: ReadOptions = {},
): Promise<string> {
  const image = await openImage(file);
  const { volumeCount } = image.header;
  const hash = createHash('sha256');
  for (const path of image.kind === 'held' ? [file] : image.companions) {
    await withFile(path, async () => {
      for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
    });
  }
  if (image.kind === 'held') {
    for (let index = 0; index < volumeCount; index++) onVolume(image.volume(index), index);
    return hash.digest('hex');
  }
  await withVolumes(image, { hash, flipAnalyze }, async (next, reader) => {
    for (let index = 0; index < volumeCount; index++) onVolume(await next(), index);
    // Reading to the end completes the checksum and lets the compression verify its own.
    if (!(await reader.skip(image.mostTrailingBytes))) return;
    throw new InputError({
      file: image.data,
      cause: 'The file holds more data than its header describes.',
      remedy: 'Copy or export the image again.',
    });
  });
  return hash.digest('hex');
}
