// How many subjects may lack a place that is still analysed.
import { SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import type { StudyDesign } from '../../contract/study/study';
import type { Adjustment } from '../design/covariates';
import { GROUP_SIZES, groupSizes } from '../design/groups';
import { groupsIn } from '../design/study-question';

/** By the user's least coverage alone. */
export function mostLacking({ subjects, minCoverage = 1 }: StudyDesign): number {
  return Math.floor(subjects.length * (1 - minCoverage) + 1e-9);
}

/** Whether a place that these subjects lack is analysed. Those who are left must also be enough for a study of their own. */
export function coverageRule(
  design: StudyDesign,
  { columnNames, question }: Adjustment,
): (lacking: number[]) => boolean {
  const columnCount = columnNames.length + (design.adjustGlobal ? 2 : 0);
  const most = Math.min(mostLacking(design), design.subjects.length - columnCount - SUBJECTS_BEYOND_COLUMNS);
  const groups = groupsIn(question);
  if (!groups) return (lacking) => lacking.length <= most;
  const sizes = groupSizes(groups);
  return (lacking) =>
    lacking.length <= most &&
    sizes.every(
      (size, group) =>
        size - lacking.filter((subject) => groups.groupOf[subject] === group).length >= GROUP_SIZES.least,
    );
}
