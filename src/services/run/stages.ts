// How the long stages of a run are spread over the pool, and the stage that fits the blocks.
import { createHash } from 'node:crypto';
import pMap from 'p-map';
import type { Settings } from '../../contract/analysis/settings';
import { sequence, sum } from '../../core/numeric/arrays';
import type { BlockFit, FittedBlock } from '../../core/posterior/block-fit';
import { runRounds, type RoundRunner } from '../../core/posterior/fit-block';
import { gather } from '../../core/space/values';
import type { Scales } from '../../core/study/scales/scales';
import { allEnded } from '../system/all-ended';
import type { Pool } from '../system/pool';
import type { StudyCheck } from './check-study';
import type { BlockIdentity, Checkpoints } from './checkpoints';
import type { Bases } from './kept-bases';
import type { Tracker } from './tracker';

export interface StageContext extends StudyCheck {
  settings: Settings;
  /** Null if neither the model nor the test needs them. */
  scales: Scales | null;
  pool: Pool;
  tracker: Tracker;
  checkpoints: Checkpoints;
  bases?: Bases;
}

/**
 * Maps with one item more in flight than there are threads, so that no thread waits on the disk. After a
 * failure it starts no more, and lets those in flight end first, so that nothing writes once the run has stopped.
 */
export async function schedule<Result>(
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
  const { study, scales, analysis, cost, settings, pool, tracker, checkpoints, bases } = context;
  const totalCost = sum(cost.blockSeconds);
  const spent = { basis: 0, sample: 0 };
  const blocks = await schedule(context, indices, async (index) => {
    const job = { ...analysis.blocks[index], study, scales, model: analysis.model, settings, index };
    const share = cost.blockSeconds[index] / totalCost;
    const restored = (): void => tracker.restore(share);
    const compute = async (): Promise<BlockFit> => {
      const { value: ready, seconds } = await pool.run('prepareBlock', { job, kept: bases?.get(index) });
      bases?.set(index, ready.basis);
      spent.basis += seconds;
      const round: RoundRunner = async (prepared, length, part, earlier) => {
        const common = { job, prepared, length, signals: tracker.signals, weight: share * part };
        const timed = await allEnded(
          Array.from({ length: settings.chains }, (_, chain) =>
            pool.run('sampleBlock', { ...common, chain, earlier: earlier.at(chain) }),
          ),
        );
        spent.sample += sum(timed.map((chain) => chain.seconds));
        const chains = timed.map(({ value }) => value);
        return { ...(await pool.run('endRound', { job, prepared, length, chains })), chains };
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
