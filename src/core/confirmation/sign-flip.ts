// The sign-flip test. With no correlation each subject's products are about as likely to have either sign, however
// noisy that subject is in both modalities.
import { removedColumns, without } from '../design/residualiser';
import { contrastIn } from '../design/study-question';
import { clear, floats, matrix, rowsOf, type Matrix } from '../numeric/heap';
import { addProducts, multiply, multiplyEach } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { signedSummer } from '../numeric/signed-sums';
import { familyMembers } from '../study/scales/families';
import type { Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import { drawVariance, type Dependence } from './draw-variance';
import type { DrawNumbers, Draws, Randomisation } from './draws';
import { CLUSTER_FORMING_Z } from './excursions';

/** Keeps z finite where every subject has the same product. */
const LEAST_SPREAD = 0.001;

/** A sign for each family. Draw 0 is the data's own. */
export function flipSigns(seed: number, draw: number, familyCount: number): Int8Array {
  const random = new Random(seed, Purpose.flip, draw);
  return Int8Array.from({ length: familyCount }, () => (draw === 0 || random.uniform() < 0.5 ? 1 : -1));
}

/** Draws × families, on the kernels' heap. */
function flipMatrix(seed: number, draws: Int32Array, familyCount: number): Matrix {
  const flips = matrix(draws.length, familyCount);
  rowsOf(flips).forEach((row, at) => row.set(flipSigns(seed, draws[at], familyCount)));
  return flips;
}

/** Where the scores have weights w, the data feel a row of signs f as G·(f∘w), since G has been applied to the scores. */
function varianceOfSigns(study: Study, dependence: Dependence): (signs: ArrayLike<number>) => number {
  const { ofDraw, ofSubjects } = drawVariance(study, dependence);
  const contrast = contrastIn(study.question);
  if (!contrast) return ofDraw;
  const covariates = removedColumns(contrast.others);
  return (signs) =>
    ofSubjects(
      without(
        covariates,
        contrast.weights.map((weight, subject) => weight * signs[study.families?.[subject] ?? subject]),
      ),
    );
}

/** For each row of signs f: u = c·Σfp / √Σp², whose Student's statistic is z = u·√((n − 1)/(n − u²)). */
function signFlips(study: Study, dependence: Dependence, { seed, draws, byTables }: DrawNumbers): Draws {
  const n = familyMembers(study).length;
  const flips = flipMatrix(seed, draws, n);
  const variance = varianceOfSigns(study, dependence);
  const own = variance(flipSigns(seed, 0, n));
  const factors = rowsOf(flips).map((signs) => Math.sqrt(own / variance(signs)));
  const [sums, norms] = [matrix(draws.length, CHUNK_SLOTS), floats(CHUNK_SLOTS)];
  const rows = rowsOf(sums);
  const addUp = byTables ? signedSummer(flips) : (out: Matrix, values: Matrix) => multiply(out, flips, values);
  return {
    statistics(products) {
      clear(norms);
      for (const row of rowsOf(products)) addProducts(norms, row, row);
      for (let slot = 0; slot < CHUNK_SLOTS; slot++) norms[slot] = norms[slot] > 0 ? 1 / Math.sqrt(norms[slot]) : 0;
      addUp(sums, products);
      rows.forEach((row, draw) => multiplyEach(row, row, norms, factors[draw]));
      return rows;
    },
    limit: CLUSTER_FORMING_Z * Math.sqrt(n / (n - 1 + CLUSTER_FORMING_Z ** 2)),
    toZ: (u) => u * Math.sqrt((n - 1) / Math.max(LEAST_SPREAD, n - u * u)),
  };
}

export const SIGN_FLIP: Randomisation = {
  draws: signFlips,
  weights: (study, { seed, draws }) => flipMatrix(seed, draws, familyMembers(study).length),
};
