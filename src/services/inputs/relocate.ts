import { basename, dirname, join, relative, resolve } from 'node:path';
import { storedProjectSchema } from '../../contract/project/migrations';
import { PROJECT_FILE } from '../../contract/project/project';
import type { RunPlan } from '../../contract/run/run';
import type { OwnAtlas } from '../../contract/study/atlas';
import type { StudyDesign, StudySource } from '../../contract/study/study';
import { studyImages } from '../../core/study/image-numbers';
import { exists, readStored } from '../system/files';

export type Move = (path: string) => string;

/**
 * Where a file is now, given that the folder which refers to it has moved. The same place relative to that
 * folder comes first, so that a copied project uses its own copy of the data.
 */
async function relocated(path: string, oldFolder: string, newFolder: string): Promise<string> {
  const beside = resolve(newFolder, relative(oldFolder.replaceAll('\\', '/'), path.replaceAll('\\', '/')));
  return oldFolder !== newFolder && (await exists(beside)) ? beside : path;
}

export function withAtlasPaths(atlas: OwnAtlas, move: Move): OwnAtlas {
  return { ...atlas, image: move(atlas.image), names: atlas.names && move(atlas.names) };
}

export function designPaths({ surfaces = [], subjects, mask, atlas }: StudyDesign): string[] {
  const others = [mask, atlas?.image, atlas?.names, ...surfaces].filter((path) => typeof path === 'string');
  return [...new Set([...studyImages({ subjects }).map(({ path }) => path), ...others])];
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
      ...(subject.covariateImage && {
        covariateImage: { ...subject.covariateImage, path: move(subject.covariateImage.path) },
      }),
    })),
    mask: design.mask && move(design.mask),
    ...(design.surfaces && { surfaces: design.surfaces.map(move) }),
    table: design.table && move(design.table),
    ...(design.atlas && { atlas: withAtlasPaths(design.atlas, move) }),
  };
}

export function withSourcePaths(given: StudySource, move: Move): StudySource {
  const { covariateImage: third } = given;
  const source = third ? { ...given, covariateImage: { ...third, path: move(third.path) } } : given;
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

/** A run's design as the project around its folder has it, if it is in one. */
async function designInProject(runFolder: string): Promise<StudyDesign | undefined> {
  const number = /^run-(\d+)$/.exec(basename(runFolder))?.[1];
  if (number === undefined) return undefined;
  const folder = dirname(dirname(runFolder));
  const project = await readStored(join(folder, PROJECT_FILE), storedProjectSchema).catch(() => null);
  const design = project?.runs.find((run) => run.number === Number(number))?.design;
  return design && relocate((move) => withDesignPaths(design, move), project.folder, folder);
}

/** For each of a design's files that is missing, the file in the same role in another copy of the design. */
async function locatedFiles(design: StudyDesign, located: StudyDesign): Promise<Map<string, string>> {
  const [before, after] = [design, located].map((each) => pathsIn((move) => withDesignPaths(each, move)));
  const moves = new Map<string, string>();
  const idsOf = ({ subjects }: StudyDesign): string => subjects.map(({ id }) => id).join();
  if (before.length !== after.length || idsOf(design) !== idsOf(located)) return moves;
  for (const [at, path] of before.entries())
    if (path !== after[at] && !(await exists(path))) moves.set(path, after[at]);
  return moves;
}

/**
 * The one way in which a stored run finds its files: beside its folder if that has moved, else where they were, else
 * where its project has located them. Whoever then reads the images verifies their checksums.
 */
export async function relocatePlan<Plan extends RunPlan>(
  stored: Plan,
  folder: string,
  located?: StudyDesign,
): Promise<Plan> {
  const rewrite = (plan: Plan, move: Move): Plan => ({
    ...plan,
    source: withSourcePaths(plan.source, move),
    design: withDesignPaths(plan.design, move),
  });
  const plan = await relocate((move) => rewrite(stored, move), stored.folder, folder);
  const moves = await locatedFiles(plan.design, located ?? (await designInProject(folder)) ?? plan.design);
  return rewrite(plan, (path) => moves.get(path) ?? path);
}
