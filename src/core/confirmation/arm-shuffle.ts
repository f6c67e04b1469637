// The test of a difference between two groups: Welch's t of the subjects' pulls on the correlation, under shuffled labels.
import type { Arms } from '../cohort/arms';
import { sum } from '../numeric/arrays';
import { clear, matrix, rowsOf } from '../numeric/heap';
import { addScaled, multiply, multiplyEach, welch } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { gather } from '../space/volume';
import { shuffledWithin } from '../study/permutation';
import { familyMembers } from '../study/scales/families';
import type { Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import { drawVariance, type Dependence, type DrawVariance } from './draw-variance';
import type { DrawNumbers, Draws } from './draws';
import { CLUSTER_FORMING_Z } from './excursions';

/** Each family's arm in a draw. */
export function shuffledArms(study: Study, { of, strata }: Arms, seed: number, draw: number): Uint8Array {
  const heads = Int32Array.from(familyMembers(study), ([first]) => first);
  const own = gather(of, heads);
  return draw === 0 ? own : gather(own, shuffledWithin(gather(strata, heads), new Random(seed, Purpose.flip, draw)));
}

/**
 * The variance of the arms' difference, over what Welch's estimate of it is on average. Removing a small arm's mean
 * shrinks its products more than it steadies their sum, so the ratio is largest for the data's own labels.
 */
function inflation({ ofDraw, ofEach }: DrawVariance, arms: Uint8Array): number {
  const members = [0, 1].map((arm) => Array.from(arms, (own) => Number(own === arm)));
  const sizes = members.map((inArm) => sum(inArm));
  const errors = members.map((inArm, arm) => {
    const squares = sum(inArm.map((weight, family) => weight * ofEach[family]));
    return (squares - ofDraw(inArm) / sizes[arm]) / (sizes[arm] * (sizes[arm] - 1));
  });
  return ofDraw(Array.from(arms, (arm) => (2 * arm - 1) / sizes[arm])) / sum(errors);
}

export function armShuffles(study: Study, arms: Arms, dependence: Dependence, { seed, draws }: DrawNumbers): Draws {
  const own = shuffledArms(study, arms, seed, 0);
  const sizes: [number, number] = [sum(own), own.length - sum(own)];
  const labels = matrix(draws.length, own.length);
  const variance = drawVariance(study, dependence);
  const ownInflation = inflation(variance, own);
  const factors = rowsOf(labels).map((row, at) => {
    const shuffled = shuffledArms(study, arms, seed, draws[at]);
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
