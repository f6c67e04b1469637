import type { Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import { SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import type { StudyDesign } from '../../contract/study/study';
import { cellsOf, fault, levelsOf } from '../cohort/tables/levels';

/** Each subject's family, from 0; null if the design names none. */
export function familiesOf(design: StudyDesign): Int32Array | null {
  if (design.family === undefined) return null;
  const { names, codes } = levelsOf(cellsOf(design, design.family));
  if (names.length >= SUBJECTS_BEYOND_COLUMNS) return Int32Array.from(codes);
  const cause = `"${design.family}" has ${counted(names.length, 'different value')}, where at least ${SUBJECTS_BEYOND_COLUMNS} families are needed.`;
  throw fault(design, cause, 'Choose the column that names each family or person. Sites and scanners are groups.');
}

export function describeFamilies({ family = '', subjects }: StudyDesign, count: number): Problem {
  if (count === subjects.length) {
    const cause = `No two subjects share a value of "${family}", so none are treated as related.`;
    return { severity: 'warning', cause, remedy: 'Choose the column in which relatives have the same value.' };
  }
  const cause = `The ${subjects.length} subjects come from ${count} families ("${family}"), which the test takes as wholes.`;
  return { severity: 'note', cause };
}
