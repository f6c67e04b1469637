import { lstat, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import { LIMITS } from '../../contract/study/limits';
import type { FoundFiles } from '../../contract/window/requests/data';
import { oncePerCortex } from '../../core/formats/hemispheres';
import {
  isImageName,
  isSurfaceMapName,
  isSurfaceName,
  isTextName,
  oncePerImage,
  withoutArchivedCopies,
} from '../../core/formats/image-names';
import { hemisphereInName } from '../../core/formats/surface-file';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';

/**
 * The files in and below a folder whose names pass the test. Follows links, and passes over hidden files.
 * A subfolder that cannot be read is added to `unreadable`.
 */
export async function filesBelow(
  root: string,
  wanted: (name: string) => boolean,
  unreadable: string[] = [],
): Promise<string[]> {
  const found: string[] = [];
  const visited = new Set<string>();
  let entryCount = 0;
  const visit = async (folder: string): Promise<void> => {
    const real = await realpath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (++entryCount > LIMITS.folderEntries) {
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
      if (target.isDirectory()) {
        await visit(path).catch((error: unknown) => {
          if (error instanceof InputError) throw error;
          unreadable.push(path);
        });
      } else if (wanted(entry.name)) found.push(path);
    }
  };
  await withFile(root, () => visit(root));
  return found.sort();
}

/** A link that leads nowhere counts as a file, so that the image reader can say what is wrong with it. */
export async function isFolder(path: string): Promise<boolean> {
  return (await withFile(path, () => stat(path).catch(() => lstat(path)))).isDirectory();
}

/**
 * The images in the chosen files and folders. A single 4D file gives one for each volume. Where there are
 * `meshes`, or no volumes, surface maps are taken, and one file stands for both hemispheres.
 */
export async function findImages(
  installation: Installation,
  chosen: string[],
  meshes: string[] = [],
): Promise<FoundFiles> {
  const isData = (name: string): boolean =>
    isImageName(name) || isSurfaceName(name) || (meshes.length > 0 && isTextName(name));
  const countVolumes = (path: string): Promise<number> =>
    withPool(installation, { threads: 1 }, (pool) => pool.run('countVolumes', path));
  const unreadable: string[] = [];
  const found: string[][] = [];
  for (const path of chosen) {
    if (await isFolder(path)) found.push(await filesBelow(path, isData, unreadable));
    else if (isData(path) && !basename(path).startsWith('._')) found.push([path]);
  }
  const all = found.flat();
  const onSurface =
    meshes.length > 0 || all.every((file) => isSurfaceName(basename(file)) || /\.d\w+\.nii$/.test(file));
  const side = meshes.length === 1 && hemisphereInName(meshes[0]) === 'right' ? 'right' : 'left';
  const maps = withoutArchivedCopies(all).filter((file) => isSurfaceMapName(basename(file)));
  // Text counts only where there are no other maps, since a pipeline's logs are text too.
  const files = onSurface
    ? oncePerCortex(maps.length > 0 ? maps : all.filter(isTextName), side)
    : oncePerImage(all.filter(isImageName));
  // The reader's refusal says what a surface file holds.
  const surface = files.length === 0 ? all.at(0) : undefined;
  if (surface !== undefined) await countVolumes(surface);
  if (files.length === 0 && unreadable.length > 0) {
    const cause = `No image was found, and these folders could not be read: ${listed(unreadable.sort())}.`;
    throw new InputError({ file: chosen[0], cause, remedy: 'Ask for permission to read them.' });
  }
  if (files.length === 0) {
    throw new InputError({
      file: chosen[0],
      cause: 'There is no image here (NIfTI, Analyze, MGH, AFNI, MINC, GIFTI or CIFTI).',
      remedy: 'Choose the folder or the files of one modality.',
    });
  }
  const [path] = files;
  const volumes = files.length > 1 ? 1 : await countVolumes(path);
  const images =
    volumes > 1
      ? Array.from({ length: volumes }, (_, volume) => ({ path, volume, id: null }))
      : files.map((file) => ({ path: file, volume: null, id: null }));
  return { images, unreadable: unreadable.sort(), sources: chosen };
}

/** The meshes beside a surface map or among FreeSurfer's own. Null for a volume. Refuses a map whose mesh is not found. */
export async function findMeshes(installation: Installation, image: string): Promise<string[] | null> {
  const name = basename(image);
  const mayBeSurface = isSurfaceName(name) || /\.(dscalar\.nii|mg[hz])$/i.test(name) || hemisphereInName(name) !== null;
  return mayBeSurface
    ? withPool(installation, { threads: 1 }, (pool) => pool.run('findMeshes', { file: image, remembered: [] }))
    : null;
}
