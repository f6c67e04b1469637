// Which shard computes which blocks and permutation batches, and which shards have work left.
import { join } from 'node:path';
import { z } from 'zod';
import { SLURM_FORMAT_VERSION } from '../../contract/run/slurm';
import { massCounts } from '../../core/confirmation/confirming-test';
import { sequence } from '../../core/numeric/arrays';
import { Checkpoints } from '../run/checkpoints';
import type { RunFolder } from '../run/run-folder';
import { blockIdentity, type StageContext } from '../run/stages';
import { readStored, saveJson } from '../system/files';

/** A run's parts. It outlasts the working copy, so that a login node can tell what is missing without the images. */
const layoutSchema = z.object({
  formatVersion: z.literal(SLURM_FORMAT_VERSION),
  blocks: z.array(z.object({ voxelCount: z.int(), digest: z.string() })),
  /** How many masses each holds. */
  batches: z.array(z.int()),
});
export type Layout = z.infer<typeof layoutSchema>;

function layoutFile(folder: RunFolder): string {
  return join(folder.checkpointFolder, 'layout.json');
}

export function layoutOf(context: StageContext): Layout {
  return {
    formatVersion: SLURM_FORMAT_VERSION,
    blocks: context.analysis.blocks.map((_, index) => blockIdentity(context, index)),
    batches: massCounts(context.analysis.test),
  };
}

export function saveLayout(folder: RunFolder, layout: Layout): Promise<void> {
  return saveJson(layoutFile(folder), layout);
}

/** Null before the first preparation job. */
export function readLayout(folder: RunFolder): Promise<Layout | null> {
  return readStored(layoutFile(folder), layoutSchema).catch(() => null);
}

/** Parts are dealt out like cards, blocks first. */
export function partsOf(layout: Layout, shard: number, shardCount: number): { blocks: number[]; batches: number[] } {
  const dealt = (count: number, before: number): number[] =>
    [...sequence(count)].filter((part) => (before + part) % shardCount === shard);
  return { blocks: dealt(layout.blocks.length, 0), batches: dealt(layout.batches.length, layout.blocks.length) };
}

/** Those with a part that is missing or damaged. Without a layout, all. */
export async function missingShards(folder: RunFolder, layout: Layout | null, shardCount: number): Promise<number[]> {
  const all = [...sequence(shardCount)];
  if (!layout) return all;
  const checkpoints = new Checkpoints(folder.checkpointFolder);
  const isDone = async (shard: number): Promise<boolean> => {
    const { blocks, batches } = partsOf(layout, shard, shardCount);
    for (const block of blocks) if (!(await checkpoints.savedBlock(block, layout.blocks[block]))) return false;
    for (const batch of batches) if (!(await checkpoints.savedMasses(batch, layout.batches[batch]))) return false;
    return true;
  };
  const missing: number[] = [];
  for (const shard of all) if (!(await isDone(shard))) missing.push(shard);
  return missing;
}

/** Rising numbers as Slurm writes an array, such as 0-3,7. */
export function describeShards(shards: number[]): string {
  const starts = shards.filter((shard, at) => shards[at - 1] !== shard - 1);
  const ends = shards.filter((shard, at) => shards[at + 1] !== shard + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]}`)).join();
}
