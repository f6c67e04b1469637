import { createSignals, type SharedWork, type Signals } from '../../contract/common/signals';
import { estimatorOf } from '../../core/estimate/estimator-of';
import { sum } from '../../core/numeric/arrays';
import { familyMembers } from '../../core/study/scales/families';
import { familyCorrelationsFrom, WEIGHT_ROUNDS, weightsFrom, type Pass } from '../../core/study/scales/passes';
import { scaleStore, storeBytes, type Scales } from '../../core/study/scales/scales';
import type { Study } from '../../core/study/study';
import { chunkCount, type CopyFile } from '../../core/study/working-copy/layout';
import type { Pool } from '../system/pool';
import { inOrder, spread } from '../system/spread';
import { requireSpace, scratchFolder, withCopy } from './copy-files';

/** Of the stage's progress. */
const SHARES = { copy: 0.1, filter: 0.5, weigh: 0.15, multiply: 0.15, blur: 0.1 };

/** Filters and weighs a study's images at each scale, and leaves their products in the file. */
export async function fillScales(pool: Pool, study: Study, file: CopyFile, signals: Signals): Promise<Scales> {
  const store = scaleStore(study, file);
  await requireSpace(file.folder, storeBytes(store));
  const weights: Pass['weights'] = [];
  const levels: Pass['levels'] = [];
  const pass = async <Result>(
    count: number,
    share: number,
    run: (input: Pass & SharedWork & { count: number }) => Promise<[number, Result][]>,
  ): Promise<Result[]> =>
    inOrder(await spread(pool, count, (turns) => run({ study, store, weights, levels, count, turns, signals, share })));

  const chunks = chunkCount(store.order.length);
  await pass(chunks, SHARES.copy, (input) => pool.run('copyImages', input));
  await pass(store.subjectCount, SHARES.filter, (input) => pool.run('filterImages', input));
  while (weights.length < WEIGHT_ROUNDS) {
    const squares = await pass(chunks, SHARES.weigh / WEIGHT_ROUNDS, (input) => pool.run('sumSquares', input));
    weights.push(weightsFrom(squares, study.summary));
  }
  if (estimatorOf(study).isRelative) {
    const sums = await pass(chunks, 0, (input) => pool.run('sumCorrelations', input));
    levels.push(...sums[0].map((_, scale) => sum(sums.map((chunk) => chunk[scale])) / store.order.length));
  }
  const amongRelatives = await pass(chunks, SHARES.multiply, (input) => pool.run('multiplyImages', input));
  await pass(familyMembers(study).length, SHARES.blur, (input) => pool.run('blurProducts', input));
  return { store, familyCorrelations: familyCorrelationsFrom(amongRelatives, study) };
}

/** As `withStudy`, for a study's products. Unless they are `needed`, the work gets null. */
export async function withScales<Value>(
  pool: Pool,
  study: Study,
  { needed, folder, signals = createSignals() }: { needed: boolean; folder?: string; signals?: Signals },
  work: (scales: Scales | null) => Promise<Value>,
): Promise<Value> {
  if (!needed) return work(null);
  return withCopy(folder ?? (await scratchFolder()), async (file) =>
    work(await fillScales(pool, study, file, signals)),
  );
}
