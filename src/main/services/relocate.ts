import { relative, resolve } from 'node:path';
import type { RunPlan } from '../../contract/run';
import type { StudyDesign, StudySource } from '../../contract/study';
import { exists } from './files';

export type Move = (path: string) => string;

/**
 * Where a file is now, given that the folder which refers to it has moved. The same place relative to that
 * folder comes first, so that a copied project uses its own copy of the data.
 */
async function relocated(path: string, oldFolder: string, newFolder: string): Promise<string> {
  const beside = resolve(newFolder, relative(oldFolder.replaceAll('\\', '/'), path.replaceAll('\\', '/')));
  return oldFolder !== newFolder && (await exists(beside)) ? beside : path;
}

export function designPaths({ subjects, mask }: StudyDesign): string[] {
  return [
    ...new Set([...subjects.flatMap(({ images }) => images.map(({ path }) => path)), ...(mask === null ? [] : [mask])]),
  ];
}

export function withDesignPaths(design: StudyDesign, move: Move): StudyDesign {
  return {
    ...design,
    subjects: design.subjects.map(({ images: [first, second], ...subject }) => ({
      ...subject,
      images: [
        { ...first, path: move(first.path) },
        { ...second, path: move(second.path) },
      ],
    })),
    mask: design.mask && move(design.mask),
    table: design.table && move(design.table),
  };
}

export function withSourcePaths(source: StudySource, move: Move): StudySource {
  const table = source.table && move(source.table);
  if ('subjects' in source) return { ...source, subjects: move(source.subjects), table };
  const volumeIds = source.volumeIds && move(source.volumeIds);
  return { ...source, stacks: [move(source.stacks[0]), move(source.stacks[1])], table, volumeIds };
}

/** Every path that `rewrite` would pass through a move. */
export function pathsIn(rewrite: (move: Move) => unknown): string[] {
  const paths = new Set<string>();
  rewrite((path) => {
    paths.add(path);
    return path;
  });
  return [...paths];
}

/** The rewritten value, with each path where its file is now. */
export async function relocate<Value>(
  rewrite: (move: Move) => Value,
  oldFolder: string,
  newFolder: string,
): Promise<Value> {
  const moves = new Map<string, string>();
  for (const path of pathsIn(rewrite)) moves.set(path, await relocated(path, oldFolder, newFolder));
  return rewrite((path) => moves.get(path) ?? path);
}

export function relocatePlan<Plan extends RunPlan>(plan: Plan, folder: string): Promise<Plan> {
  const rewrite = (move: Move): Plan => ({
    ...plan,
    source: withSourcePaths(plan.source, move),
    design: withDesignPaths(plan.design, move),
  });
  return relocate(rewrite, plan.folder, folder);
}
