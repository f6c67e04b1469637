import { createSignals, type SharedWork, type Signals } from '../../contract/common/signals';
import { estimatorOf } from '../../core/estimate/estimator-of';
import { sum } from '../../core/numeric/arrays';
import { batchCount } from '../../core/study/scales/blurs';
import { familyMembers } from '../../core/study/scales/families';
import { familyCorrelationsFrom, WEIGHT_ROUNDS, weightsFrom, type Pass } from '../../core/study/scales/passes';
import type { Scales } from '../../core/study/scales/scales';
import { scaleStore, storeBytes, type Method } from '../../core/study/scales/store';
import type { Study } from '../../core/study/study';
import { chunkCount, type CopyFile } from '../../core/study/working-copy/layout';
import type { Pool } from '../system/pool';
import { inOrder, spread } from '../system/spread';
import { requireSpace, scratchFolder, withCopy } from './copy-files';

/** Of the progress. */
const SHARES = { copy: 0.1, filter: 0.5, weigh: 0.15, multiply: 0.15, blur: 0.1 };

/** Filters and weighs a study's images at each scale, and leaves their products in the file. */
export async function fillScales(
  pool: Pool,
  study: Study,
  file: CopyFile,
  { settings, signals }: { settings: Method; signals: Signals },
): Promise<Scales> {
  const store = scaleStore(study, file, settings);
  await requireSpace(file.folder, storeBytes(store));
  const known: Pass = { study, store, stage: [], weights: [], levels: [] };
  const pass = async <Result>(
    count: number,
    share: number,
    run: (input: Pass & SharedWork & { count: number }) => Promise<[number, Result][]>,
  ): Promise<Result[]> =>
    inOrder(await spread(pool, count, (turns) => run({ ...known, count, turns, signals, share })));

  const chunks = chunkCount(store.order.length);
  const amongRelatives: number[][][] = [];
  const part = 1 / store.stages.length;
  await pass(chunks, SHARES.copy, (input) => pool.run('copyImages', input));
  for (const stage of store.stages) {
    [known.stage, known.weights] = [stage, []];
    await pass(batchCount(store.subjectCount), part * SHARES.filter, (input) => pool.run('filterImages', input));
    while (known.weights.length < WEIGHT_ROUNDS) {
      const share = (part * SHARES.weigh) / WEIGHT_ROUNDS;
      known.weights.push(
        weightsFrom(await pass(chunks, share, (input) => pool.run('sumSquares', input)), study.summary),
      );
    }
    if (estimatorOf(study).isRelative) {
      const sums = await pass(chunks, 0, (input) => pool.run('sumCorrelations', input));
      known.levels = sums[0].map((_, scale) => sum(sums.map((chunk) => chunk[scale])) / store.order.length);
    }
    amongRelatives.push(...(await pass(chunks, part * SHARES.multiply, (input) => pool.run('multiplyImages', input))));
  }
  await pass(batchCount(familyMembers(study).length), SHARES.blur, (input) => pool.run('blurProducts', input));
  return { store, familyCorrelations: familyCorrelationsFrom(amongRelatives, study) };
}

/** As `withStudy`, for a study's products. Unless they are `needed`, the work gets null. */
export async function withScales<Value>(
  pool: Pool,
  study: Study,
  {
    needed,
    settings,
    folder,
    signals = createSignals(),
  }: { needed: boolean; settings: Method; folder?: string; signals?: Signals },
  work: (scales: Scales | null) => Promise<Value>,
): Promise<Value> {
  if (!needed) return work(null);
  return withCopy(folder ?? (await scratchFolder()), async (file) =>
    work(await fillScales(pool, study, file, { settings, signals })),
  );
}
