// The question, with what it needs to know of each subject.
import type { Problem } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import type { StudyDesign } from '../../contract/study/study';
import { questionOf } from '../analysis/resolve';
import { fault } from '../cohort/tables/levels';
import { trendEnds } from '../question/trend';
import { amountsOf } from './columns';
import { contrastOf, explainedShare, type Contrast } from './contrast';
import { assignGroups, type Groups } from './groups';
import type { Residualiser } from './residualiser';

export type StudyQuestion =
  | { kind: 'correlation' }
  | { kind: 'relative' }
  | { kind: 'trend'; contrast: Contrast }
  | { kind: 'group-difference' | 'adjusted-difference'; contrast: Contrast; groups: Groups; comparisons: number };

/** The share of the tested column that other columns may explain before a warning. */
const NEARLY_SEPARATED = 0.6;

export function contrastIn(question: StudyQuestion): Contrast | null {
  return 'contrast' in question ? question.contrast : null;
}

export function groupsIn(question: StudyQuestion): Groups | null {
  return 'groups' in question ? question.groups : null;
}

interface AdjustedSoFar {
  residualiser: Residualiser;
  columnNames: string[];
  families: Int32Array | null;
  /** The names of what is adjusted for, for messages. */
  adjusted: string[];
  problems: Problem[];
}

/** `tested` names the column: the groups of "diagnosis". */
function separationProblems(design: StudyDesign, contrast: Contrast, tested: string, adjusted: string[]): Problem[] {
  const explained = explainedShare(contrast);
  if (explained < NEARLY_SEPARATED) return [];
  const lead = `What is adjusted for (${listed(adjusted.map((name) => `"${name}"`))})`;
  if (explained > 1 - 1e-6)
    throw fault(
      design,
      `${lead} fully determines ${tested}, so an effect could be due to either.`,
      'Adjust for less, or add subjects in whom the two do not go together.',
    );
  const remedy = design.earlierReading
    ? "Adjusting removes only an effect on the images' means, so a difference in correlation could still be due to it."
    : 'The test uses only the part that is left, so it has little power.';
  return [{ severity: 'warning', cause: `${lead} explains ${Math.round(100 * explained)}% of ${tested}.`, remedy }];
}

/** Adds the question's own column, if it has one, to those that are regressed out of the images. */
export function addQuestion(design: StudyDesign, so: AdjustedSoFar): StudyQuestion {
  const asked = questionOf(design);
  if (asked.kind === 'correlation' || asked.kind === 'relative') return { kind: asked.kind };
  const add = (values: Float64Array, ends: [number, number], name: string, tested: string): Contrast => {
    const contrast = contrastOf(values, ends, so.residualiser);
    so.problems.push(...separationProblems(design, contrast, tested, so.adjusted));
    so.residualiser.add(values);
    so.columnNames.push(name);
    return contrast;
  };
  const { column, comparisons } = asked;
  if (asked.kind === 'trend') {
    const values = amountsOf(design, column, so.problems);
    return { kind: asked.kind, contrast: add(values, trendEnds(values), column, `"${column}"`) };
  }
  const groups = assignGroups(design, asked, so.families, so.problems);
  const name = `${column}: ${asked.groups[1].level}`;
  const contrast = add(Float64Array.from(groups.groupOf), [0, 1], name, `who is in which group of "${column}"`);
  return { kind: asked.kind, contrast, groups, comparisons };
}
