// The two long stages of a run, as tasks in the pool.
import { createHash } from 'node:crypto';
import pMap from 'p-map';
import type { Settings } from '../../../contract/settings';
import { gather } from '../../../core/imaging/volume';
import type { BlockFit } from '../../../core/inference/block-fit';
import { BATCH_SIZE, nullScale, PILOT_BATCHES } from '../../../core/inference/cluster-mass';
import type { FittedBlock } from '../../../core/inference/diagnostics';
import { sequence, sum } from '../../../core/numeric/arrays';
import { allEnded } from '../all-ended';
import type { StudyCheck } from '../check-study';
import type { Pool } from '../pool';
import type { BlockIdentity, Checkpoints } from './checkpoints';
import type { Tracker } from './tracker';

export interface StageContext extends StudyCheck {
  settings: Settings;
  pool: Pool;
  tracker: Tracker;
  checkpoints: Checkpoints;
}

/**
 * Maps with one item more in flight than there are threads, so that no thread waits on the disk. After a
 * failure it starts no more, and lets those in flight end first, so that nothing writes once the run has stopped.
 */
async function schedule<Result>(
  { pool, tracker }: StageContext,
  items: Iterable<number>,
  work: (index: number) => Promise<Result>,
): Promise<Result[]> {
  const started: Promise<Result>[] = [];
  try {
    return await pMap(
      items,
      (index) => {
        const result = tracker.whenRunning().then(() => work(index));
        started.push(result);
        return result;
      },
      { concurrency: pool.threads + 1 },
    );
  } finally {
    await Promise.allSettled(started);
  }
}

export function blockIdentity(
  { study, analysis }: Pick<StudyCheck, 'study' | 'analysis'>,
  index: number,
): BlockIdentity {
  const voxels = gather(study.mask.voxels, analysis.blocks[index]);
  const digest = createHash('sha256').update(analysis.model).update(voxels).digest('hex').slice(0, 16);
  return { voxelCount: voxels.length, digest };
}

/** How many permutations each batch holds. */
export function batchSizes(permutations: number): number[] {
  return Array.from({ length: Math.ceil(permutations / BATCH_SIZE) }, (_, batch) =>
    Math.min(BATCH_SIZE, permutations - batch * BATCH_SIZE),
  );
}

/** Fits the listed blocks, by default all. Also gives the share of the stage's time that went into the bases. */
export async function fitBlocks(
  context: StageContext,
  onBlock: (block: FittedBlock) => void,
  indices: Iterable<number> = sequence(context.analysis.blocks.length),
): Promise<{ blocks: FittedBlock[]; basisShare: number }> {
  const { study, analysis, cost, settings, pool, tracker, checkpoints } = context;
  const totalCost = sum(cost.blockSeconds);
  const spent = { basis: 0, sample: 0 };
  const blocks = await schedule(context, indices, async (index) => {
    const job = { study, model: analysis.model, settings, index, members: analysis.blocks[index] };
    const share = cost.blockSeconds[index] / totalCost;
    const restored = (): void => tracker.restore(share);
    const compute = async (): Promise<BlockFit> => {
      const { value: prepared, seconds } = await pool.run('prepareBlock', job);
      const weight = share / settings.chains / settings.iterations;
      const chains = await allEnded(
        Array.from({ length: settings.chains }, (_, chain) =>
          pool.run('sampleBlock', { job, prepared, chain, signals: tracker.signals, weight }),
        ),
      );
      spent.basis += seconds;
      spent.sample += sum(chains.map((chain) => chain.seconds));
      return pool.run('summariseBlock', { job, prepared, chains: chains.map(({ value }) => value) });
    };
    const fit = await checkpoints.block(index, restored, compute, blockIdentity(context, index));
    const block = { members: job.members, fit };
    onBlock(block);
    return block;
  });
  return { blocks, basisShare: spent.basis / (spent.basis + spent.sample || 1) };
}

function batchShare({ settings }: StageContext): number {
  return 1 / (PILOT_BATCHES + batchSizes(settings.permutations).length);
}

function counting<Value>(context: StageContext, task: Promise<Value>): Promise<Value> {
  return task.finally(() => context.tracker.advance(batchShare(context)));
}

export async function pilotScale(context: StageContext): Promise<Float32Array> {
  const {
    study,
    settings: { seed },
    pool,
  } = context;
  return nullScale(
    await schedule(context, sequence(PILOT_BATCHES), (batch) =>
      counting(context, pool.run('pilotSquares', { study, seed, batch })),
    ),
  );
}

/** The null masses of the listed batches, by default all. */
export async function permuteBatches(
  context: StageContext,
  scale: Float32Array,
  batches?: number[],
): Promise<number[]> {
  const {
    study,
    settings: { seed, permutations },
    pool,
    tracker,
    checkpoints,
  } = context;
  const sizes = batchSizes(permutations);
  const masses = await schedule(context, batches ?? sequence(sizes.length), (batch) => {
    const count = sizes[batch];
    const compute = (): Promise<number[]> =>
      counting(context, pool.run('nullMasses', { study, scale, seed, batch, count }));
    return checkpoints.permutations(batch, () => tracker.restore(batchShare(context)), compute, count);
  });
  return masses.flat();
}

export async function testByPermutation(context: StageContext, knownScale?: Float32Array): Promise<Float32Array> {
  const scale = knownScale ?? (await pilotScale(context));
  return context.pool.run('signedLogP', { study: context.study, scale, masses: await permuteBatches(context, scale) });
}
