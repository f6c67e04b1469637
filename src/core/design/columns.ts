// From a table's column to the numbers that are regressed out.
import type { Problem } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import type { StudyDesign } from '../../contract/study/study';
import { cellsOf, fault, levelsOf } from '../cohort/tables/levels';
import { ambiguousNumber, parseNumber, ungrouped } from '../numeric/number-text';
import { splineColumns } from './spline';
import { strayAmounts, strayLevels } from './stray-values';

/** Whole numbers with more different values than this are taken to be amounts. */
const FEW_LEVELS = 8;

export interface Column {
  name: string;
  covariate: string;
  values: Float64Array;
}

/** Warns where one level looks like the first letter of another, as "M" does beside "male". */
function abbreviatedLevels(covariate: string, names: string[]): Problem[] {
  return names.flatMap((short): Problem[] => {
    const long = /^\p{L}$/u.test(short) && names.find((name) => new RegExp(`^${short}\\p{L}{2,}$`, 'iu').test(name));
    if (!long) return [];
    const cause = `In "${covariate}", "${short}" and "${long}" are treated as different levels.`;
    return [{ severity: 'warning', cause, remedy: 'If they mean the same, write them in one way.' }];
  });
}

export function columnsOf(design: StudyDesign, covariate: string, problems: Problem[]): Column[] {
  const given = cellsOf(design, covariate);
  const cells = ungrouped(given);
  const numbers = cells.map(parseNumber);
  const { names, codes } = levelsOf(cells);
  if (names.length === 1 || numbers.every((number) => number === numbers[0])) {
    throw fault(design, `The covariate "${covariate}" is constant: every subject has ${cells[0]}.`, 'Leave it out.');
  }
  if (!design.categorical.includes(covariate) && numbers.some((number) => !Number.isNaN(number))) {
    const text = numbers.findIndex(Number.isNaN);
    if (text >= 0) {
      const cause = `"${covariate}" holds numbers, but subject ${design.subjects[text].id} has "${cells[text]}".`;
      throw fault(design, cause, 'Correct the cell, or mark the covariate as categorical.');
    }
    const doubtful = cells === given ? ambiguousNumber(cells) : undefined;
    if (doubtful !== undefined) {
      const cause = `In "${covariate}", ${doubtful} could be a decimal or a number of thousands.`;
      throw fault(
        design,
        cause,
        'Write the column without thousands separators, with more or fewer than three decimals.',
      );
    }
    if (names.length > 2 && names.length <= FEW_LEVELS && numbers.every(Number.isInteger)) {
      const cause = `"${covariate}" has only the values ${listed(names)}, and is treated as an amount.`;
      problems.push({
        severity: 'warning',
        cause,
        remedy: 'If they are codes, such as sites, mark it as categorical.',
      });
    }
    problems.push(...strayAmounts(design, covariate, numbers));
    return [{ name: covariate, covariate, values: Float64Array.from(numbers) }];
  }
  // Such as "34 y", "12%" or dates. With enough subjects, their values repeat as a category's do.
  const likeAmounts =
    !design.categorical.includes(covariate) &&
    names.length > FEW_LEVELS &&
    2 * names.filter((name) => /^[-+−<>~$€£(]?\s?\d/.test(name)).length > names.length;
  if (likeAmounts || 2 * names.length > cells.length + 1) {
    const cause = `"${covariate}" is read as a category, but has ${names.length} different values, such as "${names[0]}".`;
    throw fault(
      design,
      cause,
      `If it is an amount, write it as plain numbers without units.${likeAmounts ? ' If not, mark it as categorical.' : ''}`,
    );
  }
  problems.push({
    severity: 'note',
    cause: `"${covariate}" is treated as a category with the levels ${listed(names)}.`,
  });
  problems.push(...abbreviatedLevels(covariate, names), ...strayLevels(design, covariate, cells));
  const lone = names.filter((_, level) => codes.indexOf(level) === codes.lastIndexOf(level));
  if (lone.length > 0) {
    const anonymous = `In "${covariate}", a level has a single subject, who therefore adds nothing to the analysis`;
    const cause = `${anonymous}: ${listed(lone.map((name) => `"${name}"`))}.`;
    problems.push({ severity: 'warning', cause, anonymous: `${anonymous}.`, remedy: 'Check for a typing error.' });
  }
  return names.slice(1).map((name, level) => ({
    name: `${covariate}: ${name}`,
    covariate,
    values: Float64Array.from(codes, (code) => Number(code === level + 1)),
  }));
}

/** The columns that a curved adjustment adds to a covariate's own. */
export function curveOf(design: StudyDesign, covariate: string, [column, ...more]: Column[]): Column[] {
  const curve = column.name === covariate && more.length === 0 ? splineColumns([...column.values]) : null;
  if (curve) return curve.map((values, at) => ({ name: `${covariate}: curve ${at + 1}`, covariate, values }));
  const cause = `"${covariate}" cannot be adjusted for by a curve, which needs numbers with many different values.`;
  throw fault(design, cause, 'Adjust for it as a straight line, or as categories.');
}

/** The numbers of the column that the correlation may change with. */
export function amountsOf(design: StudyDesign, name: string, problems: Problem[]): Float64Array {
  const cells = cellsOf(design, name);
  const text = ungrouped(cells).map(parseNumber).findIndex(Number.isNaN);
  if (text >= 0) {
    const cause = `The correlation can change only with a column of numbers, and in "${name}" subject ${design.subjects[text].id} has "${cells[text]}".`;
    throw fault(design, cause, 'Correct the cell, or compare groups instead.');
  }
  return columnsOf({ ...design, categorical: [] }, name, problems)[0].values;
}
