import type { DataSetup, Project } from '../../../contract/project';
import type { ImageRef } from '../../../contract/study';
import { pathParts } from '../../../core/study/subject-ids';
import { filesBelow } from '../find-files';
import { withDesignPaths, type Move } from '../relocate';

export function withSetupPaths(data: DataSetup, move: Move): DataSetup {
  const copy = structuredClone(data);
  const images = new Set<ImageRef | null>([...copy.modalities, ...copy.rows].flatMap(({ images }) => images));
  for (const image of images) if (image) image.path = move(image.path);
  return {
    ...copy,
    mask: data.mask && move(data.mask),
    table: data.table && { ...data.table, path: move(data.table.path) },
  };
}

export function withProjectPaths({ data, atlas, runs, ...project }: Project, move: Move): Project {
  return {
    ...project,
    data: withSetupPaths(data, move),
    atlas: atlas && { image: move(atlas.image), names: atlas.names && move(atlas.names) },
    runs: runs.map((run) => ({ ...run, design: withDesignPaths(run.design, move) })),
  };
}

function sharedEnding(one: string[], other: string[]): number {
  let count = 0;
  while (count < one.length && one.at(-1 - count) === other.at(-1 - count)) count++;
  return count;
}

/**
 * Finds missing files below a folder by the ends of their paths. A file and its new place must each be the
 * other's one best match, and the place not in use already, so that subjects cannot be swapped.
 */
export async function findMoved(missing: string[], inUse: string[], folder: string): Promise<Map<string, string>> {
  const names = new Set(missing.map((path) => pathParts(path).at(-1)));
  const used = new Set(inUse);
  const candidates = (await filesBelow(folder, (name) => names.has(name))).filter((path) => !used.has(path));
  const parts = new Map([...missing, ...candidates].map((path) => [path, pathParts(path)]));
  const bestMatch = (path: string, others: string[]): string | null => {
    const scores = others.map((other) => sharedEnding(parts.get(path) ?? [], parts.get(other) ?? []));
    const top = scores.reduce((highest, score) => Math.max(highest, score), 0);
    return top > 0 && scores.indexOf(top) === scores.lastIndexOf(top) ? others[scores.indexOf(top)] : null;
  };
  return new Map(
    missing.flatMap((path) => {
      const match = bestMatch(path, candidates);
      return match !== null && bestMatch(match, missing) === path ? [[path, match] as const] : [];
    }),
  );
}
