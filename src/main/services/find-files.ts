import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { withFile } from '../../contract/file-error';
import { InputError } from '../../contract/problem';
import type { ImageRef } from '../../contract/study';
import type { Installation } from './installation';
import { withPool } from './pool';

const NIFTI = /\.nii(\.gz)?$/i;
const MOST_ENTRIES = 300_000;

/** The files in and below a folder whose names pass the test. Follows links, and passes over hidden files. */
export async function filesBelow(root: string, wanted: (name: string) => boolean): Promise<string[]> {
  const found: string[] = [];
  const visited = new Set<string>();
  let entryCount = 0;
  const visit = async (folder: string): Promise<void> => {
    const real = await realpath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (++entryCount > MOST_ENTRIES) {
        throw new InputError({
          file: root,
          cause: 'The folder holds too many files to search.',
          remedy: 'Choose one closer to the images.',
        });
      }
      if (entry.name.startsWith('.')) continue;
      const path = join(folder, entry.name);
      // A link that leads nowhere is kept, so that the data check can name it.
      const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
      if (target.isDirectory()) await withFile(path, () => visit(path));
      else if (wanted(entry.name)) found.push(path);
    }
  };
  await withFile(root, () => visit(root));
  return found.sort();
}

/** The images in the chosen files and folders. A single 4D file gives one for each volume. */
export async function findImages(installation: Installation, chosen: string[]): Promise<ImageRef[]> {
  const files: string[] = [];
  for (const path of chosen) {
    if ((await withFile(path, () => stat(path))).isDirectory())
      files.push(...(await filesBelow(path, (name) => NIFTI.test(name))));
    else if (NIFTI.test(path)) files.push(path);
  }
  if (files.length === 0) {
    throw new InputError({
      file: chosen[0],
      cause: 'There is no NIfTI image (.nii or .nii.gz) here.',
      remedy: 'Choose the folder or the files of one modality.',
    });
  }
  const [path] = files;
  const volumes =
    files.length > 1 ? 1 : await withPool(installation, { threads: 1 }, (pool) => pool.run('countVolumes', path));
  if (volumes > 1) return Array.from({ length: volumes }, (_, volume) => ({ path, volume }));
  return files.map((file) => ({ path: file, volume: null }));
}
