import type { DataSetup, Project } from '../../contract/project/project';
import type { ImageRef } from '../../contract/study/study';
import { pathParts } from '../../core/cohort/pairing/subject-ids';
import { filesBelow } from '../inputs/find-files';
import { withAtlasPaths, withDesignPaths, type Move } from '../inputs/relocate';

export function withSetupPaths(data: DataSetup, move: Move): DataSetup {
  const copy = structuredClone(data);
  const images = new Set<ImageRef | null>(
    [...copy.modalities, copy.covariateImage, ...copy.rows].flatMap((owner) => owner?.images ?? []),
  );
  for (const image of images) if (image) image.path = move(image.path);
  return {
    ...copy,
    mask: data.mask && move(data.mask),
    ...(data.surfaces && { surfaces: data.surfaces.map(move) }),
    table: data.table && { ...data.table, path: move(data.table.path) },
  };
}

export function withProjectPaths({ data, atlas, runs, ...project }: Project, move: Move): Project {
  return {
    ...project,
    data: withSetupPaths(data, move),
    atlas: atlas && withAtlasPaths(atlas, move),
    runs: runs.map((run) => ({ ...run, design: withDesignPaths(run.design, move) })),
  };
}

/** Longest first. */
function endingsOf(path: string): string[] {
  return pathParts(path).map((_, start, parts) => parts.slice(start).join('/'));
}

/** Gives a function that finds, among these paths, the only one to share the longest ending with another. */
function matcher(paths: string[]): (path: string) => string | null {
  const owners = new Map<string, string | null>();
  for (const path of paths) for (const ending of endingsOf(path)) owners.set(ending, owners.has(ending) ? null : path);
  return (path) => owners.get(endingsOf(path).find((ending) => owners.has(ending)) ?? '') ?? null;
}

/**
 * Finds missing files below a folder by the ends of their paths. A file and its new place must each be the
 * other's one best match, and the place not in use already, so that subjects cannot be swapped.
 */
export async function findMoved(missing: string[], inUse: string[], folder: string): Promise<Map<string, string>> {
  const names = new Set(missing.map((path) => pathParts(path).at(-1)));
  const used = new Set(inUse);
  const candidates = (await filesBelow(folder, (name) => names.has(name))).filter((path) => !used.has(path));
  const [placeOf, fileAt] = [matcher(candidates), matcher(missing)];
  return new Map(
    missing.flatMap((path) => {
      const match = placeOf(path);
      return match !== null && fileAt(match) === path ? [[path, match] as const] : [];
    }),
  );
}
