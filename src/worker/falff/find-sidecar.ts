import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { LIMITS } from '../../contract/study/limits';
import type { Series } from '../../contract/tools/falff';
import { decodeText } from '../../core/cohort/tables/text';
import { isBidsName, sidecarsAmong } from '../../core/falff/sidecar';

const fieldsSchema = z.object({ RepetitionTime: z.coerce.number().positive().optional() });
/** A series lies at most in sub-01/ses-1/func. */
const DEEPEST = 3;

/** The series' own folder first, and the dataset's last. That is the one which holds the subject's folder. */
function foldersOf(file: string): string[] {
  const folders = [dirname(file)];
  if (!isBidsName(basename(file))) return folders;
  while (folders.length <= DEEPEST) folders.push(dirname(folders[folders.length - 1]));
  return folders.slice(0, 2 + folders.slice(0, DEEPEST).findIndex((folder) => basename(folder).startsWith('sub-')));
}

async function readFields(path: string): Promise<z.infer<typeof fieldsSchema> | null> {
  try {
    if ((await stat(path)).size > LIMITS.tableBytes) return null;
    return fieldsSchema.parse(JSON.parse(decodeText(await readFile(path)).text));
  } catch {
    return null;
  }
}

/** The nearest sidecar that gives a repetition time, or that cannot be read and so may. */
export async function findSidecar(file: string): Promise<Series['sidecar']> {
  for (const folder of foldersOf(file)) {
    for (const name of sidecarsAmong(await readdir(folder).catch(() => []), basename(file))) {
      const path = join(folder, name);
      const fields = await readFields(path);
      if (fields === null || fields.RepetitionTime !== undefined)
        return { path, repetitionTime: fields?.RepetitionTime ?? null };
    }
  }
  return undefined;
}
