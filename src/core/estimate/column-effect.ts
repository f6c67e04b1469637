// The change of the correlation with a column: a number, or two groups as 0 and 1. A subject's score is their pull on
// the pooled Fisher z times their value of the column, both with the covariates removed.
import type { CoursePoint } from '../../contract/run/findings';
import type { Contrast } from '../design/contrast';
import { removedColumns } from '../design/residualiser';
import { quantile, sum } from '../numeric/arrays';
import { clear, floats, rowsOf, withHeap } from '../numeric/heap';
import { addScaled, multiplyEach } from '../numeric/kernels';
import { fillMissing } from '../study/fill-missing';
import { subjectsLacking } from '../study/presence';
import { familyMembers } from '../study/scales/families';
import type { ToScoreFactors } from '../study/scales/passes';
import { precisionOf, type Study } from '../study/study';
import { conditionalMaps, conditionalMeans } from './conditional';
import { differenceJackknife, differenceMaps, fisherDifference, slopeOfScores } from './difference';
import type { Estimator } from './estimator';
import { meanScores, toInfluenceFactors } from './influence';
import { jackknifeInterval, short } from './interval';

/** A course has this many points, over the central 90% of the subjects. */
const COURSE = { points: 7, shares: [0.05, 0.95] };

function scoreFactors({ presence }: Study, { others, weights }: Contrast): ToScoreFactors {
  const covariates = removedColumns(others);
  return (first, second, { places }) => {
    const [scores, factors] = [rowsOf(first), rowsOf(second)];
    toInfluenceFactors(scores, factors);
    scores.forEach((row, subject) => multiplyEach(row, row, factors[subject]));
    if (presence) {
      const lacking = Array.from(places, (place, slot) => [slot, subjectsLacking(presence, place)] as const);
      fillMissing(
        first.values,
        first.stride,
        new Map(lacking.filter(([, subjects]) => subjects.length > 0)),
        covariates,
      );
    }
    withHeap(() => {
      const along = floats(first.stride);
      for (const column of covariates) {
        clear(along);
        scores.forEach((row, subject) => column[subject] !== 0 && addScaled(along, row, column[subject]));
        scores.forEach((row, subject) => column[subject] !== 0 && addScaled(row, along, -column[subject]));
      }
    });
    factors.forEach((row, subject) => row.fill(weights[subject]));
  };
}

/** Relatives' scores correlate by the square of what their images do. That helps where they differ in the column. */
function precision(study: Study, { weights, size, ends }: Contrast): Estimator['precision'] {
  const together = sum(familyMembers(study).map((members) => sum(members.map((subject) => weights[subject])) ** 2));
  const left = (precisionOf(study.summary) - 2) / weights.length;
  return (familyCorrelation, lacking = []) => {
    const variance = (1 - familyCorrelation ** 2) * size + familyCorrelation ** 2 * together;
    const present = size - sum(lacking.map((subject) => weights[subject] ** 2));
    return Math.max(1, (left * size * present) / Math.max(variance, size / 10) / (ends[1] - ends[0]) ** 2);
  };
}

function courseOf(study: Study, contrast: Contrast, units: number[][], members: Int32Array): CoursePoint[] {
  const inner = COURSE.shares.map((share) => quantile(contrast.values, share));
  const [from, to] = [Math.min(inner[0], contrast.ends[0]), Math.max(inner[1], contrast.ends[1])];
  const values = Array.from(
    { length: COURSE.points },
    (_, point) => from + (point * (to - from)) / (COURSE.points - 1),
  );
  return conditionalMeans(study, contrast, units, members, values).map((means, point) => ({
    at: short(values[point]),
    estimate: short(means[0]),
    ...jackknifeInterval(means[0], means.subarray(1)),
  }));
}

export function columnEffectEstimator(study: Study, contrast: Contrast, hasCourse: boolean): Estimator {
  const { weights, size, ends } = contrast;
  const span = ends[1] - ends[0];
  const sizes = familyMembers(study).map((members) => sum(members.map((subject) => weights[subject] ** 2)));
  return {
    toScoreFactors: scoreFactors(study, contrast),
    isRelative: false,
    hasBroadErrors: true,
    toFisherZ: (total) => (span * total) / size,
    setScores: () => (members) => meanScores(study, members),
    fromScores: (rows) => slopeOfScores(rows, sizes, span),
    precision: precision(study, contrast),
    plainMaps() {
      const [first, second] = conditionalMaps(study, contrast);
      return differenceMaps(first, second);
    },
    onFisherScale: fisherDifference,
    resampler: (units) => ({
      means: (members) => conditionalMeans(study, contrast, units, members, ends),
      jackknife: differenceJackknife,
      ...(hasCourse && { course: (members) => courseOf(study, contrast, units, members) }),
    }),
  };
}
