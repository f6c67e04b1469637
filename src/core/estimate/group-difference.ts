// The second group's correlation minus the first's. A subject's score is their pull on the pooled Fisher z.
import { groupSizes, type Groups } from '../design/groups';
import { sum } from '../numeric/arrays';
import { floats, rowsOf, type Floats } from '../numeric/heap';
import { addScaled, combine } from '../numeric/kernels';
import { familyMembers, independentPrecision } from '../study/scales/families';
import type { Study } from '../study/study';
import { differenceJackknife, fisherDifference } from './difference';
import type { Estimator, Resampler } from './estimator';
import { groupCorrelationsWithout, groupMaps } from './group-correlations';
import { meanScores, toInfluenceFactors } from './influence';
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

function resampler(study: Study, groups: Groups, units: number[][]): Resampler {
  return {
    means: (members) => groupCorrelationsWithout(study, groups, members, [[], ...units]),
    jackknife(means, members) {
      const { intervals, ...jackknife } = differenceJackknife(means);
      const groupIntervals = means.map((own, group) =>
        jackknifeInterval(
          own[0],
          own.subarray(1).filter((_, unit) => groups.groupOf[units[unit][0]] === group),
        ),
      );
      const without = (one: number, other: number): number => {
        const [[first], [second]] = groupCorrelationsWithout(study, groups, members, [
          [...units[one], ...units[other]],
        ]);
        return second - first;
      };
      return { ...jackknife, intervals: { ...intervals, groupIntervals }, without };
    },
  };
}

export function groupDifferenceEstimator(study: Study, groups: Groups): Estimator {
  return {
    toScoreFactors: (first, second) => toInfluenceFactors(rowsOf(first), rowsOf(second)),
    isRelative: false,
    hasBroadErrors: true,
    toFisherZ: (total) => total,
    setScores: () => (members) => meanScores(study, members),
    fromScores: (rows) => meanDifference(study, groups, rows),
    precision: (familyCorrelation, lacking = []) => differencePrecision(study, groups, familyCorrelation, lacking),
    plainMaps: () => groupMaps(study, groups),
    onFisherScale: fisherDifference,
    resampler: (units) => resampler(study, groups, units),
  };
}
