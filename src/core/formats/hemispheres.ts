// A map of both hemispheres is often two files, whose names differ only in the side.
import { InputError } from '../../contract/common/problem';
import { hemisphereInName, hemisphereOf, type Hemisphere } from './surface-file';

const SIDE = /(?<![a-z0-9])(lh|rh|left|right|(?<=hemi-)[lr])(?!(?!2fs)[a-z0-9])|(?<=^|\.)[lr](?=\.)/gi;

export const STRUCTURES = { left: 'CORTEX_LEFT', right: 'CORTEX_RIGHT' };

/** The path of the other hemisphere's file. Null unless the name gives a side. */
export function twinOf(path: string): string | null {
  const side = hemisphereInName(path);
  if (side === null) return null;
  const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
  const other = side === 'left' ? 'right' : 'left';
  const swap = (word: string): string => {
    const twin = word.length > 2 ? other : other[0] + word.slice(1).toLowerCase();
    if (word === word.toUpperCase()) return twin.toUpperCase();
    return word === word.toLowerCase() ? twin : twin[0].toUpperCase() + twin.slice(1);
  };
  return path.slice(0, cut) + path.slice(cut).replace(SIDE, swap);
}

/** Of two hemispheres' files, only that of one side. */
export function oncePerCortex(paths: string[], kept: Hemisphere): string[] {
  const all = new Set(paths);
  return paths.filter((path) => hemisphereInName(path) === kept || !all.has(twinOf(path) ?? ''));
}

/** By the header and the name, which must not disagree. */
export function sideOf(file: string, structure: string | null): Hemisphere | null {
  const [stated, named] = [hemisphereOf(structure), hemisphereInName(file)];
  if (!stated || !named || stated === named) return stated ?? named;
  throw new InputError({
    file,
    cause: `This is the ${stated} hemisphere by its header, but the ${named} by its name.`,
    remedy: 'Find out which is true. Rename the file, or correct its header with Connectome Workbench.',
  });
}
