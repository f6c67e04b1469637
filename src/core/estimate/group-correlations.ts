// Each group's own sample correlation, of the residuals from the one fit of the covariates to all subjects.
import type { GroupMaps } from '../../contract/run/maps';
import type { Groups } from '../design/groups';
import { sequence } from '../numeric/arrays';
import type { Study } from '../study/study';
import { differenceMaps } from './difference';
import { forResiduals, NOTHING_LEFT } from './leave-out';

/** Per group: the count, then the sums of x, y, x², y² and xy. */
const SUMS = 6;

function addSubject(sums: Float64Array, group: number, x: number, y: number, weight: number): void {
  const at = group * SUMS;
  sums[at] += weight;
  sums[at + 1] += weight * x;
  sums[at + 2] += weight * y;
  sums[at + 3] += weight * x * x;
  sums[at + 4] += weight * y * y;
  sums[at + 5] += weight * x * y;
}

function sumAll(sums: Float64Array, { groupOf }: Groups, x: Float64Array, y: Float64Array): void {
  sums.fill(0);
  for (let subject = 0; subject < groupOf.length; subject++)
    addSubject(sums, groupOf[subject], x[subject], y[subject], 1);
}

/** 0 where the group does not vary. The images have a variance of about 1. */
function correlationIn(sums: Float64Array, group: number): number {
  const at = group * SUMS;
  const count = sums[at];
  const xx = sums[at + 3] - sums[at + 1] ** 2 / count;
  const yy = sums[at + 4] - sums[at + 2] ** 2 / count;
  const xy = sums[at + 5] - (sums[at + 1] * sums[at + 2]) / count;
  return Math.min(xx, yy) > NOTHING_LEFT * count ? xy / Math.sqrt(xx * yy) : 0;
}

/** Each group's map, and as `sample_correlation` the second's minus the first's. */
export function groupMaps(study: Study, groups: Groups): GroupMaps & { sample_correlation: Float32Array } {
  const { mask } = study;
  const [first, second] = [0, 1].map(() => new Float32Array(mask.voxels.length));
  const sums = new Float64Array(2 * SUMS);
  forResiduals(study, sequence(first.length), (x, y, voxel) => {
    sumAll(sums, groups, x, y);
    first[voxel] = correlationIn(sums, 0);
    second[voxel] = correlationIn(sums, 1);
  });
  return differenceMaps(first, second);
}

/**
 * Per group and omission, the mean over the members of their correlations. The groups' means are fitted again
 * without the omitted subjects, and the covariates' slopes are kept.
 */
export function groupCorrelationsWithout(
  study: Study,
  groups: Groups,
  members: Int32Array,
  omissions: number[][],
): Float64Array[] {
  const totals = [0, 1].map(() => new Float64Array(omissions.length));
  const sums = new Float64Array(2 * SUMS);
  const whole = new Float64Array(2);
  forResiduals(study, members, (x, y) => {
    sumAll(sums, groups, x, y);
    for (let group = 0; group < 2; group++) whole[group] = correlationIn(sums, group);
    for (let index = 0; index < omissions.length; index++) {
      let touched = 0;
      for (const subject of omissions[index]) {
        addSubject(sums, groups.groupOf[subject], x[subject], y[subject], -1);
        touched |= 1 << groups.groupOf[subject];
      }
      for (let group = 0; group < 2; group++)
        totals[group][index] += touched & (1 << group) ? correlationIn(sums, group) : whole[group];
      for (const subject of omissions[index]) addSubject(sums, groups.groupOf[subject], x[subject], y[subject], 1);
    }
  });
  return totals.map((own) => own.map((total) => total / members.length));
}
