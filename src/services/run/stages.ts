// The two long stages of a run, as tasks in the pool.
import { createHash } from 'node:crypto';
import pMap from 'p-map';
import type { Settings } from '../../contract/analysis/settings';
import type { TestMaps } from '../../contract/run/maps';
import { batchSizes, massCounts, prepareTest, type ReadyTest } from '../../core/confirmation/confirming-test';
import { sequence, sum } from '../../core/numeric/arrays';
import type { BlockFit, FittedBlock } from '../../core/posterior/block-fit';
import { runRounds, type RoundRunner } from '../../core/posterior/fit-block';
import { gather } from '../../core/space/values';
import type { Scales } from '../../core/study/scales/scales';
import { allEnded } from '../system/all-ended';
import type { Pool } from '../system/pool';
import type { StudyCheck } from './check-study';
import type { BlockIdentity, Checkpoints } from './checkpoints';
import type { Tracker } from './tracker';

export interface StageContext extends StudyCheck {
  settings: Settings;
  /** Null if neither the model nor the test needs them. */
  scales: Scales | null;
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
  const voxels = gather(study.mask.voxels, analysis.blocks[index].members);
  const digest = createHash('sha256').update(analysis.model).update(voxels).digest('hex').slice(0, 16);
  return { voxelCount: voxels.length, digest };
}

/** Fits the listed blocks, by default all. Also gives the share of the stage's time that went into the bases. */
export async function fitBlocks(
  context: StageContext,
  onBlock: (block: FittedBlock) => void,
  indices: Iterable<number> = sequence(context.analysis.blocks.length),
): Promise<{ blocks: FittedBlock[]; basisShare: number }> {
  const { study, scales, analysis, cost, settings, pool, tracker, checkpoints } = context;
  const totalCost = sum(cost.blockSeconds);
  const spent = { basis: 0, sample: 0 };
  const blocks = await schedule(context, indices, async (index) => {
    const job = { ...analysis.blocks[index], study, scales, model: analysis.model, settings, index };
    const share = cost.blockSeconds[index] / totalCost;
    const restored = (): void => tracker.restore(share);
    const compute = async (): Promise<BlockFit> => {
      const { value: ready, seconds } = await pool.run('prepareBlock', job);
      spent.basis += seconds;
      const round: RoundRunner = async (prepared, length, part) => {
        const common = { job, prepared, length, signals: tracker.signals, weight: share * part };
        const chains = await allEnded(
          Array.from({ length: settings.chains }, (_, chain) => pool.run('sampleBlock', { ...common, chain })),
        );
        spent.sample += sum(chains.map((chain) => chain.seconds));
        return pool.run('endRound', { job, prepared, length, chains: chains.map(({ value }) => value) });
      };
      return runRounds(job, ready, round, (left) => tracker.advance(share * left));
    };
    const fit = await checkpoints.block(index, restored, compute, blockIdentity(context, index));
    const block = { members: job.members, shares: job.shares, fit };
    onBlock(block);
    return block;
  });
  return { blocks, basisShare: spent.basis / (spent.basis + spent.sample || 1) };
}

function batchShare({ analysis: { test } }: StageContext): number {
  return 1 / ((test?.pilotBatches ?? 0) + batchSizes(test).length);
}

function counting<Value>(context: StageContext, task: Promise<Value>): Promise<Value> {
  return task.finally(() => context.tracker.advance(batchShare(context)));
}

/** Null if the test is skipped. `known` is what the permutation test's pilot found in another process. */
export async function readyTest(context: StageContext, known?: Float32Array): Promise<ReadyTest | null> {
  const { study, scales, settings, pool } = context;
  const { test } = context.analysis;
  if (!test) return null;
  const input = { test, study, scales, settings };
  const pilot = (batch: number): Promise<Float64Array> => counting(context, pool.run('pilotBatch', { input, batch }));
  return prepareTest(input, known ?? (await schedule(context, sequence(test.pilotBatches), pilot)));
}

/** The null masses of the listed batches, by default all. */
export async function drawBatches(context: StageContext, test: ReadyTest, batches?: number[]): Promise<number[]> {
  const { pool, tracker, checkpoints } = context;
  const [sizes, counts] = [batchSizes(test.test), massCounts(test.test)];
  const masses = await schedule(context, batches ?? sequence(sizes.length), (batch) => {
    const compute = (): Promise<number[]> =>
      counting(context, pool.run('nullMasses', { test, batch, count: sizes[batch] }));
    return checkpoints.permutations(batch, () => tracker.restore(batchShare(context)), compute, counts[batch]);
  });
  return masses.flat();
}

export async function runTest(context: StageContext, known?: Float32Array): Promise<TestMaps | null> {
  const test = await readyTest(context, known);
  return test && context.pool.run('testMaps', { test, masses: await drawBatches(context, test) });
}
