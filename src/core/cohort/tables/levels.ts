// A design's column, read as categories.
import { InputError } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import type { StudyDesign } from '../../../contract/study/study';
import { isMissing } from './cells';

export function fault(design: StudyDesign, cause: string, remedy: string): InputError {
  return new InputError({ file: design.table ?? design.subjects.at(0)?.images[0].path, cause, remedy });
}

export function cellsOf(design: StudyDesign, column: string): string[] {
  const missing = design.subjects.filter(({ values }) => isMissing(values[column])).map(({ id }) => id);
  if (missing.length === 0) return design.subjects.map(({ values }) => values[column]);
  const cause = `"${column}" is missing for ${counted(missing.length, 'subject')}: ${listed(missing)}.`;
  throw fault(design, cause, 'Fill in the values, or leave those subjects out.');
}

/** Equal for cells of one level: "F" and "f" are one, and so are 1, 01 and 1.0. */
export function levelKey(cell: string): string {
  return cell
    .normalize('NFC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^0*(\d+)([.,]0+)?$/, '$1');
}

/** Each subject's level, from 0. */
export function levelsOf(cells: string[]): { names: string[]; codes: number[] } {
  const names: string[] = [];
  const levels = new Map<string, number>();
  const codes = cells.map((cell) => {
    const key = levelKey(cell);
    const code = levels.get(key) ?? names.push(cell) - 1;
    levels.set(key, code);
    return code;
  });
  return { names, codes };
}
