import { join } from 'node:path';
import { z } from 'zod';
import { POSTERIOR_MAPS } from '../../contract/run/maps';
import { fitReportSchema } from '../../contract/run/run';
import { fitsOf, type BlockFit } from '../../core/posterior/block-fit';
import { readStored, saveFile } from '../system/files';
import type { Lock } from './lock';

/** Little-endian single precision in base64, which keeps every bit. */
export const floatsSchema = z
  .string()
  .transform((text) => new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer));

/** What computed a part and, for a block, which voxels and model it is of. The first release stored neither. */
const stampSchema = z.object({ engine: z.string().optional(), of: z.string().optional() });
type Stamp = z.infer<typeof stampSchema>;

const massesSchema = z.union([
  stampSchema.extend({ masses: z.array(z.number()) }),
  z.array(z.number()).transform((masses): Stamp & { masses: number[] } => ({ masses })),
]);

const fitSchema = z.object({
  maps: z.record(z.enum(POSTERIOR_MAPS), floatsSchema),
  pieces: z.array(z.object({ voxel: z.int(), correlationSums: z.array(floatsSchema), size: z.number().optional() })),
  thresholds: z.array(floatsSchema),
  logLikelihoods: z.array(floatsSchema),
  agreement: z.object({ shared: z.int(), total: z.int() }),
  report: fitReportSchema,
});
const blockFitSchema: z.ZodType<BlockFit & Stamp> = fitSchema.extend({
  ...stampSchema.shape,
  finer: fitSchema.optional(),
  standsForFiner: z.boolean().optional(),
});

/** For JSON.stringify. */
export function encodeArrays(_key: string, value: unknown): unknown {
  return value instanceof Float32Array || value instanceof Int32Array
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
    : value;
}

/** What a saved block must match to be of use. */
export interface BlockIdentity {
  voxelCount: number;
  digest: string;
}

export interface Writer {
  engine?: string;
  lock?: Lock;
}

/** Finished parts of a run. Each is read back if it was saved, and otherwise computed and saved. */
export class Checkpoints {
  /** Whether a part that was read back came from another engine than this one. */
  mixed = false;

  constructor(
    private readonly folder: string,
    private readonly writer: Writer = {},
  ) {}

  /** Null if it is missing or damaged, since it can always be computed again. */
  async savedBlock(index: number, wanted?: BlockIdentity): Promise<(BlockFit & Stamp) | null> {
    const saved = await readStored(this.file(`block-${index}`), blockFitSchema).catch(() => null);
    if (!saved || !wanted) return saved;
    const whole = fitsOf(saved).every(({ maps }) =>
      POSTERIOR_MAPS.every((name) => maps[name].length === wanted.voxelCount),
    );
    return whole && (saved.of ?? wanted.digest) === wanted.digest ? saved : null;
  }

  async savedMasses(batch: number, count?: number): Promise<(Stamp & { masses: number[] }) | null> {
    const saved = await readStored(this.file(`permutations-${batch}`), massesSchema).catch(() => null);
    return saved && (count ?? saved.masses.length) === saved.masses.length ? saved : null;
  }

  async block(
    index: number,
    onRestored: () => void,
    compute: () => Promise<BlockFit>,
    wanted?: BlockIdentity,
  ): Promise<BlockFit> {
    const saved = await this.savedBlock(index, wanted);
    if (saved) return this.restore(saved, onRestored);
    return this.save(`block-${index}`, { ...(await compute()), of: wanted?.digest });
  }

  /** Null if the batch has still to be drawn. */
  async restoreMasses(batch: number, onRestored: () => void, count?: number): Promise<number[] | null> {
    const saved = await this.savedMasses(batch, count);
    return saved && this.restore(saved, onRestored).masses;
  }

  async saveMasses(batch: number, masses: number[]): Promise<void> {
    await this.save(`permutations-${batch}`, { masses });
  }

  noteEngine(engine: string | undefined): void {
    this.mixed ||= engine !== this.writer.engine;
  }

  private file(name: string): string {
    return join(this.folder, `${name}.json`);
  }

  private restore<Part extends Stamp>(part: Part, onRestored: () => void): Part {
    this.noteEngine(part.engine);
    onRestored();
    return part;
  }

  private async save<Part>(name: string, part: Part): Promise<Part> {
    await this.writer.lock?.require();
    await saveFile(this.file(name), JSON.stringify({ ...part, engine: this.writer.engine }, encodeArrays));
    return part;
  }
}
