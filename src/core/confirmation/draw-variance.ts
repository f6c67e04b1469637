// Centring makes the subjects' products slightly dependent, so a random draw sums them to less variance than the
// data's own row does. Left so, the tests would fire in 8% of studies, not 5%.
//
// With H the projection, Σ the subjects' correlation, M = HΣH and F a draw's weights on a diagonal, its variance is
// T(F) = tr FMFM. Write H = I − QQᵀ and V = ΣQ − Q(QᵀΣQ)/2. Then M = Σ − QVᵀ − VQᵀ, and since a family has one weight,
// T(F) = tr F²(Σ² − 4ΣQVᵀ) + tr S², with S = [V Q]ᵀ F [Q V]. That needs no matrix of subjects × subjects.
//
// A covariate image removes k more directions, others at each voxel. Taken as random among the m = (tr M)²/tr M² that
// are left, they leave r = m − k, and turn T(F) on average into (α + β)·T(F) + β·(tr FM)², with
// β = r·k / (m·(m − 1)·(m + 2)) and α = (r² − 2βm) / m².
import { innerProduct, removedColumns } from '../design/residualiser';
import { sum } from '../numeric/arrays';
import { matrix, type Matrix } from '../numeric/heap';
import { multiplyTransposed } from '../numeric/kernels';
import { familyMembers } from '../study/scales/families';
import type { Study } from '../study/study';

function sideBySide(columns: Float64Array[]): Matrix {
  const result = matrix(columns[0].length, columns.length);
  columns.forEach((values, column) =>
    values.forEach((value, row) => (result.values[row * result.stride + column] = value)),
  );
  return result;
}

/** What ties the subjects together at one scale, besides the covariates. */
export interface Dependence {
  /** The correlation that Σ gives to two relatives. */
  familyCorrelation: number;
  /** k, the number of directions that a third image removes. */
  patterns: number;
}

export interface DrawVariance {
  /** T(F), from a weight per family. */
  ofDraw: (weights: ArrayLike<number>) => number;
  /** T(F), from a weight per subject. The first term is then tr FΣFΣ − 4·tr FΣFQVᵀ. */
  ofSubjects: (weights: Float64Array) => number;
  /** T(F) where one family has the weight 1, and the others 0. */
  ofEach: number[];
}

/** Gives T for a study at one scale. Its work space is on the kernels' heap. */
export function drawVariance(
  study: Pick<Study, 'projection' | 'families' | 'summary'>,
  { familyCorrelation, patterns }: Dependence,
): DrawVariance {
  const families = familyMembers(study);
  const timesSigma = (column: Float64Array): Float64Array => {
    const result = column.map((value) => (1 - familyCorrelation) * value);
    for (const members of families) {
      const total = sum(members.map((subject) => column[subject]));
      for (const subject of members) result[subject] += familyCorrelation * total;
    }
    return result;
  };
  const q = removedColumns(study.projection);
  const sigmaQ = q.map(timesSigma);
  const v = sigmaQ.map((column) => {
    const result = column.slice();
    for (const other of q) {
      const half = innerProduct(other, column) / 2;
      for (let subject = 0; subject < result.length; subject++) result[subject] -= half * other[subject];
    }
    return result;
  });
  const ofFamily = families.map(
    (members) =>
      members.length * (1 + familyCorrelation ** 2 * (members.length - 1)) -
      4 * sum(v.flatMap((column, at) => members.map((subject) => column[subject] * sigmaQ[at][subject]))),
  );

  const [left, right] = [sideBySide([...v, ...q]), sideBySide([...q, ...v])];
  const { columns: size, stride } = right;
  const [flipped, s] = [matrix(right.rows, size), matrix(size, size)];
  /** tr S² */
  const traceOf = (weightOf: (subject: number, family: number) => number): number => {
    families.forEach((members, family) => {
      for (const subject of members)
        for (let at = subject * stride, end = at + size, weight = weightOf(subject, family); at < end; at++)
          flipped.values[at] = weight * right.values[at];
    });
    multiplyTransposed(s, left, flipped);
    let trace = 0;
    for (let row = 0; row < size; row++)
      for (let column = 0; column < size; column++)
        trace += s.values[row * stride + column] * s.values[column * stride + row];
    return trace;
  };
  const variance = (weights: ArrayLike<number>): number =>
    ofFamily.reduce(
      (total, own, family) => total + weights[family] ** 2 * own,
      traceOf((_, family) => weights[family]),
    );
  const ofSubjects = (weights: Float64Array): number => {
    const times = (column: Float64Array): Float64Array => column.map((value, subject) => value * weights[subject]);
    const together = sum(families.map((members) => sum(members.map((subject) => weights[subject])) ** 2));
    const own = (1 - familyCorrelation ** 2) * innerProduct(weights, weights) + familyCorrelation ** 2 * together;
    const crossed = sum(q.map((column, at) => innerProduct(times(v[at]), timesSigma(times(column)))));
    return own - 4 * crossed + traceOf((subject) => weights[subject]);
  };
  const entry = (one: number, other: number): number =>
    (one === other ? 1 : familyCorrelation) -
    sum(v.map((column, at) => column[one] * q[at][other] + column[other] * q[at][one]));
  const alone = families.map((members) =>
    sum(members.flatMap((one) => members.map((other) => entry(one, other) ** 2))),
  );
  if (patterns === 0) return { ofDraw: variance, ofSubjects, ofEach: alone };

  const diagonal = families.map((members) => sum(members.map((subject) => entry(subject, subject))));
  const ofOwn = q[0].map((_, subject) => entry(subject, subject));
  const m = sum(diagonal) ** 2 / variance(families.map(() => 1));
  const r = Math.max(1, m - patterns);
  const beta = (r * (m - r)) / (m * (m - 1) * (m + 2));
  const alpha = (r * r - 2 * beta * m) / (m * m);
  const withPatterns = (plain: number, trace: number): number => (alpha + beta) * plain + beta * trace ** 2;
  return {
    ofDraw: (weights) => withPatterns(variance(weights), sum(diagonal.map((own, family) => weights[family] * own))),
    ofSubjects: (weights) => withPatterns(ofSubjects(weights), innerProduct(weights, ofOwn)),
    ofEach: alone.map((own, family) => withPatterns(own, diagonal[family])),
  };
}
