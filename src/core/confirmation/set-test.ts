// The test of the whole mask and of the atlas regions: sign flips of the subjects' mean scores over each set.
import type { Test } from '../../contract/analysis/analysis';
import type { RegionTest } from '../../contract/run/findings';
import { removedColumns, without } from '../design/residualiser';
import { contrastIn } from '../design/study-question';
import { sequence, sum } from '../numeric/arrays';
import { clear, matrix, withHeap } from '../numeric/heap';
import { familyMembers } from '../study/scales/families';
import { patternCount } from '../study/scales/third-image';
import type { Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import { SIGN_FLIP } from './sign-flip';

const DRAWS_AT_ONCE = 250;
/** A draw that equals the data's own, or its mirror image, may differ from it by rounding. */
const TIE = 1 - 1e-5;

export interface TestedSet {
  /** One for each subject. */
  scores: Float64Array;
  /** Whether it is among those that the correction covers. */
  isCovered: boolean;
}

/** Per set, each family's sum of the scores as the question weighs them. */
function familySums(study: Study, sets: TestedSet[]): number[][] {
  const [contrast, families] = [contrastIn(study.question), familyMembers(study)];
  const covariates = contrast ? removedColumns(contrast.others) : [];
  return sets.map(({ scores }) => {
    const adjusted = without(covariates, scores.slice());
    return families.map((members) =>
      sum(members.map((subject) => adjusted[subject] * (contrast?.weights[subject] ?? 1))),
    );
  });
}

/** Draws × sets: the size of the statistic. */
function sizesIn(study: Study, sums: number[][], seed: number, draws: Int32Array): Float32Array[] {
  const sizes = Array.from(draws, () => new Float32Array(sums.length));
  withHeap(() => {
    const flips = SIGN_FLIP.draws(study, { familyCorrelation: 0, patterns: patternCount(study, 0) }, { seed, draws });
    const scores = matrix(sums[0].length, CHUNK_SLOTS);
    for (let start = 0; start < sums.length; start += CHUNK_SLOTS) {
      const chunk = sums.slice(start, start + CHUNK_SLOTS);
      clear(scores.values);
      chunk.forEach((own, slot) =>
        own.forEach((value, family) => (scores.values[family * scores.stride + slot] = value)),
      );
      flips
        .statistics(scores)
        .forEach((row, draw) => sizes[draw].set(row.subarray(0, chunk.length).map(Math.abs), start));
    }
  });
  return sizes;
}

/** Each set's two-sided p. The corrected one is from the largest statistic among the covered sets in each draw. */
export function testSets(study: Study, sets: TestedSet[], { draws, comparisons }: Test, seed: number): RegionTest[] {
  const sums = familySums(study, sets);
  const [own] = sizesIn(study, sums, seed, Int32Array.of(0));
  const [reached, reachedByAny] = [sets.map(() => 1), sets.map(() => 1)];
  for (let first = 1; first <= draws; first += DRAWS_AT_ONCE) {
    const numbers = sequence(Math.min(DRAWS_AT_ONCE, draws + 1 - first)).map((at) => first + at);
    for (const sizes of sizesIn(study, sums, seed, numbers)) {
      const largest = sizes.reduce((most, size, set) => (sets[set].isCovered ? Math.max(most, size) : most), 0);
      own.forEach((size, set) => {
        if (sizes[set] >= TIE * size) reached[set]++;
        if (largest >= TIE * size) reachedByAny[set]++;
      });
    }
  }
  return sets.map(({ isCovered }, set) => ({
    p: reached[set] / (draws + 1),
    pFwe: isCovered ? Math.min(1, (comparisons * reachedByAny[set]) / (draws + 1)) : null,
  }));
}
