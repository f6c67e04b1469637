import { InputError } from '../../contract/common/problem';
import type { PairNames } from './image-names';
import type { Source } from './source';

/** Both halves of a two-file image, given either. `parts` names them for a message. */
export async function openPair(
  given: Source,
  names: PairNames,
  parts: string,
): Promise<[header: Source, data: Source]> {
  const half = async (paths: string[]): Promise<Source> => {
    const found = paths.includes(given.path) ? given : await given.find(paths);
    if (found) return found;
    const cause = `This is half of a two-file image, and ${paths[0].replace(/^.*[\\/]/s, '')} is missing.`;
    throw new InputError({ file: given.path, cause, remedy: `Keep the ${parts} together, under one name.` });
  };
  return [await half(names.header), await half(names.data)];
}

/** A pair may have another image's header, so its data file may hold little more than that describes. */
export function pairPadding(volumeBytes: number): number {
  return Math.min(volumeBytes, 4096);
}
