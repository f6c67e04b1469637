// The second group's correlation minus the first's. A subject's score is their pull on the pooled Fisher z.
import type { Interval } from '../../contract/run/findings';
import { groupMapsIn } from '../../contract/run/maps';
import { groupSizes, type Groups } from '../design/groups';
import { sum } from '../numeric/arrays';
import { floats, type Floats } from '../numeric/heap';
import { addScaled, combine } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import { familyMembers, independentPrecision } from '../study/scales/families';
import type { Study } from '../study/study';
import type { Estimator, Jackknife } from './estimator';
import { groupCorrelationsWithout, groupMaps } from './group-correlations';
import { toInfluenceFactors } from './influence';
import { jackknifeInterval } from './interval';

/** The difference in Fisher's z is taken as that of the groups' mean scores. */
function meanDifference(study: Study, { groupOf }: Groups, rows: Floats[]): Float32Array {
  const families = familyMembers(study);
  const [first, second] = [0, 1].map((group) => {
    const own = families.flatMap((members, family) =>
      groupOf[members[0]] === group ? { row: rows[family], size: members.length } : [],
    );
    const subjects = sum(own.map(({ size }) => size));
    const means = floats(rows[0].length);
    for (const { row } of own) addScaled(means, row, 1 / subjects);
    const factor = 1 / (subjects * Math.sqrt(1 - 1 / own.length));
    for (const { row, size } of own) combine(row, row, factor, means, -factor * size);
    return means;
  });
  return second.map((mean, node) => Math.tanh(mean - first[node]));
}

/** 1 / (1/ν₁ + 1/ν₂). Each group loses 3 degrees of freedom, where the whole study lost 3 and the groups' column. */
function differencePrecision(study: Study, groups: Groups, familyCorrelation: number, lacking: number[]): number {
  const whole = independentPrecision(study, familyCorrelation);
  const { subjectCount } = study.summary;
  const sizes = groupSizes(groups);
  for (const subject of lacking) sizes[groups.groupOf[subject]]--;
  return 1 / sum(sizes.map((size) => 1 / Math.max(2, ((whole + 4) * size) / subjectCount - 3)));
}

function differences([first, second]: Float64Array[]): Float64Array {
  return second.map((value, at) => value - first[at]);
}

/** Half a difference of correlations has the range of a correlation. */
function differenceInterval(estimate: number, leftOut: Float64Array): Interval {
  const { lower, upper } = jackknifeInterval(
    estimate / 2,
    leftOut.map((value) => value / 2),
  );
  return { lower: 2 * lower, upper: 2 * upper };
}

function jackknife(study: Study, groups: Groups, units: number[][], members: Int32Array): Jackknife {
  const ofGroups = groupCorrelationsWithout(study, groups, members, [[], ...units]);
  const all = differences(ofGroups);
  const [estimate, leftOut] = [all[0], all.subarray(1)];
  const groupIntervals = ofGroups.map((own, group) =>
    jackknifeInterval(
      own[0],
      own.subarray(1).filter((_, unit) => groups.groupOf[units[unit][0]] === group),
    ),
  );
  return {
    estimate,
    leftOut,
    intervals: { interval: differenceInterval(estimate, leftOut), groupIntervals },
    without: (subjects) => differences(groupCorrelationsWithout(study, groups, members, [subjects]))[0],
  };
}

export function groupDifferenceEstimator(study: Study, groups: Groups): Estimator {
  return {
    toScoreFactors: toInfluenceFactors,
    fromScores: (rows) => meanDifference(study, groups, rows),
    precision: (familyCorrelation, lacking = []) => differencePrecision(study, groups, familyCorrelation, lacking),
    plainMaps: () => groupMaps(study, groups),
    onFisherScale(maps) {
      const [first, second] = groupMapsIn(maps);
      return second.map((value, place) => fisherZ(value) - fisherZ(first[place]));
    },
    jackknife: (units) => (members) => jackknife(study, groups, units, members),
  };
}
