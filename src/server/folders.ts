// The server's folders, as the page lists them.
import { readdir, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { withFile } from '../contract/common/file-error';
import { InputError } from '../contract/common/problem';
import type { FolderEntry, FolderView } from '../contract/window/served';

const BY_NAME = new Intl.Collator('en', { numeric: true });

/** A name may be a whole path, as the user typed it. */
export function pathOf(folder: string, name: string): string {
  return resolve(
    folder,
    name.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
}

export async function isFolder(path: string): Promise<boolean> {
  return (await withFile(path, () => stat(path))).isDirectory();
}

/** Refuses what is hidden, as a working copy of the images is, and what a link leads out to. */
export async function requireWithin(top: string, path: string): Promise<void> {
  const [realTop, real] = await Promise.all([top, path].map((each) => withFile(each, () => realpath(each))));
  const isInside = (way: string): boolean => !isAbsolute(way) && !way.split(sep).some((part) => part.startsWith('.'));
  if (isInside(relative(top, path)) && isInside(relative(realTop, real))) return;
  throw new InputError({
    file: path,
    cause: 'This is not in the folder that is shown.',
    remedy: 'Choose from the list.',
  });
}

/** Lists a folder, or the one that holds a file. Hidden names are left out. Below a `top`, files have their sizes. */
export async function listFolder(path: string, top?: string): Promise<FolderView> {
  if (top !== undefined) await requireWithin(top, path);
  const [folder, named] = (await isFolder(path)) ? [path, null] : [dirname(path), basename(path)];
  const found = await withFile(folder, () => readdir(folder, { withFileTypes: true }));
  const entries = await Promise.all(
    found
      .filter(({ name }) => !name.startsWith('.') || name === named)
      .map(async (entry): Promise<FolderEntry> => {
        const { name } = entry;
        // A folder on a network drive may hold thousands, so the drive is asked no more than it must be.
        const facts =
          top !== undefined || entry.isSymbolicLink() ? await stat(join(folder, name)).catch(() => null) : null;
        return { name, isFolder: (facts ?? entry).isDirectory(), ...(top !== undefined && { bytes: facts?.size }) };
      }),
  );
  entries.sort((one, other) => Number(other.isFolder) - Number(one.isFolder) || BY_NAME.compare(one.name, other.name));
  return { folder, parent: folder === top || folder === dirname(folder) ? null : dirname(folder), entries, named };
}
