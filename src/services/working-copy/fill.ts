import { fromOutcome } from '../../contract/common/problem';
import type { Signals } from '../../contract/common/signals';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { prepareAdjustment } from '../../core/design/covariates';
import type { Projection } from '../../core/design/residualiser';
import { indicesWhere, sharedIntegers, sum } from '../../core/numeric/arrays';
import { gather } from '../../core/space/values';
import { addCollected } from '../../core/study/collector';
import { stackOnDisk, stacksOnDisk } from '../../core/study/image-stack';
import { anatomicalMean } from '../../core/study/mean-image';
import { perModality, type Measured } from '../../core/study/measure';
import type { MissingValues } from '../../core/study/missing-values';
import type { LoadedStudy } from '../../core/study/study';
import { copyBytes, CHUNK_SLOTS, chunkCount, type CopyFile } from '../../core/study/working-copy/layout';
import type { Survey } from '../../worker/working-copy/fill';
import { designPaths } from '../inputs/relocate';
import type { Pool } from '../system/pool';
import { inOrder, spread } from '../system/spread';
import { requireSpace } from './copy-files';

/** Of the stage's progress. */
const SHARES = { collect: 0.8, standardise: 0.14, measure: 0.06 };

/** The final mask and where its voxels lie, given the slots that each chunk kept. */
function keptImages(
  { candidates, order }: Survey,
  kept: Int32Array[],
  file: CopyFile,
  { subjectCount, rowSubjects }: Projection,
  withCovariateImage: boolean,
): { measured: Measured; slots: Int32Array } {
  const slots = new Int32Array(order.length).fill(-1);
  kept.forEach((former, chunk) => {
    const first = chunk * CHUNK_SLOTS;
    former.forEach((slot, place) => (slots[order[first + slot]] = first + place));
  });
  const inside = indicesWhere(slots.length, (candidate) => slots[candidate] >= 0);
  const onDisk = { file, subjectCount, slots: sharedIntegers(gather(slots, inside)) };
  const measured: Measured = {
    mask: { ...candidates, voxels: sharedIntegers(gather(candidates.voxels, inside)) },
    images: stacksOnDisk(rowSubjects.length, onDisk),
    ...(withCovariateImage && {
      thirdImage: stackOnDisk(rowSubjects.length, { ...onDisk, role: { chunks: kept.length } }),
    }),
  };
  return { measured, slots: onDisk.slots };
}

/** Leaves out the slots at which some subject's values only stand in for missing data. */
async function withoutMissing(
  pool: Pool,
  input: { design: StudyDesign; file: CopyFile; complete: Int32Array[]; signals: Signals },
): Promise<{ complete: Int32Array[]; missing: MissingValues }> {
  const { design, complete } = input;
  const bySubject = design.subjects.map(() => 0);
  if ((design.zeros ?? (design.earlierReading && 'values')) === 'values')
    return { complete, missing: { placeCount: 0, bySubject } };
  const found = inOrder(
    await spread(pool, complete.length, (turns) => pool.run('missingInChunks', { ...input, turns, share: 0 })),
  );
  for (const chunk of found)
    for (const subjects of chunk.values()) for (const subject of subjects) bySubject[subject]++;
  return {
    complete: complete.map((slots, chunk) => slots.filter((slot) => !found[chunk].has(slot))),
    missing: { placeCount: sum(found.map(({ size }) => size)), bySubject },
  };
}

/** Reads and checks a whole study, leaving its images in the working copy. Nothing writes there once this has ended. */
export async function fillWorkingCopy(
  pool: Pool,
  design: StudyDesign,
  file: CopyFile,
  signals: Signals,
): Promise<LoadedStudy> {
  const survey = await pool.run('surveyStudy', design);
  const { inspection, order, places } = survey;
  const subjectCount = design.subjects.length;
  const withCovariateImage = design.covariateImageName !== undefined;
  await requireSpace(file.folder, copyBytes(subjectCount, order.length, withCovariateImage));

  const readers = await spread(pool, designPaths(design).length, (turns) =>
    pool.run('collectImages', { design, survey, file, turns, signals, share: SHARES.collect }),
  );
  const inputs = inOrder(readers.map(({ files }) => files)).map(fromOutcome);
  const collected = readers.map((reader) => reader.collected).reduce(addCollected);

  const count = chunkCount(order.length);
  const finite = Array.from({ length: count }, (_, chunk) => {
    const own = order.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS);
    return indicesWhere(own.length, (slot) => collected.gaps[places[own[slot]]] === 0);
  });
  const { complete, missing } = await withoutMissing(pool, { design, file, complete: finite, signals });
  const completeCount = sum(complete.map(({ length }) => length));
  let globalMeans: StudySummary['globalMeans'];
  if (design.adjustGlobal && completeCount > 0) {
    const sums = inOrder(
      await spread(pool, count, (turns) => pool.run('sumChunks', { design, file, complete, turns, signals, share: 0 })),
    );
    globalMeans = perModality((modality) =>
      design.subjects.map((_, subject) => sum(sums.map((chunk) => chunk[modality][subject])) / completeCount),
    );
  }
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const standardised = inOrder(
    await spread(pool, count, (turns) =>
      pool.run('standardiseChunks', { design, globalMeans, file, complete, turns, signals, share: SHARES.standardise }),
    ),
  );
  const { measured, slots } = keptImages(
    survey,
    standardised.map(({ kept }) => kept),
    file,
    residualiser,
    withCovariateImage,
  );
  const chunks = await spread(pool, measured.mask.voxels.length > 0 ? count : 0, (turns) =>
    pool.run('measureChunks', { design, globalMeans, measured, count, turns, signals, share: SHARES.measure }),
  );
  const study = await pool.run('checkCopiedStudy', {
    design,
    inspection,
    collected,
    globalMeans,
    completeCount,
    missing,
    ...(withCovariateImage && {
      covariateImage: { unadjusted: sum(standardised.map(({ unadjusted }) => unadjusted)) },
    }),
    measured,
    chunks: inOrder(chunks),
  });
  const meanImage = anatomicalMean(
    perModality((modality) =>
      Float32Array.from(
        slots,
        (slot) => standardised[Math.floor(slot / CHUNK_SLOTS)].means[modality][slot % CHUNK_SLOTS],
      ),
    ),
  );
  return { study: { ...study, ...(meanImage && { meanImage }) }, inputs: [...inputs, ...inspection.maskInputs] };
}
