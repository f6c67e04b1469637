// Intervals and influence, by the jackknife over subjects or whole families. Every voxel shares the same subjects,
// which the posterior does not know, so only this can say how sure a mean over voxels is.
import betainc from '@stdlib/math-base-special-betainc';
import type { Evidence, Influence, Interval, PlaceSet, SetEvidence } from '../../contract/findings';
import type { StudyDesign } from '../../contract/study';
import { prepareAdjustment } from '../cohort/covariates';
import { mean, sequence, variance } from '../numeric/arrays';
import { fisherZ } from '../numeric/special';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { membersByLabel } from './clusters';
import { groupCorrelationsWithout } from './group-correlations';
import { correlationsWithout, omissionOf, type Omission } from './leave-out';
import { keyOf } from './set-key';

const MISS_RATE = 0.05;

/** Student's two-sided critical value, by bisection on df / (df + t²). */
function criticalT(degreesOfFreedom: number): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (betainc(middle, degreesOfFreedom / 2, 0.5) < MISS_RATE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degreesOfFreedom * (1 / low - 1));
}

const short = (value: number): number => Number(value.toPrecision(7));

/**
 * On Fisher's scale, about the jackknife's bias-corrected estimate: a sample correlation falls a little short, and
 * averaging voxels shrinks its error but not that bias. The interval always holds the plain estimate.
 */
function intervalOf(estimate: number, leftOut: Float64Array): Interval {
  const count = leftOut.length;
  const zs = leftOut.map(fisherZ);
  const average = mean(zs);
  const centre = count * fisherZ(estimate) - (count - 1) * average;
  const squares = zs.map((z) => (z - average) ** 2);
  // Satterthwaite's rule: where a few subjects make most of the variance, it is known less well than their count says.
  const matched = (2 * count * mean(squares) ** 2) / variance(squares);
  const critical = criticalT(matched < count - 1 ? matched : count - 1);
  const reach = (critical * (count - 1) * Math.sqrt(variance(zs))) / Math.sqrt(count);
  return {
    lower: short(Math.min(estimate, Math.tanh(centre - reach))),
    upper: short(Math.max(estimate, Math.tanh(centre + reach))),
  };
}

function differences([first, second]: Float64Array[]): Float64Array {
  return second.map((value, at) => value - first[at]);
}

/** Half a difference of correlations has the range of a correlation. */
function differenceInterval(estimate: number, leftOut: Float64Array): Interval {
  const { lower, upper } = intervalOf(
    estimate / 2,
    leftOut.map((value) => value / 2),
  );
  return { lower: 2 * lower, upper: 2 * upper };
}

function influenceOf(
  estimate: number,
  leftOut: Float64Array,
  units: number[][],
  without: (subjects: number[]) => number,
): Influence {
  const ranked = (score: (correlation: number) => number): Int32Array =>
    sequence(units.length).sort((one, other) => score(leftOut[other]) - score(leftOut[one]));
  const alone = (unit: number): Influence['furthest'] => ({ subjects: units[unit], correlation: short(leftOut[unit]) });
  const [first, second] = ranked((correlation) => Math.sign(estimate) * (estimate - correlation));
  const both = [...units[first], ...units[second]];
  return {
    furthest: alone(ranked((correlation) => Math.abs(correlation - estimate))[0]),
    weakest: [alone(first), { subjects: both, correlation: short(without(both)) }],
  };
}

export function gatherEvidence(study: Study, design: StudyDesign, sets: PlaceSet[]): Evidence {
  const { subjectCount, globalMeans } = study.summary;
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const everyone = sequence(subjectCount);
  const units = [...membersByLabel(study.families ?? everyone, everyone).values()].map((unit) => [...unit]);
  const { arms } = study;
  const omit = (subjects: number[]): Omission => omissionOf(subjects, residualiser, subjectCount);
  const omissions = arms ? [] : [[], ...units].map(omit);

  const evidenceFor = ({ kind, members }: PlaceSet): SetEvidence => {
    const groups = arms && groupCorrelationsWithout(study, arms, members, [[], ...units]);
    const correlations = groups ? differences(groups) : correlationsWithout(study, members, omissions);
    const [estimate, leftOut] = [correlations[0], correlations.subarray(1)];
    const intervals = groups
      ? {
          interval: differenceInterval(estimate, leftOut),
          groupIntervals: groups.map((own, arm) =>
            intervalOf(
              own[0],
              own.subarray(1).filter((_, unit) => arms.of[units[unit][0]] === arm),
            ),
          ),
        }
      : { interval: intervalOf(estimate, leftOut) };
    if (kind === 'parcel') return intervals;
    const without = (subjects: number[]): number =>
      arms
        ? differences(groupCorrelationsWithout(study, arms, members, [subjects]))[0]
        : correlationsWithout(study, members, [omit(subjects)])[0];
    return {
      ...intervals,
      influence: influenceOf(estimate, leftOut, units, without),
      points: subjectMeans(study, design, members).map(({ values }) => [short(values[0]), short(values[1])]),
    };
  };
  return Object.fromEntries(sets.map((set) => [keyOf(set), evidenceFor(set)]));
}
