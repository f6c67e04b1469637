// What the JSON files beside an image say of it.
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { LIMITS } from '../../contract/study/limits';
import type { StudyDesign } from '../../contract/study/study';
import type { Series } from '../../contract/tools/falff';
import { decodeText } from '../../core/cohort/tables/text';
import { isBidsName, sidecarsAmong } from '../../core/formats/sidecar-names';
import type { SpatialReferences } from '../../core/study/templates';

const timingSchema = z.object({ RepetitionTime: z.coerce.number().positive().optional() });
/** A CIFTI file's sidecar has a reference for each structure instead, which names no one template. */
const spaceSchema = z.object({ SpatialReference: z.string() });
/** An image lies at most in sub-01/ses-1/func. */
const DEEPEST = 3;

/** The image's own folder first, and the dataset's last. That is the one which holds the subject's folder. */
function foldersOf(file: string): string[] {
  const folders = [dirname(file)];
  if (!isBidsName(basename(file))) return folders;
  while (folders.length <= DEEPEST) folders.push(dirname(folders[folders.length - 1]));
  return folders.slice(0, 2 + folders.slice(0, DEEPEST).findIndex((folder) => basename(folder).startsWith('sub-')));
}

async function readFields<Fields>(path: string, schema: z.ZodType<Fields>): Promise<Fields | null> {
  try {
    if ((await stat(path)).size > LIMITS.tableBytes) return null;
    return schema.parse(JSON.parse(decodeText(await readFile(path)).text));
  } catch {
    return null;
  }
}

/** The nearest first. */
async function* sidecarsOf(file: string): AsyncGenerator<string> {
  for (const folder of foldersOf(file))
    for (const name of sidecarsAmong(await readdir(folder).catch(() => []), basename(file))) yield join(folder, name);
}

/** The nearest sidecar that gives a repetition time, or that cannot be read and so may. */
export async function findSidecar(file: string): Promise<Series['sidecar']> {
  for await (const path of sidecarsOf(file)) {
    const fields = await readFields(path, timingSchema);
    if (fields === null || fields.RepetitionTime !== undefined)
      return { path, repetitionTime: fields?.RepetitionTime ?? null };
  }
  return undefined;
}

/** The `SpatialReference` of the first subject's images, the mask and the atlas, where their sidecars give one. */
export async function spatialReferences({ subjects, mask, atlas }: StudyDesign): Promise<SpatialReferences> {
  const references = new Map<string, string>();
  for (const file of [...subjects[0].images.map(({ path }) => path), mask, atlas?.image]) {
    if (!file) continue;
    for await (const path of sidecarsOf(file)) {
      const given = (await readFields(path, spaceSchema))?.SpatialReference;
      if (given === undefined) continue;
      references.set(file, given);
      break;
    }
  }
  return references;
}
