// The two long stages of a run, as tasks in the pool.
import pMap from 'p-map';
import type { Settings } from '../../../contract/settings';
import { BATCH_SIZE, nullScale, PILOT_BATCHES } from '../../../core/inference/cluster-mass';
import type { FittedBlock } from '../../../core/inference/diagnostics';
import { sequence, sum } from '../../../core/numeric/arrays';
import type { StudyCheck } from '../check-study';
import type { Pool } from '../pool';
import type { Checkpoints } from './checkpoints';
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
  count: number,
  work: (index: number) => Promise<Result>,
): Promise<Result[]> {
  const started: Promise<Result>[] = [];
  try {
    return await pMap(
      sequence(count),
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

/** Also gives the share of the stage's time that went into the bases. */
export async function fitBlocks(
  context: StageContext,
  onBlock: (block: FittedBlock) => void,
): Promise<{ blocks: FittedBlock[]; basisShare: number }> {
  const { study, analysis, cost, settings, pool, tracker, checkpoints } = context;
  const totalCost = sum(cost.blockSeconds);
  const spent = { basis: 0, sample: 0 };
  const blocks = await schedule(context, analysis.blocks.length, async (index) => {
    const job = { study, model: analysis.model, settings, index, members: analysis.blocks[index] };
    const share = cost.blockSeconds[index] / totalCost;
    const restored = (): void => tracker.restore(share);
    const fit = await checkpoints.block(index, restored, async () => {
      const { value: prepared, seconds } = await pool.run('prepareBlock', job);
      const weight = share / settings.chains / settings.iterations;
      const chains = await Promise.all(
        Array.from({ length: settings.chains }, (_, chain) =>
          pool.run('sampleBlock', { job, prepared, chain, signals: tracker.signals, weight }),
        ),
      );
      spent.basis += seconds;
      spent.sample += sum(chains.map((chain) => chain.seconds));
      return pool.run('summariseBlock', { job, prepared, chains: chains.map(({ value }) => value) });
    });
    const block = { members: job.members, fit };
    onBlock(block);
    return block;
  });
  return { blocks, basisShare: spent.basis / (spent.basis + spent.sample || 1) };
}

export async function testByPermutation(context: StageContext): Promise<Float32Array> {
  const {
    study,
    settings: { seed, permutations },
    pool,
    tracker,
    checkpoints,
  } = context;
  const batchCount = Math.ceil(permutations / BATCH_SIZE);
  const share = 1 / (PILOT_BATCHES + batchCount);
  const counting = <Value>(task: Promise<Value>): Promise<Value> => task.finally(() => tracker.advance(share));
  const pilots = await schedule(context, PILOT_BATCHES, (batch) =>
    counting(pool.run('pilotSquares', { study, seed, batch })),
  );
  const scale = nullScale(pilots);
  const masses = await schedule(context, batchCount, (batch) => {
    const count = Math.min(BATCH_SIZE, permutations - batch * BATCH_SIZE);
    const restored = (): void => tracker.restore(share);
    return checkpoints.permutations(batch, restored, () =>
      counting(pool.run('nullMasses', { study, scale, seed, batch, count })),
    );
  });
  return pool.run('signedLogP', { study, scale, masses: masses.flat() });
}
