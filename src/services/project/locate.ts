// Locate files: gives a project the new places of its inputs.
import { dirname } from 'node:path';
import { InputError } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { Project } from '../../contract/project/project';
import { pathParts, withoutSharedFolders } from '../../core/cohort/pairing/subject-ids';
import { imageParts } from '../../core/formats/image-names';
import { withAtlasPaths, withDesignPaths, type Move } from '../inputs/relocate';
import { missingAmong } from '../system/files';
import { findMoved, subjectsByFile, type Found } from './find-moved';
import { withSetupPaths } from './paths';
import type { ProjectFolder } from './project-folder';

/** What each run recorded of the files that its design names now. A checksum of several files together is of no use here. */
async function recordedChecksums(project: ProjectFolder): Promise<Map<string, string>[]> {
  return Promise.all(
    project.content.runs.map(async ({ number, design }) => {
      const inputs = design.surfaces ? [] : await project.runFolder(number).recordedInputs();
      return new Map(inputs.flatMap(({ path, sha256 }) => (imageParts(path).length === 1 ? [[path, sha256]] : [])));
    }),
  );
}

/** A chosen folder goes where the files below it went, if they all kept their depth in it. */
function movedFolder(folder: string, moves: Map<string, Found>): string {
  const parts = pathParts(folder);
  const places = [...moves].flatMap(([from, { path: to }]) => {
    const own = pathParts(from);
    if (!parts.every((part, at) => own[at] === part)) return [];
    return own.slice(parts.length).reduce((place) => dirname(place), to);
  });
  return new Set(places).size === 1 ? places[0] : folder;
}

function idsByFile({ data, runs }: Project): Map<string, string> {
  const found = [...data.modalities, data.covariateImage].flatMap((modality) => modality?.images ?? []);
  return new Map([
    ...runs.flatMap(({ design }) => [...subjectsByFile(design)]),
    ...found.flatMap(({ path, volume, id }) => (id !== null && volume === null ? [[path, id] as const] : [])),
  ]);
}

export interface ChangedFiles {
  message: string;
  detail: string;
}

/** `accept` is asked about files that have the right name, but not the content that a run recorded. */
export async function locateFiles(
  project: ProjectFolder,
  folder: string,
  accept: (question: ChangedFiles) => Promise<boolean>,
): Promise<Pick<Project, 'data' | 'atlas' | 'runs'>> {
  const known = project.paths();
  const missing = await missingAmong(known);
  const recorded = await recordedChecksums(project);
  const checksums = new Map<string, Set<string>>();
  for (const [path, sha256] of recorded.flatMap((own) => [...own]))
    checksums.set(path, new Set(checksums.get(path)).add(sha256));
  const moves = await findMoved({ known, missing, checksums, ids: idsByFile(project.content) }, folder);
  if (moves.size === 0)
    throw new InputError({
      file: folder,
      cause: 'None of the missing files is here, by its subject and name or by its content.',
      remedy: 'Choose the folder that holds one copy of them. If a subject was withdrawn, leave them out or rescan.',
    });

  const changed = [...moves].filter(([path, { sha256 }]) => sha256 !== undefined && !checksums.get(path)?.has(sha256));
  const question = {
    message: `${counted(changed.length, 'file')} found here ${changed.length > 1 ? 'differ from those' : 'differs from the one'} that earlier runs used.`,
    detail: `They have the right names, but other content: ${listed(withoutSharedFolders([folder + '/', ...changed.map(([, { path }]) => path)]).slice(1))}. Earlier runs will not use them.`,
  };
  if (changed.length > 0 && !(await accept(question))) for (const [path] of changed) moves.delete(path);

  const { data, atlas, runs } = project.content;
  const isLost = new Set(missing);
  const sources = new Set([...data.modalities, data.covariateImage].flatMap((modality) => modality?.sources ?? []));
  const move: Move = (path) =>
    moves.get(path)?.path ?? (sources.has(path) && isLost.has(path) ? movedFolder(path, moves) : path);
  const forRun =
    (own: Map<string, string>): Move =>
    (path) =>
      own.has(path) && own.get(path) !== moves.get(path)?.sha256 ? path : move(path);
  return {
    data: withSetupPaths(data, move),
    atlas: atlas && withAtlasPaths(atlas, move),
    runs: runs.map((run, at) => ({
      ...run,
      design: withDesignPaths(run.design, forRun(recorded[at] ?? new Map<string, string>())),
    })),
  };
}
