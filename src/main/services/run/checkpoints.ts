import { join } from 'node:path';
import { z } from 'zod';
import { blockReportSchema } from '../../../contract/run';
import type { BlockFit } from '../../../core/inference/block-fit';
import { POSTERIOR_MAPS } from '../../../core/inference/result-maps';
import { readStored, saveFile } from '../files';

/** Little-endian single precision in base64, which keeps every bit. */
const floatsSchema = z
  .string()
  .transform((text) => new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer));

const blockFitSchema: z.ZodType<BlockFit> = z.object({
  maps: z.record(z.enum(POSTERIOR_MAPS), floatsSchema),
  pieces: z.array(z.object({ voxel: z.int(), correlationSums: z.array(floatsSchema) })),
  thresholds: z.array(floatsSchema),
  logLikelihoods: z.array(floatsSchema),
  agreement: z.object({ shared: z.int(), total: z.int() }),
  report: blockReportSchema,
});

function encodeFloats(_key: string, value: unknown): unknown {
  return value instanceof Float32Array
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
    : value;
}

/** Finished parts of a run. Each is read back if it was saved, and otherwise computed and saved. */
export class Checkpoints {
  constructor(private readonly folder: string) {}

  block(index: number, onRestored: () => void, compute: () => Promise<BlockFit>): Promise<BlockFit> {
    return this.remember(`block-${index}`, blockFitSchema, onRestored, compute);
  }

  permutations(batch: number, onRestored: () => void, compute: () => Promise<number[]>): Promise<number[]> {
    return this.remember(`permutations-${batch}`, z.array(z.number()), onRestored, compute);
  }

  private async remember<Value>(
    name: string,
    schema: z.ZodType<Value>,
    onRestored: () => void,
    compute: () => Promise<Value>,
  ): Promise<Value> {
    const file = join(this.folder, `${name}.json`);
    // A part that is missing or damaged can always be computed again.
    const saved = await readStored(file, schema).catch(() => null);
    if (saved !== null) {
      onRestored();
      return saved;
    }
    const value = await compute();
    await saveFile(file, JSON.stringify(value, encodeFloats));
    return value;
  }
}
