// What a question that sets the correlation against a column needs to know of each subject.
import { mean } from '../numeric/arrays';
import { innerProduct, type Projection, type Residualiser } from './residualiser';

export interface Contrast {
  /** The column t. For two groups it is 0 or 1. */
  values: Float64Array;
  /** The effect is the correlation at the second of these values minus that at the first. */
  ends: [number, number];
  /** G, which removes the intercept and the covariates but not the column. */
  others: Projection;
  /** w = G·t, and the sum of its squares. */
  weights: Float64Array;
  size: number;
}

/** Call it before the column itself is added to the residualiser. */
export function contrastOf(values: Float64Array, ends: [number, number], residualiser: Residualiser): Contrast {
  const { subjectCount, rowSubjects, normals } = residualiser;
  const rows = values.slice();
  residualiser.toRows(rows);
  const weights = residualiser.toSubjects(rows);
  const others = { subjectCount, rowSubjects: [...rowSubjects], normals: [...normals] };
  return { values, ends, others, weights, size: innerProduct(weights, weights) };
}

/** The share of the column's variance that the covariates account for. */
export function explainedShare({ values, size }: Contrast): number {
  const centre = mean(values);
  return 1 - size / values.reduce((total, value) => total + (value - centre) ** 2, 0);
}
