// When two IDs name one person. Nothing here depends on the order of files.
import { BIDS_LABEL, OTHER_LABEL } from './vocabulary';

const PREFIX = /^(?:sub-|(?:subject|subj|sub|participant)[-_ ]?(?=\d))/i;

export function pathParts(path: string): string[] {
  return path.split(/[\\/]/);
}

export function fileName(path: string): string {
  return pathParts(path).at(-1) ?? path;
}

/** The paths without the folders that they all share, with forward slashes. */
export function withoutSharedFolders(paths: string[]): string[] {
  const all = paths.map(pathParts);
  let depth = 0;
  while (all.length > 0 && all.every((parts) => depth < parts.length - 1 && parts[depth] === all[0][depth])) depth++;
  return all.map((parts) => parts.slice(depth).join('/'));
}

/** The deepest folder that holds them all, with forward slashes. */
export function sharedFolder(paths: string[]): string {
  return paths[0].slice(0, -withoutSharedFolders(paths)[0].length - 1).replaceAll('\\', '/');
}

function exactKey(id: string): string {
  return id.normalize('NFC').trim().replace(PREFIX, '').toLowerCase();
}

/** Without leading zeros, separators beside a letter, or the ".0" that a whole number gains in a column of decimals. */
export function looseKey(id: string): string {
  return exactKey(id)
    .replace(/^(\d+)\.0$/, '$1')
    .replace(/(?<![\d.])0+(?=\d)|(?<=\D)[-_ /]|[-_ /](?=\D)/g, '')
    .replace(/[_ /]/g, '-');
}

/** As a BIDS label must spell it: 01-007 becomes sub-01007. A short ID is left alone, since 1-11 is not 11-1. */
export function bidsKey(id: string): string {
  const key = exactKey(id);
  return key.length > 5 ? key.replace(/[-_. ]/g, '') : key;
}

/** "a0" for HC001 and MDD12 alike. */
export function shapeOf(id: string): string {
  return id.replace(/[a-z]+/gi, 'a').replace(/\d+/g, '0');
}

export function isBidsLabel(id: string | null): boolean {
  return id !== null && /^sub-[a-z0-9]+$/i.test(id);
}

/** For each ID that is there more than once, its places. */
export function repeatedIds(ids: string[]): number[][] {
  const places = new Map<string, number[]>(ids.map((id) => [exactKey(id), []]));
  ids.forEach((id, index) => places.get(exactKey(id))?.push(index));
  return [...places.values()].filter(({ length }) => length > 1);
}

export interface IdMatch {
  index: number;
  /** False if the two IDs agree only without leading zeros or separators. */
  exact: boolean;
}

/**
 * For each ID, the one among `others` that it stands for. Case and a "sub-" prefix never matter.
 * Leading zeros and separators are passed over only where that leaves a single candidate on both sides.
 */
export function matchIds(ids: (string | null)[], others: (string | null)[]): (IdMatch | null)[] {
  const matches = ids.map((): IdMatch | null => null);
  const taken = new Set<number>();
  for (const keyOf of [exactKey, looseKey, bidsKey]) {
    const [mine, theirs] = [ids, others].map((list) => {
      const unique = new Map<string, number | null>();
      list.forEach((id, index) => {
        const key = id && keyOf(id);
        if (key) unique.set(key, unique.has(key) ? null : index);
      });
      return unique;
    });
    for (const [key, at] of mine) {
      const index = theirs.get(key) ?? null;
      if (at === null || index === null || matches[at] || taken.has(index)) continue;
      if (keyOf === bidsKey && !isBidsLabel(ids[at]) && !isBidsLabel(others[index])) continue;
      matches[at] = { index, exact: keyOf === exactKey };
      taken.add(index);
    }
  }
  return matches;
}

/** The subjects whom a path's labels name, each as its key. */
export function labelledSubjects(path: string): Set<string> {
  return new Set((path.match(BIDS_LABEL) ?? path.match(OTHER_LABEL) ?? []).map(looseKey));
}

/** True if both paths carry a subject label, and the labels differ. */
export function namesOtherSubject(first: string, second: string): boolean {
  const [one, other] = [first, second].map((path) => [...labelledSubjects(pathParts(path).slice(-3).join('/'))]);
  return one.length === 1 && other.length === 1 && one[0] !== other[0];
}

/** The label of the last BIDS session that a path or an ID names: M024 for sub-07_ses-M024. */
export function sessionIn(text: string): string | undefined {
  return text.match(/(?<=(?<![a-z])ses-)[a-z0-9]+/gi)?.at(-1);
}

/** Why these IDs cannot all be given, if two differ only in case or in a "sub-" prefix, or not at all. */
export function repeatFault(ids: string[]): string | undefined {
  const names = repeatedIds(ids)
    .at(0)
    ?.map((at) => ids[at]);
  if (!names) return undefined;
  return names[0] === names[1]
    ? `Two subjects have the ID ${names[0]}.`
    : `${names[0]} and ${names[1]} count as the same ID.`;
}
