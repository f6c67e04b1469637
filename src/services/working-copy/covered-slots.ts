// Which slots of a working copy have data from enough subjects to be analysed.
import type { Signals } from '../../contract/common/signals';
import type { StudyDesign } from '../../contract/study/study';
import { prepareAdjustment } from '../../core/design/covariates';
import { indicesWhere, sum } from '../../core/numeric/arrays';
import type { Collected } from '../../core/study/collector';
import { coverageRule, mostLacking } from '../../core/study/coverage';
import { roleNames } from '../../core/study/image-numbers';
import { zerosAreValues, type MissingValues } from '../../core/study/missing-values';
import { CHUNK_SLOTS, chunkCount, type CopyFile } from '../../core/study/working-copy/layout';
import type { LackingSubjects, Survey } from '../../worker/working-copy/fill';
import type { Pool } from '../system/pool';
import { inOrder, spread } from '../system/spread';

export interface CoveredSlots {
  /** Per chunk: the slots that are analysed, and who lacks them. */
  covered: Int32Array[];
  lacking: LackingSubjects[];
  missing: MissingValues;
}

export async function coveredSlots(
  pool: Pool,
  input: { design: StudyDesign; file: CopyFile; signals: Signals },
  { order, places }: Survey,
  { gaps }: Collected,
): Promise<CoveredSlots> {
  const { design } = input;
  const mostGaps = mostLacking(design) * roleNames(design).length;
  const possible = Array.from({ length: chunkCount(order.length) }, (_, chunk) => {
    const own = order.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS);
    return indicesWhere(own.length, (slot) => gaps[places[own[slot]]] <= mostGaps);
  });
  const found =
    mostGaps === 0 && zerosAreValues(design)
      ? possible.map((): LackingSubjects => new Map())
      : inOrder(
          await spread(pool, possible.length, (turns) =>
            pool.run('missingInChunks', { ...input, complete: possible, turns, share: 0 }),
          ),
        );
  const bySubject = design.subjects.map(() => 0);
  for (const chunk of found)
    for (const subjects of chunk.values()) for (const subject of subjects) bySubject[subject]++;
  const isEnough = coverageRule(design, prepareAdjustment(design));
  const lacking = found.map((chunk) => new Map([...chunk].filter(([, subjects]) => isEnough(subjects))));
  return {
    covered: possible.map((slots, chunk) =>
      slots.filter((slot) => !found[chunk].has(slot) || lacking[chunk].has(slot)),
    ),
    lacking,
    missing: { placeCount: sum(found.map(({ size }, chunk) => size - lacking[chunk].size)), bySubject },
  };
}
