// Finds files that have moved, without ever giving one subject another's.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { StudyDesign } from '../../contract/study/study';
import { groupBy, tally } from '../../core/cohort/lists';
import { fileName, pathParts } from '../../core/cohort/pairing/subject-ids';
import { studyImages } from '../../core/study/image-numbers';
import { filesBelow } from '../inputs/find-files';

export interface Search {
  /** Every path that the project knows, and those of them that are not there. */
  known: string[];
  missing: string[];
  /** The ID of the subject whose file it is. */
  ids: Map<string, string>;
  /** What the runs recorded of a file, where that is the checksum of its bytes. */
  checksums: Map<string, Set<string>>;
}

export interface Found {
  path: string;
  /** Given if a run recorded a checksum for the missing file. */
  sha256?: string;
}

/** The ID for each file that holds one subject's image. */
export function subjectsByFile({ subjects }: StudyDesign): Map<string, string> {
  return new Map(
    subjects.flatMap((subject) =>
      studyImages({ subjects: [subject] }).flatMap(({ path, volume }) => (volume === null ? [[path, subject.id]] : [])),
    ),
  );
}

/** Longest first. */
function endingsOf(path: string): string[] {
  return pathParts(path).map((_, start, parts) => parts.slice(start).join('/'));
}

/** A renamed subject's file is looked for among those whose names differ only in their digits. */
function shapeOf(path: string): string {
  return fileName(path).replace(/\d+/g, '0');
}

async function checksumOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  return pipeline(createReadStream(path), hash).then(
    () => hash.digest('hex'),
    () => '',
  );
}

/**
 * For each missing file, the only candidate that shares the longest ending with it. No other known file may have that
 * ending, and it must hold as much of the subject's ID as the whole path did.
 */
function matchByEnding({ known, missing, ids }: Search, candidates: string[]): Map<string, string> {
  const uses = tally(known.flatMap(endingsOf));
  const owners = new Map<string, string | null>();
  for (const path of candidates)
    for (const ending of endingsOf(path)) owners.set(ending, owners.has(ending) ? null : path);
  return new Map(
    missing.flatMap((path) => {
      const ending = endingsOf(path).find((each) => owners.has(each)) ?? '';
      const match = owners.get(ending);
      const holdsId = (ids.get(path)?.split('_') ?? []).every((part) => ending.includes(part) || !path.includes(part));
      return match && uses.get(ending) === 1 && holdsId ? [[path, match] as const] : [];
    }),
  );
}

/** Where the missing files lie below a folder. A file with the recorded content goes before one with the same name. */
export async function findMoved(search: Search, folder: string): Promise<Map<string, Found>> {
  const { known, missing, checksums } = search;
  const [shapes, used] = [new Set(missing.map(shapeOf)), new Set(known)];
  const candidates = (await filesBelow(folder, (name) => shapes.has(shapeOf(name)))).filter((path) => !used.has(path));
  const byEnding = matchByEnding(search, candidates);
  const read = new Map<string, string>();
  const contentOf = async (path: string): Promise<string> =>
    read.get(path) ?? read.set(path, await checksumOf(path)).get(path) ?? '';

  const found = new Map<string, Found>();
  for (const [path, match] of byEnding)
    found.set(path, { path: match, ...(checksums.has(path) && { sha256: await contentOf(match) }) });
  const isVerified = (path: string): boolean => checksums.get(path)?.has(found.get(path)?.sha256 ?? '') === true;
  const unsettled = missing.filter((path) => checksums.has(path) && !isVerified(path));
  const settled = new Set(missing.filter(isVerified).map((path) => found.get(path)?.path));
  const wanted = new Set(unsettled.map(shapeOf));
  const open = candidates.filter((path) => !settled.has(path) && wanted.has(shapeOf(path)));
  for (const path of open) await contentOf(path);
  const byContent = groupBy(open, (path) => read.get(path));
  const taken = new Set<string>();
  for (const path of unsettled) {
    const same = [...(checksums.get(path) ?? [])].flatMap((sha256) => byContent.get(sha256) ?? []);
    if (same.length !== 1 || taken.has(same[0])) continue;
    found.set(path, { path: same[0], sha256: read.get(same[0]) });
    taken.add(same[0]);
  }
  return new Map([...found].filter(([path, match]) => isVerified(path) || !taken.has(match.path)));
}
