// The plain estimate at a place from some of the subjects, as if the study had had only those.
import { contrastOf } from '../design/contrast';
import { innerProduct, removedColumns, Residualiser } from '../design/residualiser';
import { contrastIn } from '../design/study-question';
import { variance } from '../numeric/arrays';
import type { Study } from '../study/study';
import { correlationAt, weightsAt } from './conditional';
import { NOTHING_LEFT } from './leave-out';

/** The fewest subjects beyond the fitted columns, and the fewest at either end of a tested column. */
const LEAST_SUBJECTS = 5;

export interface Subset {
  subjects: number[];
  /** Null for the whole study, whose images have been adjusted already. */
  residualiser: Residualiser | null;
  /** For the one correlation, or for each of the two that are compared, the weight of each of these subjects. */
  weights: Float64Array[];
}

function hasBothEnds(values: Float64Array, [low, high]: number[]): boolean {
  const upper = values.filter((value) => value > (low + high) / 2).length;
  const reaches = values.some((value) => value <= low) && values.some((value) => value >= high);
  return reaches && Math.min(upper, values.length - upper) >= LEAST_SUBJECTS;
}

/** Null if these subjects are too few, or cannot answer the question. `sites` has every subject's, or is empty. */
export function subsetOf({ question, projection, summary }: Study, subjects: number[], sites: number[]): Subset | null {
  const take = (column: ArrayLike<number>): Float64Array => Float64Array.from(subjects, (subject) => column[subject]);
  const contrast = contrastIn(question);
  const residualiser = new Residualiser(subjects.length, sites.length > 0 ? [...take(sites)] : []);
  for (const column of removedColumns(contrast?.others ?? projection).map(take))
    if (variance(column) * subjects.length > NOTHING_LEFT ** 2) residualiser.add(column);
  let weights: Float64Array[] = [new Float64Array(subjects.length).fill(1 / subjects.length)];
  if (contrast) {
    const values = take(contrast.values);
    // Groups whose labels are shuffled have each their own correlation, whatever the covariates.
    const adjusted = question.kind === 'group-difference' ? new Residualiser(subjects.length) : residualiser;
    const own = contrastOf(values, contrast.ends, adjusted);
    if (!hasBothEnds(values, contrast.ends) || !residualiser.add(values)) return null;
    weights = contrast.ends.map((at) => weightsAt(own, at));
  }
  if (residualiser.rowSubjects.length < LEAST_SUBJECTS) return null;
  return { subjects, weights, residualiser: subjects.length < summary.subjectCount ? residualiser : null };
}

/** From the study's residuals at a place, the subset's own, with a mean square of 1. A missing value stays 0. */
export function residualsIn(
  { subjects, residualiser }: Subset,
  all: Float64Array,
  isPresent: Uint8Array,
): Float64Array {
  let values: Float64Array = new Float64Array(subjects.length);
  for (let at = 0; at < values.length; at++) values[at] = all[subjects[at]];
  if (residualiser) {
    residualiser.toRows(values);
    values = residualiser.toSubjects(values);
  }
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    values[at] *= isPresent[subjects[at]];
    count += isPresent[subjects[at]];
  }
  const squares = innerProduct(values, values);
  const factor = squares > NOTHING_LEFT ? Math.sqrt(count / squares) : 0;
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return values;
}

const VARIANCES = new Float64Array(2);

/** The correlation, or the second minus the first, of two modalities' `residualsIn`. */
export function estimateIn({ weights }: Subset, [x, y]: Float64Array[]): number {
  const [first, ...second] = weights.map((own) => correlationAt(VARIANCES, own, x, y));
  return second.length > 0 ? second[0] - first : first;
}
