// The two groups whose correlations are compared. They are called arms here, since `group` is the column of sites.
import type { Problem } from '../../contract/problem';
import type { StudyDesign } from '../../contract/study';
import { listed } from '../../contract/wording';
import { cellsOf, fault, levelKey, levelsOf } from './levels';

/** Subjects, or families, in an arm: the fewest that the test can serve, that say much, and that can swap arms. */
const SIZES = { least: 6, small: 20, exchanges: 4 };
/** The share of the arms' contrast that other columns may explain before a warning. */
const NEARLY_SEPARATED = 0.6;

export interface Arms {
  /** Each subject's, 0 or 1. */
  of: Uint8Array;
  /** Each subject's stratum, within which the test shuffles the arms. */
  strata: Int32Array;
}

/** How many pairs of families can swap arms at once. A family lies in its first member's stratum. */
function exchanges({ of, strata }: Arms, families: Int32Array | null): number {
  const counts = new Map<number, number[]>();
  const seen = new Set<number>();
  of.forEach((arm, subject) => {
    if (seen.size === seen.add(families?.[subject] ?? subject).size) return;
    const own = counts.get(strata[subject]) ?? [0, 0];
    own[arm]++;
    counts.set(strata[subject], own);
  });
  return [...counts.values()].reduce((total, own) => total + Math.min(...own), 0);
}

/** Null unless the design compares groups. Its subjects must all be in one of the two. */
export function armsOf(design: StudyDesign, families: Int32Array | null, problems: Problem[]): Arms | null {
  if (!design.compareGroups) return null;
  const { column, levels } = design.compareGroups;
  const keys = levels.map(levelKey);
  const codes = cellsOf(design, column).map((cell) => keys.indexOf(levelKey(cell)));
  const others = design.subjects.filter((_, subject) => codes[subject] < 0).map(({ id }) => id);
  if (others.length > 0)
    throw fault(
      design,
      `"${column}" is neither ${levels.join(' nor ')} for ${listed(others)}.`,
      'Leave those subjects out.',
    );

  const units = levels.map(
    (_, arm) => new Set(codes.flatMap((code, subject) => (code === arm ? (families?.[subject] ?? subject) : []))),
  );
  const split = design.subjects.filter((_, subject) => units.every((arm) => arm.has(families?.[subject] ?? subject)));
  if (split.length > 0) {
    const cause = `Relatives, or scans of one person, lie in both groups of "${column}": ${listed(split.map(({ id }) => id))}. The test shuffles whole families between the groups, so it cannot serve a paired design.`;
    throw fault(design, cause, 'Keep the members of one group from each such family.');
  }
  units.forEach(({ size }, arm) => {
    const has = `The group "${levels[arm]}" has only ${size} ${families ? 'families' : 'subjects'}`;
    if (size < SIZES.least)
      throw fault(
        design,
        `${has}, where at least ${SIZES.least} are needed.`,
        'Add subjects, or compare other groups.',
      );
    if (size >= SIZES.small) return;
    const remedy = 'Do not read an empty result as the groups being alike.';
    problems.push({ severity: 'warning', cause: `${has}, so only a very large difference can be found.`, remedy });
  });
  const stratified = design.group !== null && design.group !== column;
  const strata = Int32Array.from(stratified ? levelsOf(cellsOf(design, design.group ?? '')).codes : codes.map(() => 0));
  const arms = { of: Uint8Array.from(codes), strata };
  if (exchanges(arms, families) >= SIZES.exchanges) return arms;
  const cause = `The groups of "${column}" hardly mix within "${design.group ?? ''}", so their labels cannot be shuffled there.`;
  throw fault(design, cause, 'Compare groups that were scanned at the same sites.');
}

/** `explained` is the share of the contrast between the arms that the other columns account for. */
export function separationProblems(design: StudyDesign, explained: number, columns: string[]): Problem[] {
  if (explained < NEARLY_SEPARATED) return [];
  const lead = `What is adjusted for (${listed(columns.map((name) => `"${name}"`))})`;
  const groups = `the groups of "${design.compareGroups?.column ?? ''}"`;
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
