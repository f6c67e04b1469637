// The steps that read a study into a working copy on disk. `services/working-copy/fill.ts` spreads them over the workers.
import pMap from 'p-map';
import { toOutcome, type Outcome } from '../../contract/common/problem';
import { inTurns, pulse, takeTurn, type SharedWork } from '../../contract/common/signals';
import type { InputFile } from '../../contract/run/run';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { prepareAdjustment } from '../../core/design/covariates';
import { removedColumns } from '../../core/design/residualiser';
import { indicesWhere, sequence } from '../../core/numeric/arrays';
import { columnMeans } from '../../core/numeric/columns';
import { floats, matrix, withHeap } from '../../core/numeric/heap';
import { gather } from '../../core/space/values';
import { describeStudy } from '../../core/study/assemble';
import { addCollected, ImageCollector, type Collected, type RowStore } from '../../core/study/collector';
import { mostLacking } from '../../core/study/coverage';
import { requireVoxels } from '../../core/study/empty-mask';
import { fillMissing } from '../../core/study/fill-missing';
import { COVARIATE, ownerOf, roleNames, studyImages } from '../../core/study/image-numbers';
import { chunkToPanels } from '../../core/study/image-stack';
import { chunkMeasurer, joinMeasures, perModality, type ChunkMeasures, type Measured } from '../../core/study/measure';
import { findMissing, type MissingValues } from '../../core/study/missing-values';
import { standardise, type Standardised } from '../../core/study/standardise';
import type { Study } from '../../core/study/study';
import {
  blockOrder,
  CHUNK_SLOTS,
  chunkCount,
  covariateStart,
  regionStart,
  type CopyFile,
} from '../../core/study/working-copy/layout';
import { spatialReferences } from '../inputs/sidecars';
import { imagesByFile, inspectImages, readStudyFile, type Inspection } from '../inputs/study-images';
import { readCopy, writeCopy } from './transfer';

/** Decompression runs on other threads, so a second file keeps a worker busy. */
const FILES_AT_ONCE = 2;

export interface Survey {
  inspection: Inspection;
  /** The voxels that can still be in the mask, and their places in the collector's scope. */
  candidates: Study['mask'];
  places: Int32Array;
  /** For each slot, a place among the candidates. */
  order: Int32Array;
}

interface Shared extends SharedWork {
  design: StudyDesign;
}

/** `complete` lists the slots of each chunk that are to be worked on. */
interface Completeness {
  file: CopyFile;
  complete: Int32Array[];
}

/** By slot, where there are any. */
export type LackingSubjects = Map<number, number[]>;

type Adjusted = Pick<StudySummary, 'globalMeans'>;

function roleStart(subjectCount: number, chunks: number, chunk: number, role: number): number {
  return role === COVARIATE ? covariateStart(subjectCount, chunks, chunk) : regionStart(subjectCount, chunk, role);
}

function collectorFor(
  { first, mask }: Inspection,
  store: RowStore = () => undefined,
  candidates?: Int32Array,
): ImageCollector {
  return new ImageCollector(first, mask, store, candidates);
}

/** The places in the collector's scope that can have enough subjects. If k may lack a place, one of any k + 1 has it. */
async function reachablePlaces(
  design: StudyDesign,
  inspection: Inspection,
  collector: ImageCollector,
): Promise<Int32Array> {
  const count = mostLacking(design) + 1;
  if (count === 1) return collector.candidates;
  if (collector.userMask) return sequence(collector.scope.length);
  for (const [path, uses] of imagesByFile(design)) {
    const wanted = uses.filter(({ image }) => image < 2 * count && image % 2 === 0);
    if (wanted.length > 0)
      await readStudyFile(inspection, path, wanted, (image, volume) => collector.add(image, volume));
  }
  return indicesWhere(collector.scope.length, (place) => collector.gaps[place] < count);
}

export async function surveyStudy(design: StudyDesign): Promise<Survey> {
  // A fault in the covariates is reported before any image is read.
  prepareAdjustment(design);
  const inspection = await inspectImages(design);
  const collector = collectorFor(inspection);
  const places = await reachablePlaces(design, inspection, collector);
  const candidates = { ...collector.space, voxels: gather(collector.scope, places) };
  return { inspection, candidates, places, order: blockOrder(candidates) };
}

/** Streams files into the working copy. A faulty file ends the reading, but those before it are still read. */
export async function collectImages(
  input: Shared & { survey: Survey; file: CopyFile },
): Promise<{ collected: Collected; files: [number, Outcome<InputFile>][] }> {
  const { design, survey, file, turns, signals, share } = input;
  const { inspection, order } = survey;
  const subjectCount = design.subjects.length;
  const page = new Float32Array(CHUNK_SLOTS);
  const [chunks, imageCount] = [chunkCount(order.length), studyImages(design).length];
  const store: RowStore = (image, row) => {
    const { subject, role } = ownerOf(image, subjectCount);
    for (let chunk = 0; chunk < chunks; chunk++) {
      page.set(row.subarray(chunk * CHUNK_SLOTS, (chunk + 1) * CHUNK_SLOTS));
      writeCopy(file, roleStart(subjectCount, chunks, chunk, role) + subject * page.byteLength, page);
    }
  };
  const collector = collectorFor(inspection, store, gather(survey.places, order));
  const all = [...imagesByFile(design)];
  const files: [number, Outcome<InputFile>][] = [];
  // Large files go one to a worker, so that two 4D files are not both taken by the first to start.
  const lanes = all.length > subjectCount ? FILES_AT_ONCE : 1;
  await pMap(sequence(lanes), async () => {
    for (let index = takeTurn(turns); index < all.length; index = takeTurn(turns)) {
      const [path, uses] = all[index];
      const outcome = await toOutcome(async () => {
        const sha256 = await readStudyFile(inspection, path, uses, (image, volume) => {
          collector.add(image, volume);
          pulse(signals, share / imageCount);
        });
        return { path, sha256 };
      });
      files.push([index, outcome]);
      if (!outcome.ok) takeTurn(turns, all.length);
    }
  });
  const { tallies, gaps, lastGap } = collector;
  return { collected: { tallies, gaps, lastGap }, files };
}

/** Per chunk, the subjects who lack data at each slot where any do. */
export function missingInChunks(input: Shared & Completeness): [number, LackingSubjects][] {
  const { design, file, complete } = input;
  const subjectCount = design.subjects.length;
  return withHeap(() => {
    const regions = roleNames(design).map(() => floats(subjectCount * CHUNK_SLOTS));
    return inTurns(input, complete.length, (chunk) => {
      regions.forEach((region, role) => readCopy(file, roleStart(subjectCount, complete.length, chunk, role), region));
      return findMissing(regions, CHUNK_SLOTS, complete[chunk], design);
    });
  });
}

/** Per chunk, modality and subject, the sum of the values as they came, over the listed slots. */
export function sumChunks(input: Shared & Completeness): [number, Float64Array[]][] {
  const { design, file, complete } = input;
  const subjectCount = design.subjects.length;
  const region = new Float32Array(subjectCount * CHUNK_SLOTS);
  return inTurns(input, complete.length, (chunk) =>
    perModality((modality) => {
      readCopy(file, regionStart(subjectCount, chunk, modality), region);
      return Float64Array.from(design.subjects, (_, subject) =>
        complete[chunk].reduce((total, slot) => total + region[subject * CHUNK_SLOTS + slot], 0),
      );
    }),
  );
}

/** Standardises chunks in place, and gives back the slots that vary, with each modality's mean there. */
export function standardiseChunks(
  input: Shared & Completeness & Adjusted & { lacking: LackingSubjects[] },
): [number, Standardised & { means: Float32Array[] }][] {
  const { design, file, complete, lacking, globalMeans } = input;
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const removed = removedColumns(residualiser);
  const subjectCount = design.subjects.length;
  return withHeap(() => {
    const images = roleNames(design).map(() => matrix(subjectCount, CHUNK_SLOTS));
    const [regions, panels] = [images.map(({ values }) => values), floats(subjectCount * CHUNK_SLOTS)];
    return inTurns(input, complete.length, (chunk) => {
      if (complete[chunk].length === 0) return { kept: complete[chunk], unadjusted: 0, means: [] };
      const startOf = (role: number): number => roleStart(subjectCount, complete.length, chunk, role);
      regions.forEach((region, role) => {
        readCopy(file, startOf(role), region);
        fillMissing(region, CHUNK_SLOTS, lacking[chunk], removed);
      });
      const means = perModality((modality) => columnMeans(regions[modality], CHUNK_SLOTS));
      const { kept, unadjusted } = standardise(images, complete[chunk], residualiser);
      regions.forEach((region, role) =>
        writeCopy(file, startOf(role), chunkToPanels(region, residualiser.rowSubjects.length, kept.length, panels)),
      );
      return { kept, unadjusted, means: means.map((values) => gather(values, kept)) };
    });
  });
}

export function measureChunks(
  input: Shared & Adjusted & { measured: Measured; count: number },
): [number, ChunkMeasures][] {
  const { residualiser } = prepareAdjustment(input.design, input.globalMeans);
  return inTurns(input, input.count, chunkMeasurer(input.measured, residualiser));
}

export async function checkCopiedStudy(
  input: Adjusted &
    Pick<StudySummary, 'covariateImage'> & {
      design: StudyDesign;
      inspection: Inspection;
      collected: Collected;
      completeCount: number;
      missing: MissingValues;
      measured: Measured;
      chunks: ChunkMeasures[];
    },
): Promise<Study> {
  const { design, inspection, completeCount, missing, covariateImage, measured, chunks } = input;
  const collector = collectorFor(inspection);
  addCollected(collector, input.collected);
  requireVoxels(design, collector, completeCount, measured.mask.voxels.length);
  const standardised = {
    ...measured,
    ...joinMeasures(measured, chunks),
    completeCount,
    missing,
    references: await spatialReferences(design),
    ...(covariateImage && { covariateImage }),
  };
  return describeStudy(
    design,
    collector,
    prepareAdjustment(design, input.globalMeans),
    inspection.problems,
    standardised,
  );
}
