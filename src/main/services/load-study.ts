import { fromOutcome } from '../../contract/problem';
import { createTurns, type Signals, type Turns } from '../../contract/signals';
import type { StudyDesign } from '../../contract/study';
import { gather } from '../../core/imaging/volume';
import { indicesWhere, sharedIntegers, sum } from '../../core/numeric/arrays';
import { cacheBytes, CHUNK_SLOTS, chunkCount, type CacheFile } from '../../core/study/cache-layout';
import { addCollected } from '../../core/study/collector';
import { cachedStacks } from '../../core/study/image-stack';
import type { Measured } from '../../core/study/measure';
import type { Survey } from '../../worker/cache-study';
import type { LoadedStudy } from '../../worker/load-study';
import { allEnded } from './all-ended';
import { requireSpace } from './image-cache';
import type { Pool } from './pool';
import { designPaths } from './relocate';

/** Of the stage's progress. */
const SHARES = { collect: 0.8, standardise: 0.14, measure: 0.06 };

/** Starts a task on as many workers as can be of use. They share the items through `turns`. */
function spread<Result>(pool: Pool, items: number, start: (turns: Turns) => Promise<Result>): Promise<Result[]> {
  const turns = createTurns();
  return allEnded(Array.from({ length: Math.min(pool.threads, items) }, () => start(turns)));
}

function inOrder<Result>(parts: [number, Result][][]): Result[] {
  return parts
    .flat()
    .sort(([one], [other]) => one - other)
    .map(([, result]) => result);
}

/** The final mask and where its voxels lie, given the slots that each chunk kept. */
function keptImages(
  { candidates, order, rowCount }: Survey,
  kept: Int32Array[],
  file: CacheFile,
  subjectCount: number,
): Measured {
  const slots = new Int32Array(order.length).fill(-1);
  kept.forEach((former, chunk) => {
    const first = chunk * CHUNK_SLOTS;
    former.forEach((slot, place) => (slots[order[first + slot]] = first + place));
  });
  const inside = indicesWhere(slots.length, (candidate) => slots[candidate] >= 0);
  return {
    mask: { grid: candidates.grid, voxels: sharedIntegers(gather(candidates.voxels, inside)) },
    images: cachedStacks(rowCount, { file, subjectCount, slots: sharedIntegers(gather(slots, inside)) }),
  };
}

/** Reads and checks a whole study, leaving its images in the cache. Nothing writes there once this has ended. */
export async function loadIntoCache(
  pool: Pool,
  design: StudyDesign,
  file: CacheFile,
  signals: Signals,
): Promise<LoadedStudy> {
  const survey = await pool.run('surveyStudy', design);
  const { inspection, order, places } = survey;
  const subjectCount = design.subjects.length;
  await requireSpace(file.folder, cacheBytes(subjectCount, order.length));

  const readers = await spread(pool, designPaths(design).length, (turns) =>
    pool.run('collectImages', { design, survey, file, turns, signals, share: SHARES.collect }),
  );
  const inputs = inOrder(readers.map(({ files }) => files)).map(fromOutcome);
  const collected = readers.map((reader) => reader.collected).reduce(addCollected);

  const count = chunkCount(order.length);
  const complete = Array.from({ length: count }, (_, chunk) => {
    const own = order.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS);
    return indicesWhere(own.length, (slot) => collected.gaps[places[own[slot]]] === 0);
  });
  const kept = await spread(pool, count, (turns) =>
    pool.run('standardiseChunks', { design, file, complete, turns, signals, share: SHARES.standardise }),
  );
  const measured = keptImages(survey, inOrder(kept), file, subjectCount);
  const chunks = await spread(pool, measured.mask.voxels.length > 0 ? count : 0, (turns) =>
    pool.run('measureChunks', { design, measured, count, turns, signals, share: SHARES.measure }),
  );
  const study = await pool.run('checkCachedStudy', {
    design,
    inspection,
    collected,
    completeCount: sum(complete.map(({ length }) => length)),
    measured,
    chunks: inOrder(chunks),
  });
  return { study, inputs: [...inputs, ...inspection.maskInputs] };
}
