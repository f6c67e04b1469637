// Subject IDs from paths, and matching of IDs. Nothing here depends on the order of files.
import { withoutImageExtension } from '../formats/image-names';

const BIDS = /(?<![a-z0-9])sub-[a-z0-9]+/gi;
/** sub_01, subject12, and ADNI's 002_S_0295. */
const LABELLED = /(?<![a-z])(?:subject|subj|sub|participant)[-_ ]?\d+[a-z]?(?![a-z0-9])|(?<!\d)\d{3}_S_\d{4}(?!\d)/gi;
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

function exactKey(id: string): string {
  return id.normalize('NFC').trim().replace(PREFIX, '').toLowerCase();
}

/** Without leading zeros, or the ".0" that a whole number gains in a column of decimals. */
export function looseKey(id: string): string {
  return exactKey(id)
    .replace(/^(\d+)\.0$/, '$1')
    .replace(/(?<![\d.])0+(?=\d)/g, '');
}

/** For each ID that is there more than once, its places. */
export function repeatedIds(ids: string[]): number[][] {
  const places = new Map<string, number[]>(ids.map((id) => [exactKey(id), []]));
  ids.forEach((id, index) => places.get(exactKey(id))?.push(index));
  return [...places.values()].filter(({ length }) => length > 1);
}

/** A path that names two different subjects has no ID. */
function idByPattern(path: string, pattern: RegExp): string | null {
  const found = path.match(pattern) ?? [];
  return new Set(found.map(looseKey)).size === 1 ? (found.at(-1) ?? null) : null;
}

/** What is left of each name without the words that nearly all of them have. */
function idsByDifference(names: string[]): (string | null)[] {
  // Short runs of letters stay with their digits: C01 and P01 are different people.
  const words = names.map((name) =>
    withoutImageExtension(name).split(/[-_. ]+|(?<=[a-z]{3})(?=\d)|(?<=\d)(?=[a-z]{3})/i),
  );
  const counts = new Map<string, number>();
  for (const word of words.flatMap((list) => [...new Set(list)])) counts.set(word, (counts.get(word) ?? 0) + 1);
  const common = Math.max(2, Math.floor(0.9 * names.length));
  return words.map((list) => list.filter((word) => (counts.get(word) ?? 0) < common).join('_') || null);
}

/** Each path's subject ID: a BIDS or similar label, else the folder that differs, else the part of the name that does. */
export function subjectIds(fullPaths: string[]): (string | null)[] {
  const paths = withoutSharedFolders(fullPaths);
  const share = (ids: (string | null)[], test: RegExp): number =>
    ids.filter((id) => id !== null && test.test(id)).length / ids.length;
  for (const pattern of [BIDS, LABELLED]) {
    const ids = paths.map((path) => idByPattern(path, pattern));
    if (share(ids, /./) >= 0.5) return ids;
  }
  // Below a few group folders, such as patients/ and controls/, the subjects' own folders are the level that varies most.
  const folders = paths.map((path) => path.split('/').slice(0, -1));
  const depth = folders.reduce((deepest, { length }) => Math.max(deepest, length), 0);
  const levels = Array.from({ length: depth }, (_, level) => folders.map((parts) => parts.at(level) ?? null));
  const variety = (ids: (string | null)[]): number => new Set(ids).size;
  const byFolder = levels.reduce((best, other) => (variety(other) > variety(best) ? other : best), []);
  const ids =
    variety(byFolder) > 5 || variety(byFolder) === paths.length ? byFolder : idsByDifference(paths.map(fileName));
  // Among numbered subjects, a file such as mask.nii is not one more.
  return share(ids, /\d/) >= 0.8 ? ids.map((id) => (id !== null && /\d/.test(id) ? id : null)) : ids;
}

export interface IdMatch {
  index: number;
  /** False if the two IDs agree only without leading zeros. */
  exact: boolean;
}

/**
 * For each ID, the one among `others` that it stands for. Case and a "sub-" prefix never matter.
 * Leading zeros are passed over only where that leaves a single candidate on both sides.
 */
export function matchIds(ids: (string | null)[], others: (string | null)[]): (IdMatch | null)[] {
  const [exact, loose] = [exactKey, looseKey].map((keyOf) => {
    const [mine, theirs] = [ids, others].map((list) => {
      const unique = new Map<string, number | null>();
      list.forEach((id, index) => id && unique.set(keyOf(id), unique.has(keyOf(id)) ? null : index));
      return unique;
    });
    return (id: string): number | null => (mine.get(keyOf(id)) === null ? null : (theirs.get(keyOf(id)) ?? null));
  });
  return ids.map((id) => {
    const index = id ? (exact(id) ?? loose(id)) : null;
    return id && index !== null ? { index, exact: exact(id) !== null } : null;
  });
}

/** True if both paths carry a subject label, and the labels differ. */
export function namesOtherSubject(first: string, second: string): boolean {
  const [one, other] = [first, second].map((path) => {
    const near = pathParts(path).slice(-3).join('/');
    return idByPattern(near, BIDS) ?? idByPattern(near, LABELLED);
  });
  return one !== null && other !== null && looseKey(one) !== looseKey(other);
}
