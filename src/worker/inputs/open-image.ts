// From a path to what the file holds. The formats are pure, and see files only through `Source`.
import { lstat } from 'node:fs/promises';
import { errorCode, withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { truncatedImage } from '../../core/formats/faults';
import type { HeldImage, StreamedImage } from '../../core/formats/format';
import { twinsOf } from '../../core/formats/hemispheres';
import { openContent } from '../../core/formats/recognise';
import { START_BYTES, type Source } from '../../core/formats/source';
import { describeSurfaceFile, type SurfaceFile } from '../../core/formats/surface-file';
import { needsMesh } from '../../core/study/surface-layout';
import { probe, readStart, type Probe } from './byte-reader';

/** `stored` is the file that holds the voxels. */
export type OpenedImage = (StreamedImage | HeldImage) & { stored: Probe };

const POINTER = /^(\/annex\/objects\/|\S*\.git\/annex\/objects\/|version https:\/\/git-lfs)/;

export function isThere(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

function probePart(file: string): Promise<Probe> {
  const absent = (): InputError =>
    new InputError({
      file,
      cause: 'This is only a link, and the file that it stands for is not here.',
      remedy: 'Fetch it (with "datalad get" in a DataLad dataset), or connect its drive.',
    });
  return withFile(file, async () => {
    const found = await probe(file, START_BYTES).catch(async (error: unknown) => {
      throw errorCode(error) === 'ENOENT' && (await isThere(file)) ? absent() : error;
    });
    if (POINTER.test(found.start.toString('latin1', 0, 200))) throw absent();
    return found;
  });
}

/** Notes each file that is looked at in `seen`. */
async function sourceOf(path: string, seen = new Map<string, Probe>()): Promise<Source> {
  const found = await probePart(path);
  seen.set(path, found);
  return {
    path,
    start: found.start,
    read: (count) => withFile(path, () => readStart(found, count)),
    async find(paths) {
      for (const other of paths) if (await isThere(other)) return sourceOf(other, seen);
      return null;
    },
  };
}

export function contentBytes({ dataOffset, header, volumeBytes }: StreamedImage): number {
  return dataOffset + header.volumeCount * volumeBytes;
}

/** Either half of a pair names it. A file too short for what its header claims is refused unread. */
export async function openImage(file: string): Promise<OpenedImage> {
  const seen = new Map<string, Probe>();
  const content = await openContent(await sourceOf(file, seen));
  if (content.kind === 'values' || content.kind === 'labels') throw needsMesh({ file, content });
  if (content.kind === 'mesh') {
    const cause = `This is surface data, not a volume: ${describeSurfaceFile(content, file)}.`;
    throw new InputError({
      file,
      cause,
      remedy: 'Give a mesh with --surface, beside maps of values on it.',
    });
  }
  const path = content.kind === 'streamed' ? content.data : file;
  const stored = seen.get(path) ?? (await probePart(path));
  if (content.kind === 'streamed' && contentBytes(content) > stored.mostBytes) throw truncatedImage(path);
  return { ...content, stored };
}

/** Volumes, or maps on a surface. */
export async function countMaps(file: string): Promise<number> {
  const content = await openContent(await sourceOf(file));
  return content.kind === 'values' ? content.maps.length : (await openImage(file)).header.volumeCount;
}

/** Values, labels or a mesh, in any format, read whole. */
export async function readSurfaceFile(file: string): Promise<SurfaceFile> {
  const content = await openContent(await sourceOf(file));
  if (content.kind !== 'streamed' && content.kind !== 'held') return content;
  const cause = `This is a volume of ${content.header.grid.shape.join('×')} voxels, not surface data.`;
  throw new InputError({ file, cause, remedy: 'Choose a GIFTI, CIFTI or FreeSurfer surface file.' });
}

/** The other hemisphere's file, if there is one. */
export async function findTwin(file: string): Promise<string | null> {
  for (const twin of twinsOf(file)) if (await isThere(twin)) return twin;
  return null;
}
