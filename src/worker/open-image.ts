// From a path to an image's header and the files that make it up.
import { lstat } from 'node:fs/promises';
import { basename } from 'node:path';
import { errorCode, withFile } from '../contract/file-error';
import { InputError } from '../contract/problem';
import { pairNames } from '../core/formats/image-names';
import { HEADER_BYTES, readHeader, truncatedImage, type NiftiHeader } from '../core/formats/nifti/read';
import { MATRIX_FILE_BYTES, readSpmMatrix } from '../core/formats/analyze/spm-matrix';
import { probe, type Probe } from './byte-reader';

export interface OpenedImage {
  header: NiftiHeader;
  /** The file that holds the voxels. */
  data: Probe;
  /** A pair's header, and SPM's matrix if it was used. */
  companions: string[];
}

const POINTER = /^(\/annex\/objects\/|\S*\.git\/annex\/objects\/|version https:\/\/git-lfs)/;

function isThere(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

async function firstThere(paths: string[]): Promise<string | undefined> {
  for (const path of paths) if (await isThere(path)) return path;
  return undefined;
}

function probePart(file: string, wanted = HEADER_BYTES): Promise<Probe> {
  const absent = (): InputError =>
    new InputError({
      file,
      cause: 'This is only a link, and the file that it stands for is not here.',
      remedy: 'Fetch it (with "datalad get" in a DataLad dataset), or connect its drive.',
    });
  return withFile(file, async () => {
    const found = await probe(file, wanted).catch(async (error: unknown) => {
      throw errorCode(error) === 'ENOENT' && (await isThere(file)) ? absent() : error;
    });
    if (POINTER.test(found.start.toString('latin1', 0, 200))) throw absent();
    return found;
  });
}

async function openParts(file: string): Promise<OpenedImage> {
  const names = pairNames(file);
  const given = await probePart(file);
  if (!names) return { header: readHeader(given.start, file), data: given, companions: [] };

  const half = async (paths: string[]): Promise<Probe> => {
    if (paths.includes(file)) return given;
    const path = await firstThere(paths);
    if (path !== undefined) return probePart(path);
    const cause = `This is half of a two-file image, and ${basename(paths[0])} is missing.`;
    throw new InputError({ file, cause, remedy: 'Keep the .hdr and the .img together, under one name.' });
  };
  const [{ start, path }, data] = [await half(names.header), await half(names.data)];
  const header = readHeader(start, path, { matrix: null });
  const matrixFile = header.isAnalyze ? await firstThere(names.matrix) : undefined;
  const matrix = matrixFile && readSpmMatrix((await probePart(matrixFile, MATRIX_FILE_BYTES + 1)).start, matrixFile);
  if (!matrix) return { header, data, companions: [path] };
  return { header: readHeader(start, path, { matrix }), data, companions: [path, matrixFile] };
}

export function contentBytes({ dataOffset, volumeCount, volumeBytes }: NiftiHeader): number {
  return dataOffset + volumeCount * volumeBytes;
}

/** Either half of a pair names it. A file too short for what its header claims is refused unread. */
export async function openImage(file: string): Promise<OpenedImage> {
  const image = await openParts(file);
  if (contentBytes(image.header) > image.data.mostBytes) throw truncatedImage(image.data.path);
  return image;
}
