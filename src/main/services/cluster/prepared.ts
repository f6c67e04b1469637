// What the preparation job leaves for the others, beside the checkpoints. The images themselves are in its cache.
import { join } from 'node:path';
import { z } from 'zod';
import { CLUSTER_FORMAT_VERSION } from '../../../contract/cluster';
import { InputError } from '../../../contract/problem';
import { studySummarySchema } from '../../../contract/study';
import { sharedIntegers } from '../../../core/numeric/arrays';
import { prepareAdjustment } from '../../../core/study/covariates';
import { cachedStacks } from '../../../core/study/image-stack';
import type { Study } from '../../../core/study/study';
import { exists, readStored, saveFile } from '../files';
import { CACHE_NAME, closeCache, openNamedCache } from '../image-cache';
import { encodeArrays, floatsSchema } from '../run/checkpoints';
import type { RunFolder } from '../run/run-folder';
import { LOG_FOLDER } from './scripts';

const integersSchema = floatsSchema.transform(({ buffer }) => sharedIntegers(new Int32Array(buffer)));

/** JSON loses the sign of a zero, which the maps' headers would show. */
const NEGATIVE_ZERO = '-0';
const gridSchema = z.looseObject({
  shape: z.tuple([z.int(), z.int(), z.int()]),
  affine: z.array(z.array(z.union([z.number(), z.literal(NEGATIVE_ZERO).transform(Number)]))),
  spaceCode: z.int(),
});

const preparedSchema = z.object({
  formatVersion: z.literal(CLUSTER_FORMAT_VERSION),
  engine: z.string(),
  cache: z.string().regex(CACHE_NAME),
  scale: floatsSchema.optional(),
  rowCount: z.int(),
  slots: integersSchema,
  study: z.object({
    mask: z.object({ grid: gridSchema, voxels: integersSchema }),
    outputGrid: gridSchema,
    summary: studySummarySchema,
  }),
});

export interface Prepared {
  study: Study;
  engine: string;
  /** The permutation test's, if there is one. */
  scale?: Float32Array;
}

function encode(key: string, value: unknown): unknown {
  if (key !== 'affine') return encodeArrays(key, value);
  return (value as number[][]).map((row) => row.map((entry) => (Object.is(entry, -0) ? NEGATIVE_ZERO : entry)));
}

function preparedFile(folder: RunFolder): string {
  return join(folder.checkpointFolder, 'prepared.json');
}

export function savePrepared(
  folder: RunFolder,
  cache: string,
  { study: { images, mask, outputGrid, summary }, ...rest }: Prepared,
): Promise<void> {
  const [{ rowCount, cached }] = images;
  const study = { mask, outputGrid, summary };
  const stored = { formatVersion: CLUSTER_FORMAT_VERSION, ...rest, cache, rowCount, slots: cached?.slots, study };
  return saveFile(preparedFile(folder), JSON.stringify(stored, encode));
}

export async function withPrepared<Value>(
  folder: RunFolder,
  work: (prepared: Prepared) => Promise<Value>,
): Promise<Value> {
  const name = preparedFile(folder);
  const stored = (await exists(name)) ? await readStored(name, preparedSchema, CLUSTER_FORMAT_VERSION) : null;
  if (!stored || !(await exists(join(folder.path, stored.cache)))) {
    const remedy = `See why in ${LOG_FOLDER}, then repeat "tcgp submit".`;
    throw new InputError({ file: folder.path, cause: 'The preparation job has not finished.', remedy });
  }
  const { study, rowCount, slots, engine, scale } = stored;
  const { design } = await folder.readPlan();
  const { residualiser, rowGroups, families } = prepareAdjustment(design, study.summary.globalMeans);
  const file = await openNamedCache(folder.path, stored.cache);
  try {
    const images = cachedStacks(rowCount, { file, slots, subjectCount: study.summary.subjectCount });
    return await work({ study: { ...study, images, projection: residualiser, rowGroups, families }, engine, scale });
  } finally {
    await closeCache(file);
  }
}
