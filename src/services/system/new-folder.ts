import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import type { Files } from '../../core/publish/files/run-files';
import { exists, saveFile } from './files';

/** For output that replaces nothing: the folder must be empty, or not there yet. */
export async function requireEmpty(folder: string): Promise<void> {
  if (!(await exists(folder)) || (await readdir(folder).catch(() => null))?.length === 0) return;
  throw new InputError({
    file: folder,
    cause: 'Something is here already, and it would not be replaced.',
    remedy: 'Name a new folder.',
  });
}

export async function saveInto(folder: string, files: Files): Promise<void> {
  for (const [name, content] of files) await saveFile(join(folder, name), content);
}
