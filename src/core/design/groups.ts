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

export interface Groups {
  /** Each subject's group, 0 or 1. */
  groupOf: Uint8Array;
  /** Each subject's stratum, within which the test shuffles the labels. */
  strata: Int32Array;
  /** How many families lie in both groups. */
  pairedFamilies: number;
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
  { kind, column, groups }: GroupDifference,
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
  if (split.length > 0 && kind === 'group-difference') {
    const cause = `Relatives, or scans of one person, lie in both groups of "${column}": ${listed(split.map(({ id }) => id))}. This method version shuffles whole families between the groups, so it cannot serve a paired design.`;
    throw fault(design, cause, 'Use the current method version.');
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
  const assigned: Groups = {
    groupOf: Uint8Array.from(codes),
    strata,
    pairedFamilies: [...units[0]].filter((unit) => units[1].has(unit)).length,
  };
  if (kind === 'adjusted-difference' || exchanges(assigned, families) >= GROUP_SIZES.exchanges) return assigned;
  const cause = `The groups of "${column}" hardly mix within "${design.group ?? ''}", so their labels cannot be shuffled there.`;
  throw fault(design, cause, 'Compare groups that were scanned at the same sites.');
}
