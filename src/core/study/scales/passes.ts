// The passes that fill a store a chunk at a time, in order. Each gives a function that does one, on the kernels' heap.
import type { StudySummary } from '../../../contract/study/study';
import { clamp, sum } from '../../numeric/arrays';
import { clear, floats, matrix, rowsOf, type Matrix } from '../../numeric/heap';
import { addProducts, addScaled, dot } from '../../numeric/kernels';
import type { ImageStack } from '../image-stack';
import { clearLacking } from '../presence';
import type { Study } from '../study';
import { CHUNK_SLOTS } from '../working-copy/layout';
import { familyMembers, relativePairs } from './families';
import { SCALE_COUNT } from './scales';
import { chunkVoxels, moveChunk, type ScaleStore } from './store';
import { SubjectRows } from './subject-rows';
import { patternCount } from './third-image';

export const WEIGHT_ROUNDS = 2;
/** A subject with less is one whom the covariates fit exactly, such as the only one of a site. */
const LEAST_MEAN_SQUARE = 1e-8;

export interface Pass {
  study: Study;
  store: ScaleStore;
  /** The scales that are being worked on. */
  stage: number[];
  /** The rounds so far, each with a weight per scale, modality and subject. */
  weights: Float64Array[][][];
  /** Per scale, the mean correlation over the mask, once that is known. Only a relative question needs it. */
  levels: number[];
}

/** What a question's scores may depend on besides the images themselves. */
export interface ChunkContext {
  /** The place in the mask of each of the chunk's slots. */
  places: Int32Array;
  level: number;
}

/** Replaces each subject's standardised x and y by two factors whose product is that subject's score. */
export type ToScoreFactors = (first: Matrix, second: Matrix, context: ChunkContext) => void;

/** Per scale, with `idle` for those of other stages. The finest goes first, since a broader one's products may take its layers. */
function eachScale<Result>({ stage }: Pass, idle: Result, work: (scale: number) => Result): Result[] {
  const results = Array<Result>(SCALE_COUNT).fill(idle);
  for (const scale of [...stage].reverse()) results[scale] = work(scale);
  return results;
}

type Reader = (chunk: number, scale: number, modality: number, into: SubjectRows) => void;

/** Gives a function that reads a chunk of one modality at one scale, and weighs it by the rounds so far. */
function weightedReader({ study, store, weights }: Pass): Reader {
  const patterns = Array.from({ length: store.patternCount }, () => new SubjectRows(study.projection));
  return (chunk, scale, modality, into) => {
    const rounds = weights.map((round) => round[scale][modality]);
    const own = patterns.slice(0, patternCount(study, scale));
    const layer = store.images[scale][modality];
    [...own, into].forEach((subjects, at) => {
      moveChunk('read', store, chunk, subjects === into ? layer : store.layerCount + at, subjects.matrix);
      subjects.weigh(rounds);
      subjects.remove(own.slice(0, at));
    });
    const { presence } = study;
    if (presence) into.rows.forEach((row, subject) => clearLacking(presence, subject, chunkVoxels(store, chunk), row));
  };
}

/** The images as they are, which is the first scale. */
function copyImages({ study, store }: Pass): (chunk: number) => void {
  const subjects = new SubjectRows(study.projection);
  return (chunk) => {
    const copy = (stack: ImageStack, layer: number): void => {
      subjects.gather(stack, chunkVoxels(store, chunk));
      moveChunk('write', store, chunk, layer, subjects.matrix);
    };
    study.images.forEach((stack, modality) => copy(stack, store.images[0][modality]));
    if (study.thirdImage) copy(study.thirdImage, store.layerCount);
  };
}

/** Per scale, modality and subject, the sum of squares that the rounds so far leave. */
function sumSquares(pass: Pass): (chunk: number) => Float64Array[][] {
  const subjects = new SubjectRows(pass.study.projection);
  const readWeighted = weightedReader(pass);
  return (chunk) =>
    eachScale(pass, [], (scale) =>
      pass.study.images.map((_, modality) => {
        readWeighted(chunk, scale, modality, subjects);
        return subjects.sumsOfSquares();
      }),
    );
}

/** One over each subject's root mean square. The chunks must be in order, so that the sums round alike. */
export function weightsFrom(
  chunks: Float64Array[][][],
  { voxelCount, partialCoverage }: StudySummary,
): Float64Array[][] {
  return chunks[0].map((modalities, scale) =>
    modalities.map((squares, modality) =>
      squares.map((_, subject) => {
        const placeCount = voxelCount - (partialCoverage?.lacked[subject] ?? 0);
        const meanSquare = sum(chunks.map((chunk) => chunk[scale][modality][subject])) / placeCount;
        return meanSquare > LEAST_MEAN_SQUARE ? meanSquare ** -0.5 : 0;
      }),
    ),
  );
}

/** Per scale, the sum of the correlations of the weighted images. */
function sumCorrelations(pass: Pass): (chunk: number) => number[] {
  const { study } = pass;
  const both = study.images.map(() => new SubjectRows(study.projection));
  const readWeighted = weightedReader(pass);
  return (chunk) =>
    eachScale(pass, 0, (scale) => {
      both.forEach((subjects, modality) => readWeighted(chunk, scale, modality, subjects));
      return sum(both[0].rows.map((row, subject) => dot(row, both[1].rows[subject]))) / study.summary.subjectCount;
    });
}

/** Writes each family's sum of scores. Gives, per scale and modality, the sum of products over all pairs of relatives. */
function multiplyImages(pass: Pass, toScoreFactors: ToScoreFactors): (chunk: number) => number[][] {
  const { study, store } = pass;
  const both = study.images.map(() => new SubjectRows(study.projection));
  const readWeighted = weightedReader(pass);
  const [first, second] = both.map(({ rows }) => rows);
  const families = familyMembers(study);
  const related = families.filter(({ length }) => length > 1);
  const products = matrix(families.length, CHUNK_SLOTS);
  const total = floats(CHUNK_SLOTS);
  const amongRelatives = ({ rows }: SubjectRows, members: number[]): number => {
    clear(total);
    for (const subject of members) addScaled(total, rows[subject], 1);
    return dot(total, total) - sum(members.map((subject) => dot(rows[subject], rows[subject])));
  };
  return (chunk) =>
    eachScale(pass, [0, 0], (scale) => {
      both.forEach((subjects, modality) => readWeighted(chunk, scale, modality, subjects));
      const ofRelatives = both.map((subjects) => sum(related.map((members) => amongRelatives(subjects, members))));
      toScoreFactors(both[0].matrix, both[1].matrix, { places: chunkVoxels(store, chunk), level: pass.levels[scale] });
      clear(products.values);
      rowsOf(products).forEach((row, family) => {
        for (const subject of families[family]) addProducts(row, first[subject], second[subject]);
      });
      moveChunk('write', store, chunk, store.products[scale][0], products);
      return ofRelatives;
    });
}

/** The geometric mean over the modalities, since a product's dependence is the product of theirs. */
export function familyCorrelationsFrom(chunks: number[][][], study: Study): number[] {
  const terms = Math.max(1, relativePairs(study)) * study.mask.voxels.length;
  return chunks[0].map((_, scale) => {
    const [first, second] = [0, 1].map((modality) =>
      clamp(sum(chunks.map((chunk) => chunk[scale][modality])) / terms, 0, 1),
    );
    return Math.sqrt(first * second);
  });
}

export const PASSES = { copyImages, sumSquares, sumCorrelations, multiplyImages };
