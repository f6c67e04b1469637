// The correlation at a value t of a column. The squares and the product of the two residuals are each regressed on the
// column and the covariates, and taken at t with the covariates at their means. For two groups without covariates, that
// is each group's own correlation.
import type { Contrast } from '../design/contrast';
import { removedColumns, without } from '../design/residualiser';
import { clamp, mean, sequence, sum } from '../numeric/arrays';
import type { Study } from '../study/study';
import type { SetMeans } from './estimator';
import { forResiduals } from './leave-out';

/** A straight line can take a variance below zero, or a correlation beyond 1, where a few subjects are extreme. */
const [LEAST_VARIANCE, LARGEST] = [0.02, 0.999];

/** The weight of each subject in the regression's value at t. */
export function weightsAt({ values, weights, size }: Contrast, at: number): Float64Array {
  const distance = at - mean(values);
  return weights.map((weight) => 1 / weights.length + (distance * weight) / size);
}

/** Also writes the two variances at t into `variances`. */
export function correlationAt(
  variances: Float64Array,
  weights: Float64Array,
  x: Float64Array,
  y: Float64Array,
): number {
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (let subject = 0; subject < weights.length; subject++) {
    const weighted = weights[subject] * x[subject];
    xx += weighted * x[subject];
    xy += weighted * y[subject];
    yy += weights[subject] * y[subject] * y[subject];
  }
  variances[0] = Math.max(LEAST_VARIANCE, xx);
  variances[1] = Math.max(LEAST_VARIANCE, yy);
  return clamp(xy / Math.sqrt(variances[0] * variances[1]), -LARGEST, LARGEST);
}

/** For each of the contrast's two ends. */
export function conditionalMaps(study: Study, contrast: Contrast): Float32Array[] {
  const weights = contrast.ends.map((at) => weightsAt(contrast, at));
  const maps = weights.map(() => new Float32Array(study.mask.voxels.length));
  const variances = new Float64Array(2);
  forResiduals(study, sequence(maps[0].length), (x, y, place) => {
    for (let end = 0; end < maps.length; end++) maps[end][place] = correlationAt(variances, weights[end], x, y);
  });
  return maps;
}

/**
 * For each value of the column, a set's mean correlation with everyone and without each unit. Leaving a subject out of a
 * regression moves its value by their weight times their residual, over 1 less their leverage. The correlation follows
 * from that to first order, so that one pass over the places serves all units.
 */
export function conditionalMeans(
  study: Study,
  contrast: Contrast,
  units: number[][],
  members: Int32Array,
  values: number[],
): SetMeans {
  const weights = values.map((at) => weightsAt(contrast, at));
  const pulls = weights.map(({ length }) => new Float64Array(length));
  const [totals, variances] = [new Float64Array(values.length), new Float64Array(2)];
  forResiduals(study, members, (x, y) => {
    for (let at = 0; at < values.length; at++) {
      const r = correlationAt(variances, weights[at], x, y);
      const [ofProduct, ofFirst, ofSecond] = [
        (variances[0] * variances[1]) ** -0.5,
        r / 2 / variances[0],
        r / 2 / variances[1],
      ];
      const pull = pulls[at];
      totals[at] += r;
      for (let subject = 0; subject < pull.length; subject++)
        pull[subject] += x[subject] * (ofProduct * y[subject] - ofFirst * x[subject]) - ofSecond * y[subject] ** 2;
    }
  });
  const columns = removedColumns(study.projection);
  const left = contrast.weights.map((_, subject) => 1 - sum(columns.map((column) => column[subject] ** 2)));
  return pulls.map((pull, at) => {
    without(columns, pull);
    const change = (subject: number): number =>
      left[subject] > 1e-6 ? (weights[at][subject] * pull[subject]) / left[subject] : 0;
    return Float64Array.from([[], ...units], (unit) =>
      clamp((totals[at] - sum(unit.map(change))) / members.length, -LARGEST, LARGEST),
    );
  });
}
