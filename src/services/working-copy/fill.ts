import type { Settings } from '../../contract/analysis/settings';
import { fromOutcome, InputError } from '../../contract/common/problem';
import type { Signals } from '../../contract/common/signals';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { questionOf, testOf } from '../../core/analysis/resolve';
import { prepareAdjustment } from '../../core/design/covariates';
import type { Projection } from '../../core/design/residualiser';
import { indicesWhere, sharedIntegers, sum } from '../../core/numeric/arrays';
import { gather } from '../../core/space/values';
import { addCollected } from '../../core/study/collector';
import { stackOnDisk, stacksOnDisk } from '../../core/study/image-stack';
import { anatomicalMean } from '../../core/study/mean-image';
import { perModality, type Measured } from '../../core/study/measure';
import { presenceFrom } from '../../core/study/presence';
import { likelyStoreBytes } from '../../core/study/scales/store';
import type { LoadedStudy } from '../../core/study/study';
import { copyBytes, CHUNK_SLOTS, chunkCount, type CopyFile } from '../../core/study/working-copy/layout';
import type { LackingSubjects, Survey } from '../../worker/working-copy/fill';
import { designPaths } from '../inputs/relocate';
import type { Pool } from '../system/pool';
import { inOrder, spread } from '../system/spread';
import { requireSpace } from './copy-files';
import { coveredSlots, type CoveredSlots } from './covered-slots';

/** Of the stage's progress. */
const SHARES = { collect: 0.8, standardise: 0.14, measure: 0.06 };

/** The final mask and where its voxels lie, given the slots that each chunk kept. */
function keptImages(
  { candidates, order }: Survey,
  kept: Int32Array[],
  lacking: LackingSubjects[],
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
  const lackingAt = (slot: number): number[] | undefined => {
    const chunk = Math.floor(slot / CHUNK_SLOTS);
    return lacking[chunk].get(kept[chunk][slot % CHUNK_SLOTS]);
  };
  const presence = presenceFrom(Array.from(onDisk.slots, lackingAt), subjectCount);
  const measured: Measured = {
    ...(presence && { presence }),
    mask: { ...candidates, voxels: sharedIntegers(gather(candidates.voxels, inside)) },
    images: stacksOnDisk(rowSubjects.length, onDisk),
    ...(withCovariateImage && {
      thirdImage: stackOnDisk(rowSubjects.length, { ...onDisk, role: { chunks: kept.length } }),
    }),
  };
  return { measured, slots: onDisk.slots };
}

/** Over the places at which everyone has data, so that the subjects' means can be compared. */
async function globalMeansOf(
  pool: Pool,
  input: { design: StudyDesign; file: CopyFile; signals: Signals },
  { covered, lacking }: CoveredSlots,
): Promise<StudySummary['globalMeans']> {
  const complete = covered.map((slots, chunk) => slots.filter((slot) => !lacking[chunk].has(slot)));
  const placeCount = sum(complete.map(({ length }) => length));
  if (placeCount === 0)
    throw new InputError({
      cause: "The subjects' global means cannot be compared, since there is no place at which all of them have data.",
      remedy: 'Leave out the subjects who lack most, or do not adjust for the global mean.',
    });
  const sums = inOrder(
    await spread(pool, complete.length, (turns) => pool.run('sumChunks', { ...input, complete, turns, share: 0 })),
  );
  return perModality((modality) =>
    input.design.subjects.map((_, subject) => sum(sums.map((chunk) => chunk[modality][subject])) / placeCount),
  );
}

/**
 * Reads and checks a whole study, leaving its images in the working copy. Nothing writes there once this has ended.
 * Given a run's settings, it first makes sure of room for that run's scales too.
 */
export async function fillWorkingCopy(
  pool: Pool,
  design: StudyDesign,
  file: CopyFile,
  signals: Signals,
  settings?: Settings,
): Promise<LoadedStudy> {
  const survey = await pool.run('surveyStudy', design);
  const { inspection, order } = survey;
  const subjectCount = design.subjects.length;
  const withCovariateImage = design.covariateImageName !== undefined;
  const size = [subjectCount, order.length, withCovariateImage] as const;
  const hasScales = settings && testOf(questionOf(design), settings)?.usesScales;
  await requireSpace(file.folder, copyBytes(...size) + (hasScales ? likelyStoreBytes(settings, ...size) : 0));

  const readers = await spread(pool, designPaths(design).length, (turns) =>
    pool.run('collectImages', { design, survey, file, turns, signals, share: SHARES.collect }),
  );
  const inputs = inOrder(readers.map(({ files }) => files)).map(fromOutcome);
  const collected = readers.map((reader) => reader.collected).reduce(addCollected);

  const count = chunkCount(order.length);
  const coverage = await coveredSlots(pool, { design, file, signals }, survey, collected);
  const { covered, lacking, missing } = coverage;
  const completeCount = sum(covered.map(({ length }) => length));
  const globalMeans =
    design.adjustGlobal && completeCount > 0
      ? await globalMeansOf(pool, { design, file, signals }, coverage)
      : undefined;
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const standardised = inOrder(
    await spread(pool, count, (turns) =>
      pool.run('standardiseChunks', {
        design,
        globalMeans,
        file,
        complete: covered,
        lacking,
        turns,
        signals,
        share: SHARES.standardise,
      }),
    ),
  );
  const { measured, slots } = keptImages(
    survey,
    standardised.map(({ kept }) => kept),
    lacking,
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
