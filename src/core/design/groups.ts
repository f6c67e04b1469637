// Which of two compared groups each subject is in. A design's `group` is something else: its column of sites.
import type { Problem } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import type { StudyDesign } from '../../contract/study/study';
import { questionOf } from '../analysis/resolve';
import { cellsOf, fault, levelKey, levelsOf } from '../cohort/tables/levels';
import { sum } from '../numeric/arrays';
import type { GroupDifference } from '../question/group-difference';

/** Subjects, or families, in a group: the fewest that the test can serve, the fewest that need no warning, and the fewest that must be free to swap groups. */
export const GROUP_SIZES = { least: 6, small: 20, exchanges: 4 };
/** The share of the groups' contrast that other columns may explain before a warning. */
const NEARLY_SEPARATED = 0.6;

export interface Groups {
  kind: 'group-difference';
  /** Each subject's group, 0 or 1. */
  groupOf: Uint8Array;
  /** Each subject's stratum, within which the test shuffles the labels. */
  strata: Int32Array;
}

export function groupSizes({ groupOf }: Groups): [number, number] {
  return [groupOf.length - sum(groupOf), sum(groupOf)];
}

/** Each subject's group, or −1 if the subject is in none. Empty unless the question has groups. */
export function groupsOfSubjects(design: StudyDesign): number[] {
  const { columns, groups } = questionOf(design);
  const keys = groups.map(({ level }) => levelKey(level));
  return groups.length > 0 ? cellsOf(design, columns[0]).map((cell) => keys.indexOf(levelKey(cell))) : [];
}

/** How many pairs of families can swap groups at once. A family lies in its first member's stratum. */
function exchanges({ groupOf, strata }: Groups, families: Int32Array | null): number {
  const counts = new Map<number, number[]>();
  const seen = new Set<number>();
  groupOf.forEach((group, subject) => {
    if (seen.size === seen.add(families?.[subject] ?? subject).size) return;
    const own = counts.get(strata[subject]) ?? [0, 0];
    own[group]++;
    counts.set(strata[subject], own);
  });
  return [...counts.values()].reduce((total, own) => total + Math.min(...own), 0);
}

/** The design's subjects must all be in one of the two groups. */
export function assignGroups(
  design: StudyDesign,
  { column, groups }: GroupDifference,
  families: Int32Array | null,
  problems: Problem[],
): Groups {
  const levels = groups.map(({ level }) => level);
  const codes = groupsOfSubjects(design);
  const others = design.subjects.filter((_, subject) => codes[subject] < 0).map(({ id }) => id);
  if (others.length > 0)
    throw fault(
      design,
      `"${column}" is neither ${levels.join(' nor ')} for ${listed(others)}.`,
      'Leave those subjects out.',
    );

  const units = levels.map(
    (_, group) => new Set(codes.flatMap((code, subject) => (code === group ? (families?.[subject] ?? subject) : []))),
  );
  const split = design.subjects.filter((_, subject) =>
    units.every((group) => group.has(families?.[subject] ?? subject)),
  );
  if (split.length > 0) {
    const cause = `Relatives, or scans of one person, lie in both groups of "${column}": ${listed(split.map(({ id }) => id))}. The test shuffles whole families between the groups, so it cannot serve a paired design.`;
    throw fault(design, cause, 'Keep the members of one group from each such family.');
  }
  units.forEach(({ size }, group) => {
    const has = `The group "${levels[group]}" has only ${size} ${families ? 'families' : 'subjects'}`;
    if (size < GROUP_SIZES.least)
      throw fault(
        design,
        `${has}, where at least ${GROUP_SIZES.least} are needed.`,
        'Add subjects, or compare other groups.',
      );
    if (size >= GROUP_SIZES.small) return;
    const remedy = 'Do not read an empty result as the groups being alike.';
    problems.push({ severity: 'warning', cause: `${has}, so only a very large difference can be found.`, remedy });
  });
  const stratified = design.group !== null && design.group !== column;
  const strata = Int32Array.from(stratified ? levelsOf(cellsOf(design, design.group ?? '')).codes : codes.map(() => 0));
  const assigned: Groups = { kind: 'group-difference', groupOf: Uint8Array.from(codes), strata };
  if (exchanges(assigned, families) >= GROUP_SIZES.exchanges) return assigned;
  const cause = `The groups of "${column}" hardly mix within "${design.group ?? ''}", so their labels cannot be shuffled there.`;
  throw fault(design, cause, 'Compare groups that were scanned at the same sites.');
}

/** `explained` is the share of the contrast between the groups that the other columns account for. */
export function separationProblems(
  design: StudyDesign,
  { column }: GroupDifference,
  explained: number,
  columns: string[],
): Problem[] {
  if (explained < NEARLY_SEPARATED) return [];
  const lead = `What is adjusted for (${listed(columns.map((name) => `"${name}"`))})`;
  const groups = `the groups of "${column}"`;
  if (explained > 1 - 1e-6)
    throw fault(
      design,
      `${lead} fully separates ${groups}, so a difference could be due to either.`,
      'Compare groups that overlap in it.',
    );
  const cause = `${lead} nearly separates ${groups}: it explains ${Math.round(100 * explained)}% of who is in which.`;
  return [
    {
      severity: 'warning',
      cause,
      remedy:
        "Adjusting removes only an effect on the images' means, so a difference in correlation could still be due to it.",
    },
  ];
}
