import { join } from 'node:path';
import { DEFAULT_SETTINGS, type Settings } from '../../contract/analysis/settings';
import { toCsv, type Cell } from '../../core/formats/csv';
import { DEMO_MODALITIES, DEMO_SUBJECTS } from '../../core/simulation/demo';
import type { StudyChoices } from '../inputs/study-source';
import { makeFolder, saveFile } from '../system/files';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';

/** A smaller basis and fewer permutations than the defaults, so that the demo takes about half a minute. */
export const DEMO_SETTINGS: Settings = {
  ...DEFAULT_SETTINGS,
  basisSize: 45,
  permutations: 500,
};
export const DEMO_CHOICES = { covariates: ['age', 'sex'], modalityNames: DEMO_MODALITIES } satisfies StudyChoices;

async function saveSubjects(folder: string, rows: Cell[][]): Promise<string> {
  const table = join(folder, 'subjects.csv');
  await saveFile(table, toCsv(['id', 'image1', 'image2', 'age', 'sex'], rows));
  return table;
}

/** Simulates the demo study into a folder, and gives the path of its subjects table. */
export async function writeDemoStudy(
  installation: Installation,
  folder: string,
  seed: number,
  threads: number,
): Promise<string> {
  await Promise.all(['rest', 'task'].map((name) => makeFolder(join(folder, name))));
  const { labels } = await installation.atlas();
  const all = Array.from({ length: DEMO_SUBJECTS }, (_, index) => index);
  const size = Math.ceil(DEMO_SUBJECTS / threads);
  const shares = all.filter((index) => index % size === 0).map((start) => all.slice(start, start + size));
  const rows = await withPool(installation, { threads: shares.length }, (pool) =>
    Promise.all(shares.map((indices) => pool.run('writeDemoSubjects', { folder, labels, seed, indices }))),
  );
  return saveSubjects(folder, rows.flat());
}

/** The same on two made-up hemispheres, whose meshes it also gives. */
export async function writeSurfaceDemo(
  installation: Installation,
  folder: string,
  seed: number,
): Promise<{ subjects: string; surfaces: string[] }> {
  await Promise.all(['rest', 'task'].map((name) => makeFolder(join(folder, name))));
  const { rows, meshes } = await withPool(installation, { threads: 1 }, (pool) =>
    pool.run('writeSurfaceDemo', { folder, seed }),
  );
  return { subjects: await saveSubjects(folder, rows), surfaces: meshes.map((name) => join(folder, name)) };
}
