// The stage of a run that draws the confirming test, as tasks in the pool.
import {
  batchesInAPass,
  batchSizes,
  massCounts,
  prepareTest,
  type ReadyTest,
} from '../../core/confirmation/confirming-test';
import { sequence, sum } from '../../core/numeric/arrays';
import { schedule, type StageContext } from './stages';

function batchShare({ analysis: { test } }: StageContext): number {
  return 1 / ((test?.pilotBatches ?? 0) + batchSizes(test).length);
}

/** Null if the test is skipped. `known` is what the permutation test's pilot found in another process. */
export async function readyTest(context: StageContext, known?: Float32Array): Promise<ReadyTest | null> {
  const { study, scales, settings, pool, tracker } = context;
  const { test } = context.analysis;
  if (!test) return null;
  const input = { test, study, scales, settings };
  const pilot = (batch: number): Promise<Float64Array> =>
    pool.run('pilotBatch', { input, batch }).finally(() => tracker.advance(batchShare(context)));
  return prepareTest(input, known ?? (await schedule(context, sequence(test.pilotBatches), pilot)));
}

/** Runs of consecutive batches, each of which is drawn in one reading of the study. A short last batch goes alone. */
export function passesOf(batches: number[], sizes: number[], most: number): number[][] {
  const passes: number[][] = [];
  for (const batch of batches) {
    const last = passes.at(-1);
    if (last && last.length < most && last.at(-1) === batch - 1 && sizes[batch] === sizes[0]) last.push(batch);
    else passes.push([batch]);
  }
  return passes;
}

/** The null masses of the listed batches, by default all. */
export async function drawBatches(context: StageContext, test: ReadyTest, listed?: number[]): Promise<number[]> {
  const { pool, tracker, checkpoints } = context;
  const [sizes, counts, share] = [batchSizes(test.test), massCounts(test.test), batchShare(context)];
  const batches = listed ?? [...sequence(sizes.length)];
  const found = new Map<number, number[]>();
  for (const batch of batches) {
    const masses = await checkpoints.restoreMasses(batch, () => tracker.restore(share), counts[batch]);
    if (masses) found.set(batch, masses);
  }
  const lacking = batches.filter((batch) => !found.has(batch));
  const passes = passesOf(lacking, sizes, Math.min(batchesInAPass(test), Math.ceil(lacking.length / pool.threads)));
  await schedule(context, sequence(passes.length), async (index) => {
    const pass = passes[index];
    const masses = await pool.run('nullMasses', {
      test,
      batch: pass[0],
      count: sum(pass.map((batch) => sizes[batch])),
      signals: tracker.signals,
      share: share * pass.length,
    });
    for (const batch of pass) {
      const own = masses.splice(0, counts[batch]);
      found.set(batch, own);
      await checkpoints.saveMasses(batch, own);
    }
  });
  return batches.flatMap((batch) => found.get(batch) ?? []);
}

export interface DrawnTest {
  test: ReadyTest;
  masses: number[];
}

export async function drawTest(context: StageContext, known?: Float32Array): Promise<DrawnTest | null> {
  const test = await readyTest(context, known);
  return test && { test, masses: await drawBatches(context, test) };
}
