// A set's mean sample correlation with subjects left out, exactly as if the covariates had been fitted without them.
import { toSubjects, type Residualiser } from '../design/residualiser';
import { floats, withHeap } from '../numeric/heap';
import { laneStarts, STRIP_SLOTS, stripsOf } from '../study/image-stack';
import type { Study } from '../study/study';
import { PANEL_SLOTS } from '../study/working-copy/layout';

/** Below this share of its size, what is left of a vector or of a sum of squares is rounding. */
export const NOTHING_LEFT = 1e-6;

/**
 * Leaving subjects out is fitting an indicator for each. That takes from a voxel's sums of products those of the
 * residuals' coordinates along the indicators, made orthonormal within the residual space. Each of `directions`
 * gives one such coordinate, as weights on the residuals of `subjects`.
 */
export interface Omission {
  subjects: number[];
  directions: Float64Array[];
}

export function omissionOf(subjects: number[], residualiser: Residualiser, subjectCount: number): Omission {
  const projection = subjects.map((subject) => {
    const indicator = new Float64Array(subjectCount);
    indicator[subject] = 1;
    residualiser.toRows(indicator);
    const residuals = residualiser.toSubjects(indicator);
    return subjects.map((other) => residuals[other]);
  });
  const weigh = (weights: Float64Array, values: ArrayLike<number>): number =>
    weights.reduce((total, weight, at) => total + weight * values[at], 0);
  const directions: Float64Array[] = [];
  projection.forEach((column, index) => {
    const direction = new Float64Array(subjects.length);
    direction[index] = 1;
    let square = column[index];
    for (const earlier of directions) {
      const along = weigh(earlier, column);
      square -= along * along;
      earlier.forEach((weight, at) => (direction[at] -= along * weight));
    }
    // A subject whom the covariates fit exactly takes nothing away.
    if (square > NOTHING_LEFT) directions.push(direction.map((weight) => weight / Math.sqrt(square)));
  });
  return { subjects, directions };
}

/** For each omission of one subject with one direction, as most are: that subject and weight. Otherwise −1. */
interface Lone {
  subjects: Int32Array;
  weights: Float64Array;
}

function loneOf(omissions: Omission[]): Lone {
  const isLone = ({ subjects, directions }: Omission): boolean => subjects.length === 1 && directions.length === 1;
  return {
    subjects: new Int32Array(omissions.map((omission) => (isLone(omission) ? omission.subjects[0] : -1))),
    weights: new Float64Array(omissions.map((omission) => (isLone(omission) ? omission.directions[0][0] : 0))),
  };
}

/** Adds one voxel's correlation under each omission to `totals`. */
function addCorrelations(
  totals: Float64Array,
  x: Float64Array,
  y: Float64Array,
  omissions: Omission[],
  lone: Lone,
): void {
  let allXx = 0;
  let allYy = 0;
  let allXy = 0;
  for (let subject = 0; subject < x.length; subject++) {
    allXx += x[subject] * x[subject];
    allYy += y[subject] * y[subject];
    allXy += x[subject] * y[subject];
  }
  for (let index = 0; index < omissions.length; index++) {
    let xx = allXx;
    let yy = allYy;
    let xy = allXy;
    const subject = lone.subjects[index];
    for (let along = 0, count = subject < 0 ? omissions[index].directions.length : 1; along < count; along++) {
      let first = 0;
      let second = 0;
      if (subject < 0) {
        const { subjects, directions } = omissions[index];
        for (let at = 0; at < subjects.length; at++) {
          first += directions[along][at] * x[subjects[at]];
          second += directions[along][at] * y[subjects[at]];
        }
      } else {
        first = lone.weights[index] * x[subject];
        second = lone.weights[index] * y[subject];
      }
      xx -= first * first;
      yy -= second * second;
      xy -= first * second;
    }
    if (xx > NOTHING_LEFT * allXx && yy > NOTHING_LEFT * allYy) totals[index] += xy / Math.sqrt(xx * yy);
  }
}

/** Visits each member's residuals, one per subject in either modality. The arrays are used again. */
export function forResiduals(
  { images, projection, summary: { subjectCount } }: Study,
  members: Int32Array,
  visit: (x: Float64Array, y: Float64Array, member: number) => void,
): void {
  const { rowCount } = images[0];
  withHeap(() => {
    const panels = images.map(() => floats(STRIP_SLOTS * rowCount));
    const rows = images.map(() => new Float64Array(rowCount));
    const residualsAt = (modality: number, start: number): Float64Array => {
      const values = rows[modality];
      const source = panels[modality];
      for (let row = 0; row < rowCount; row++) values[row] = source[start + row * PANEL_SLOTS];
      return rowCount === subjectCount ? values : toSubjects(projection, values);
    };
    for (const strip of stripsOf(images[0], members)) {
      images.forEach((stack, modality) => strip.read(stack, panels[modality]));
      laneStarts(strip.lanes, rowCount).forEach((start, lane) =>
        visit(residualsAt(0, start), residualsAt(1, start), strip.columns[lane]),
      );
    }
  });
}

/** For each omission, the mean over the members of their sample correlations. A voxel left constant counts as 0. */
export function correlationsWithout(study: Study, members: Int32Array, omissions: Omission[]): Float64Array {
  const totals = new Float64Array(omissions.length);
  const lone = loneOf(omissions);
  forResiduals(study, members, (x, y) => addCorrelations(totals, x, y, omissions, lone));
  return totals.map((total) => total / members.length);
}
