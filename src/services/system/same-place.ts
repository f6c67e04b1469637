// Whether writing to one path would touch another. Links, and drives that ignore case, give a file several spellings.
import { realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

async function spellings(path: string): Promise<string[]> {
  const given = resolve(path);
  return [...new Set([given, await realpath(given).catch(() => given)])];
}

/** macOS also takes a composed accent and a decomposed one for the same. */
function folded(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Whether case matters depends on the drive and not on the system, so the drive is asked. */
async function areOne(first: string, second: string): Promise<boolean> {
  if (first === second) return true;
  const [one, other] = await Promise.all([first, second].map((path) => stat(path, { bigint: true }).catch(() => null)));
  return one !== null && one.dev === other?.dev && one.ino === other.ino;
}

function withFoldersAbove(path: string): string[] {
  return path === dirname(path) ? [path] : [path, ...withFoldersAbove(dirname(path))];
}

/** The first of the inputs that is one of these files, or lies in one of these folders. */
export async function inputWithin(inputs: (string | null)[], places: string[]): Promise<string | undefined> {
  const spelt = new Map<string, string[]>();
  for (const place of (await Promise.all(places.map(spellings))).flat())
    spelt.set(folded(place), [...(spelt.get(folded(place)) ?? []), place]);
  const named = inputs.filter((input) => input !== null);
  for (const [at, paths] of (await Promise.all(named.map(spellings))).entries()) {
    for (const path of paths.flatMap(withFoldersAbove))
      for (const place of spelt.get(folded(path)) ?? []) if (await areOne(path, place)) return named[at];
  }
  return undefined;
}
