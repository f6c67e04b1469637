// What the preparation job leaves for the others, beside the checkpoints. The images themselves are in its working copy.
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../contract/common/problem';
import { SLURM_FORMAT_VERSION } from '../../contract/run/slurm';
import type { Space } from '../../contract/study/space';
import { studySummarySchema } from '../../contract/study/study';
import { prepareAdjustment } from '../../core/design/covariates';
import { sharedIntegers } from '../../core/numeric/arrays';
import { placeCount } from '../../core/space/space';
import { AXES } from '../../core/space/volume/grid';
import { stacksOnDisk } from '../../core/study/image-stack';
import type { Scales } from '../../core/study/scales/scales';
import { scaleStore } from '../../core/study/scales/store';
import type { Study } from '../../core/study/study';
import type { CopyFile } from '../../core/study/working-copy/layout';
import { encodeArrays, floatsSchema } from '../run/checkpoints';
import type { RunFolder } from '../run/run-folder';
import { exists, readStored, saveFile } from '../system/files';
import { COPY_NAME, closeCopy, openNamedCopy } from '../working-copy/copy-files';
import { LOG_FOLDER } from './scripts';

const integersSchema = floatsSchema.transform(({ buffer }) => sharedIntegers(new Int32Array(buffer)));

/** JSON loses the sign of a zero, which the maps' headers would show. */
const NEGATIVE_ZERO = '-0';
const gridSchema = z.looseObject({
  shape: z.tuple([z.int(), z.int(), z.int()]),
  affine: z.array(z.array(z.union([z.number(), z.literal(NEGATIVE_ZERO).transform(Number)]))),
  spaceCode: z.int(),
});

const structure = z.string().nullable();
const voxelPart = z.object({
  kind: z.literal('voxels'),
  structure: z.string(),
  grid: gridSchema,
  indices: integersSchema,
});
const vertexPart = z.object({ kind: z.literal('vertices'), structure, vertexCount: z.int(), indices: integersSchema });
const sheet = z.object({ kind: z.literal('mesh'), structure, coordinates: floatsSchema, triangles: integersSchema });
/** The file describes a surface as a grid of one row, whose step is the surface's edge. */
const spaceSchema = gridSchema
  .extend({
    surface: z
      .object({
        pieces: z.array(z.union([sheet, voxelPart])),
        cifti: z.array(z.union([vertexPart, voxelPart])).nullable(),
      })
      .optional(),
  })
  .transform(({ surface, ...grid }): Space =>
    surface ? { surface: { ...surface, edge: grid.affine[0][0] } } : { grid },
  );

function storedSpace(space: Space): z.input<typeof gridSchema> {
  if (space.grid) return { ...space.grid };
  const { edge, ...surface } = space.surface;
  const affine = AXES.map((row) => [...AXES.map((axis) => (axis === row ? edge : 0)), 0]);
  return { shape: [placeCount(space), 1, 1], affine, spaceCode: 2, surface };
}

const preparedSchema = z.object({
  formatVersion: z.literal(SLURM_FORMAT_VERSION),
  engine: z.string(),
  cache: z.string().regex(COPY_NAME),
  scale: floatsSchema.optional(),
  scales: z.object({ cache: z.string().regex(COPY_NAME), likeness: z.array(z.number()) }).optional(),
  rowCount: z.int(),
  slots: integersSchema,
  study: z.object({
    mask: z
      .object({ grid: spaceSchema, voxels: integersSchema })
      .transform(({ grid, voxels }) => ({ ...grid, voxels })),
    outputGrid: spaceSchema.transform(({ grid }) => grid),
    summary: studySummarySchema,
    presence: z
      .object({ subjectCount: z.int(), counts: integersSchema, starts: integersSchema, bits: integersSchema })
      .optional(),
    meanImage: z.object({ modality: z.int(), values: floatsSchema }).optional(),
  }),
});

export interface Prepared {
  study: Study;
  scales: Scales | null;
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

/** The copies are named in order: the images', then the scales'. */
export function savePrepared(
  folder: RunFolder,
  [cache, scaleCopy]: string[],
  { study: { images, mask, outputGrid, summary, presence, meanImage }, scales, ...rest }: Prepared,
): Promise<void> {
  const [{ rowCount, onDisk }] = images;
  const study = {
    mask: { grid: storedSpace(mask), voxels: mask.voxels },
    outputGrid: outputGrid ?? storedSpace(mask),
    summary,
    presence,
    meanImage,
  };
  const stored = { formatVersion: SLURM_FORMAT_VERSION, ...rest, cache, rowCount, slots: onDisk?.slots, study };
  const products = scales && { scales: { cache: scaleCopy, likeness: scales.familyCorrelations } };
  return saveFile(preparedFile(folder), JSON.stringify({ ...stored, ...products }, encode));
}

export async function withPrepared<Value>(
  folder: RunFolder,
  work: (prepared: Prepared) => Promise<Value>,
): Promise<Value> {
  const name = preparedFile(folder);
  const stored = (await exists(name)) ? await readStored(name, preparedSchema, SLURM_FORMAT_VERSION) : null;
  const copies = stored ? [stored.cache, ...(stored.scales ? [stored.scales.cache] : [])] : [];
  if (!stored || (await Promise.all(copies.map((cache) => exists(join(folder.path, cache))))).includes(false)) {
    const remedy = `See why in ${LOG_FOLDER}, then repeat "tcgp submit".`;
    throw new InputError({ file: folder.path, cause: 'The preparation job has not finished.', remedy });
  }
  const { rowCount, slots, engine, scale } = stored;
  const { subjectCount, globalMeans } = stored.study.summary;
  const { design, settings } = await folder.readPlan();
  const { residualiser: projection, rowGroups, families, question } = prepareAdjustment(design, globalMeans);
  const files: CopyFile[] = [];
  try {
    for (const cache of copies) files.push(await openNamedCopy(folder.path, cache));
    const images = stacksOnDisk(rowCount, { file: files[0], slots, subjectCount });
    const study = { ...stored.study, images, projection, rowGroups, families, question };
    const scales = stored.scales
      ? { store: scaleStore(study, files[1], settings), familyCorrelations: stored.scales.likeness }
      : null;
    return await work({ study, scales, engine, scale });
  } finally {
    for (const file of files) await closeCopy(file);
  }
}
