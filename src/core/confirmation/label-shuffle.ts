// The test of a difference between two groups: Welch's t of the subjects' pulls on the correlation, under shuffled labels.
import { groupSizes, type Groups } from '../design/groups';
import { groupsIn } from '../design/study-question';
import { sum } from '../numeric/arrays';
import { clear, matrix, rowsOf, type Matrix } from '../numeric/heap';
import { addScaled, multiply, multiplyEach, welch } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { gather } from '../space/values';
import { shuffledWithin } from '../study/permutation';
import { familyMembers } from '../study/scales/families';
import type { Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import { drawVariance, type Dependence, type DrawVariance } from './draw-variance';
import type { DrawNumbers, Draws, Randomisation } from './draws';
import { CLUSTER_FORMING_Z } from './excursions';

function groupsOf({ question }: Study): Groups {
  const groups = groupsIn(question);
  if (!groups) throw new Error('Labels were to be shuffled in a study without groups.');
  return groups;
}

/** Each family's group in a draw. */
export function shuffledLabels(study: Study, seed: number, draw: number): Uint8Array {
  const { groupOf, strata } = groupsOf(study);
  const heads = Int32Array.from(familyMembers(study), ([first]) => first);
  const own = gather(groupOf, heads);
  return draw === 0 ? own : gather(own, shuffledWithin(gather(strata, heads), new Random(seed, Purpose.flip, draw)));
}

/**
 * The variance of the groups' difference, over what Welch's estimate of it is on average. Removing a small group's mean
 * shrinks its products more than it steadies their sum, so the ratio is largest for the data's own labels.
 */
function inflation({ ofDraw, ofEach }: DrawVariance, labels: Uint8Array): number {
  const members = [0, 1].map((group) => Array.from(labels, (own) => Number(own === group)));
  const sizes = members.map((inGroup) => sum(inGroup));
  const errors = members.map((inGroup, group) => {
    const squares = sum(inGroup.map((weight, family) => weight * ofEach[family]));
    return (squares - ofDraw(inGroup) / sizes[group]) / (sizes[group] * (sizes[group] - 1));
  });
  return ofDraw(Array.from(labels, (group) => (2 * group - 1) / sizes[group])) / sum(errors);
}

function labelShuffles(study: Study, dependence: Dependence, { seed, draws }: DrawNumbers): Draws {
  const own = shuffledLabels(study, seed, 0);
  const sizes: [number, number] = [sum(own), own.length - sum(own)];
  const labels = matrix(draws.length, own.length);
  const variance = drawVariance(study, dependence);
  const ownInflation = inflation(variance, own);
  const factors = rowsOf(labels).map((row, at) => {
    const shuffled = shuffledLabels(study, seed, draws[at]);
    row.set(shuffled);
    return Math.sqrt(ownInflation / inflation(variance, shuffled));
  });
  const [sums, squares, totals] = [draws.length, draws.length, 2].map((rows) => matrix(rows, CHUNK_SLOTS));
  const [sumRows, squareRows, [total, totalSquares]] = [sums, squares, totals].map(rowsOf);
  return {
    statistics(products) {
      clear(totals.values);
      for (const row of rowsOf(products)) addScaled(total, row, 1);
      multiply(sums, labels, products);
      multiplyEach(products.values, products.values, products.values);
      for (const row of rowsOf(products)) addScaled(totalSquares, row, 1);
      multiply(squares, labels, products);
      sumRows.forEach((row, draw) => welch(row, squareRows[draw], totals, sizes, factors[draw]));
      return sumRows;
    },
    limit: CLUSTER_FORMING_Z,
    toZ: (t) => t,
  };
}

/** Each draw's weights, which turn the scores into the difference between the groups' means. */
function contrastWeights(study: Study, { seed, draws }: DrawNumbers): Matrix {
  const sizes = groupSizes(groupsOf(study));
  const weights = matrix(draws.length, familyMembers(study).length);
  rowsOf(weights).forEach((row, at) =>
    row.set(Array.from(shuffledLabels(study, seed, draws[at]), (group) => (2 * group - 1) / sizes[group])),
  );
  return weights;
}

export const LABEL_SHUFFLE: Randomisation = {
  draws: labelShuffles,
  weights: contrastWeights,
};
