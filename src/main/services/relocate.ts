import { relative, resolve } from 'node:path';
import type { StudyDesign } from '../../contract/study';
import { exists } from './files';

/**
 * Where a file is now, given that the folder which refers to it has moved. The same place relative to that
 * folder comes first, so that a copied project uses its own copy of the data.
 */
export async function relocated(path: string, oldFolder: string, newFolder: string): Promise<string> {
  const beside = resolve(newFolder, relative(oldFolder.replaceAll('\\', '/'), path.replaceAll('\\', '/')));
  return oldFolder !== newFolder && (await exists(beside)) ? beside : path;
}

export function designPaths({ subjects, mask }: StudyDesign): string[] {
  return [
    ...new Set([...subjects.flatMap(({ images }) => images.map(({ path }) => path)), ...(mask === null ? [] : [mask])]),
  ];
}

export function withPaths(design: StudyDesign, move: (path: string) => string): StudyDesign {
  return {
    ...design,
    subjects: design.subjects.map(({ images: [first, second], ...subject }) => ({
      ...subject,
      images: [
        { ...first, path: move(first.path) },
        { ...second, path: move(second.path) },
      ],
    })),
    mask: design.mask === null ? null : move(design.mask),
  };
}

export async function relocateDesign(design: StudyDesign, oldFolder: string, newFolder: string): Promise<StudyDesign> {
  const moves = new Map(
    await Promise.all(
      designPaths(design).map(async (path) => [path, await relocated(path, oldFolder, newFolder)] as const),
    ),
  );
  return withPaths(design, (path) => moves.get(path) ?? path);
}
