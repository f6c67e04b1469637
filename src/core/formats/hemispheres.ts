// A map of both hemispheres is often two files, whose names differ only in the side.
import { InputError } from '../../contract/common/problem';
import {
  FOLDER_SIDE,
  hemisphereInFileName,
  hemisphereInFolder,
  hemisphereInName,
  hemisphereOf,
  SIDE_FOLDERS,
  type Hemisphere,
} from './surface-file';

const SIDE = /(?<![a-z0-9])(lh|rh|left|right|(?<=hemi-)[lr])(?!(?!2fs)[a-z0-9])|(?<=^|\.)[lr](?=\.)/gi;

export const STRUCTURES = { left: 'CORTEX_LEFT', right: 'CORTEX_RIGHT' };

/** The paths that the other hemisphere's file may have: in the same folder, or in its sister. None without a side. */
export function twinsOf(path: string): string[] {
  const side = hemisphereInName(path);
  if (side === null) return [];
  const other = side === 'left' ? 'right' : 'left';
  const swap = (word: string): string => {
    const twin = word.length > 2 ? other : other[0] + word.slice(1).toLowerCase();
    if (word === word.toUpperCase()) return twin.toUpperCase();
    return word === word.toLowerCase() ? twin : twin[0].toUpperCase() + twin.slice(1);
  };
  // Each folder keeps the separator that follows it.
  const parts = path.split(/(?<=[\\/])/);
  const [folders, name] = [parts.slice(0, -1), parts[parts.length - 1].replace(SIDE, swap)];
  const sisters = folders.map((folder, at) =>
    at < folders.length - SIDE_FOLDERS
      ? folder
      : folder
          .slice(0, -1)
          .replace(FOLDER_SIDE, swap)
          .replace(/^(left|right)$/i, swap) + folder.slice(-1),
  );
  return [...new Set([folders, sisters].map((above) => above.join('') + name))].filter((twin) => twin !== path);
}

/** Of two hemispheres' files, only that of one side. */
export function oncePerCortex(paths: string[], kept: Hemisphere): string[] {
  const all = new Set(paths);
  return paths.filter((path) => hemisphereInName(path) === kept || !twinsOf(path).some((twin) => all.has(twin)));
}

/** By the header, the name and the folder, which must not disagree. */
export function sideOf(file: string, structure: string | null): Hemisphere | null {
  const said = Object.entries({
    header: hemisphereOf(structure),
    name: hemisphereInFileName(file),
    folder: hemisphereInFolder(file),
  }).filter((entry): entry is [string, Hemisphere] => entry[1] !== null);
  const other = said.find(([, side]) => side !== said[0][1]);
  if (!other) return said.at(0)?.[1] ?? null;
  throw new InputError({
    file,
    cause: `This is the ${said[0][1]} hemisphere by its ${said[0][0]}, but the ${other[1]} by its ${other[0]}.`,
    remedy: 'Find out which is true. Rename or move the file, or correct its header with Connectome Workbench.',
  });
}

/** For maps on one mesh, which may itself name no side. */
export function requireOneSide(files: string[]): void {
  const [left, right] = (['left', 'right'] as const).map((side) =>
    files.find((file) => hemisphereInName(file) === side),
  );
  if (left === undefined || right === undefined) return;
  throw new InputError({
    file: right,
    cause: `This is a map of the right hemisphere, but ${left} is of the left, and there is only one mesh.`,
    remedy: "Give maps of one side, or both hemispheres' meshes.",
  });
}
