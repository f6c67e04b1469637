import { randomBytes } from 'node:crypto';
import { access, mkdir, open, readFile, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { z } from 'zod';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import type { Volume } from '../../contract/study/space';
import { decodeNifti } from '../../core/formats/nifti/read';
import { isBusy, removeFile, renamePath, whenFree } from './busy-files';

/** A file could not be replaced, though its folder can be written. */
export class FileInUse extends InputError {
  constructor(file: string, then = 'try again.') {
    const cause = 'Another program, such as Excel, has this file open, or it is read-only. It has been left as it is.';
    super({ file, cause, remedy: `Close it there, then ${then}` });
  }
}

export function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}

export async function makeFolder(folder: string): Promise<void> {
  await withFile(folder, () => mkdir(folder, { recursive: true }));
}

/** The first of path, path-2, path-3 and so on that is free. */
export async function freePath(path: string): Promise<string> {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? path : `${path}-${number}`;
    if (!(await exists(candidate))) return candidate;
  }
}

/** The name of the file that a killed process was saving under this one, if it is such a draft. */
export function draftedName(name: string): string | undefined {
  return /^(.+)\.[0-9a-f]{12}\.draft$/.exec(name)?.[1];
}

// Not write-file-atomic or atomically: each takes the short write of a filling disk for a whole one.
async function replaceFile(named: string, bytes: Uint8Array): Promise<void> {
  const file = await realpath(named).catch(() => named);
  const earlier = await stat(file).catch(() => null);
  const draft = `${file}.${randomBytes(6).toString('hex')}.draft`;
  try {
    const handle = await open(draft, 'wx', earlier?.mode);
    try {
      if (earlier) await handle.chmod(earlier.mode).catch(() => undefined);
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await renamePath(draft, file).catch((error: unknown) => {
      throw earlier && isBusy(error) ? new FileInUse(named) : error;
    });
  } catch (error) {
    await removeFile(draft).catch(() => undefined);
    throw error;
  }
}

/** The file appears whole or not at all. A name that ends in .gz is compressed. */
export async function saveFile(file: string, content: Uint8Array | string): Promise<void> {
  await makeFolder(dirname(file));
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  await withFile(file, async () => replaceFile(file, file.endsWith('.gz') ? await promisify(gzip)(bytes) : bytes));
}

export function saveJson(file: string, value: unknown): Promise<void> {
  return saveFile(file, `${JSON.stringify(value, null, 2)}\n`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a file that we stored. `newest` is the latest format version that this release knows. */
export async function readStored<Value>(file: string, schema: z.ZodType<Value>, newest = Infinity): Promise<Value> {
  const value = parseJson(await withFile(file, () => whenFree(() => readFile(file, 'utf8'))));
  if (typeof value === 'object' && value !== null && 'formatVersion' in value && Number(value.formatVersion) > newest) {
    throw new InputError({
      file,
      cause: 'This was saved by a newer version of TCGP Desktop.',
      remedy: 'Update the app to open it.',
    });
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError({
    file,
    cause: 'The file is damaged. It has been left as it is.',
    remedy: 'Restore it from a backup.',
  });
}

/** A small gzipped map that we wrote. Users' images are streamed by the worker instead. */
export function readOwnVolume(file: string): Promise<Volume> {
  return withFile(file, async () => decodeNifti(await promisify(gunzip)(await readFile(file)), file));
}

export async function missingAmong(paths: string[]): Promise<string[]> {
  const present = await Promise.all(paths.map(exists));
  return paths.filter((_, at) => !present[at]);
}
