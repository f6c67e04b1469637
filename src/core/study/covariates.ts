import { LIMITS, SUBJECTS_BEYOND_COLUMNS } from '../../contract/limits';
import { InputError, type Problem } from '../../contract/problem';
import type { StudyDesign, StudySummary } from '../../contract/study';
import { counted, listed } from '../../contract/wording';
import { ambiguousNumber, isMissing, parseNumber, ungrouped } from '../cohort/cells';
import { Residualiser } from './residualiser';

const FEW_SUBJECTS = 20;
/** Whole numbers with more different values than this are taken to be amounts. */
const FEW_LEVELS = 8;

export interface Adjustment {
  columnNames: string[];
  residualiser: Residualiser;
  /** The permutation group of each analysed row, if the design names a grouping column. */
  rowGroups: Int32Array | null;
  families: Int32Array | null;
  globalMeans: StudySummary['globalMeans'];
  problems: Problem[];
}

interface Column {
  name: string;
  covariate: string;
  values: Float64Array;
}

function fault(design: StudyDesign, cause: string, remedy: string): InputError {
  return new InputError({ file: design.table ?? design.subjects.at(0)?.images[0].path, cause, remedy });
}

function cellsOf(design: StudyDesign, column: string): string[] {
  const missing = design.subjects.filter(({ values }) => isMissing(values[column])).map(({ id }) => id);
  if (missing.length === 0) return design.subjects.map(({ values }) => values[column]);
  const cause = `"${column}" is missing for ${counted(missing.length, 'subject')}: ${listed(missing)}.`;
  throw fault(design, cause, 'Fill in the values, or leave those subjects out.');
}

/** Each subject's level, from 0. "F" and "f" are one, and so are 1, 01 and 1.0. */
function levelsOf(cells: string[]): { names: string[]; codes: number[] } {
  const names: string[] = [];
  const levels = new Map<string, number>();
  const codes = cells.map((cell) => {
    const key = cell
      .normalize('NFC')
      .toLowerCase()
      .replace(/\s+/g, ' ')
      .replace(/^0*(\d+)([.,]0+)?$/, '$1');
    const code = levels.get(key) ?? names.push(cell) - 1;
    levels.set(key, code);
    return code;
  });
  return { names, codes };
}

/** Numbers such as -9999 and 999, far from the rest, which data sets use for "not measured". */
function missingCodes({ subjects }: StudyDesign, covariate: string, numbers: number[]): Problem[] {
  const isCode = (number: number): boolean => /^(-9+|9{2,})$/.test(String(number));
  const rest = numbers.filter((number) => !isCode(number)).sort((a, b) => a - b);
  const [least, most] = [rest[0], rest[rest.length - 1]];
  const far = (number: number): boolean => isCode(number) && (number < 2 * least - most || number > 2 * most - least);
  const ids = subjects.filter((_, subject) => far(numbers[subject])).map(({ id }) => id);
  if (ids.length === 0) return [];
  const lead = `"${covariate}" is ${numbers.find(far)}, which looks like a code for a missing value but is analysed as a number, for ${counted(ids.length, 'subject')}`;
  const remedy = 'If it is a code, replace it with NA.';
  return [{ severity: 'warning', cause: `${lead}: ${listed(ids)}.`, anonymous: `${lead}.`, remedy }];
}

/** "M" beside "male" */
function abbreviatedLevels(covariate: string, names: string[]): Problem[] {
  return names.flatMap((short): Problem[] => {
    const long = /^\p{L}$/u.test(short) && names.find((name) => new RegExp(`^${short}\\p{L}{2,}$`, 'iu').test(name));
    if (!long) return [];
    const cause = `In "${covariate}", "${short}" and "${long}" are treated as different levels.`;
    return [{ severity: 'warning', cause, remedy: 'If they mean the same, write them in one way.' }];
  });
}

function columnsOf(design: StudyDesign, covariate: string, problems: Problem[]): Column[] {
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
    problems.push(...missingCodes(design, covariate, numbers));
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
  problems.push(...abbreviatedLevels(covariate, names));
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

function requireSubjects(design: StudyDesign, columnCount: number): void {
  const needed = columnCount + SUBJECTS_BEYOND_COLUMNS;
  if (design.subjects.length >= needed) return;
  const beside = columnCount > 0 ? ` with ${counted(columnCount, 'covariate column')}` : '';
  const cause = `Too few subjects: ${design.subjects.length}, where at least ${needed} are needed${beside}.`;
  throw fault(design, cause, columnCount > 0 ? 'Add subjects or adjust for fewer covariates.' : 'Add subjects.');
}

function groupsOfRows(design: StudyDesign, codes: number[], residualiser: Residualiser): Int32Array {
  const groups = Int32Array.from(residualiser.rowSubjects, (subject) => codes[subject]);
  if (groups.length - new Set(groups).size >= 5) return groups;
  const cause = `Too few subjects share a value of "${design.group ?? ''}" to be permuted within its groups.`;
  throw fault(design, cause, 'Choose a column with large groups, such as site or scanner, or none.');
}

/** Each subject's family, from 0; null if the design names none. */
export function familiesOf(design: StudyDesign): Int32Array | null {
  if (design.family === undefined) return null;
  const { names, codes } = levelsOf(cellsOf(design, design.family));
  if (names.length >= SUBJECTS_BEYOND_COLUMNS) return Int32Array.from(codes);
  const cause = `"${design.family}" has ${counted(names.length, 'different value')}, where at least ${SUBJECTS_BEYOND_COLUMNS} families are needed.`;
  throw fault(design, cause, 'Choose the column that names each family or person. Sites and scanners are groups.');
}

function describeFamilies({ family = '', subjects }: StudyDesign, count: number): Problem {
  if (count === subjects.length) {
    const cause = `No two subjects share a value of "${family}", so none are treated as related.`;
    return { severity: 'warning', cause, remedy: 'Choose the column in which relatives have the same value.' };
  }
  const cause = `The ${subjects.length} subjects come from ${count} families ("${family}"), which the test takes as wholes.`;
  return { severity: 'note', cause };
}

/** Adds each modality's means over the mask as a column, unless they are no news. */
function addGlobalMeans(
  design: StudyDesign,
  means: number[][],
  adjustment: Pick<Adjustment, 'residualiser' | 'columnNames' | 'problems'>,
): void {
  means.forEach((values, modality) => {
    const name = `the global mean of ${design.modalityNames[modality]}`;
    if (adjustment.residualiser.add(Float64Array.from(values))) {
      adjustment.columnNames.push(name);
      return;
    }
    const cause = `There is no need to adjust for ${name}: it is the same for everyone, or follows from the covariates.`;
    adjustment.problems.push({ severity: 'note', cause });
  });
}

/**
 * Checks the covariates and the number of subjects, which needs no image. Permutation groups are always
 * adjusted for: left in, their differences would leak through the covariates and confirm false clusters.
 * A design that adjusts for global means is complete only with those, from the study's summary.
 */
export function prepareAdjustment(design: StudyDesign, globalMeans?: StudySummary['globalMeans']): Adjustment {
  const { subjects, group } = design;
  const problems: Problem[] = [];
  if (subjects.length > LIMITS.subjects)
    throw fault(design, `Too many subjects: the limit is ${counted(LIMITS.subjects, 'subject')}.`, 'Analyse a sample.');
  requireSubjects(design, 0);
  const columns = design.covariates
    .filter((name) => name !== group)
    .flatMap((name) => columnsOf(design, name, problems));
  requireSubjects(design, columns.length);
  const groups = group === null ? null : levelsOf(cellsOf(design, group));
  const residualiser = new Residualiser(subjects.length, groups?.codes);
  columns.forEach(({ covariate, values }, index) => {
    if (residualiser.add(values)) return;
    const earlier = new Set([
      ...(group === null ? [] : [group]),
      ...columns.slice(0, index).map((column) => column.covariate),
    ]);
    const cause = `The covariate "${covariate}" is collinear: it follows exactly from ${listed([...earlier].map((name) => `"${name}"`))}.`;
    throw fault(design, cause, 'Leave one of them out.');
  });

  const columnNames = columns.map(({ name }) => name);
  if (globalMeans) addGlobalMeans(design, globalMeans, { residualiser, columnNames, problems });
  const rowGroups = groups && groupsOfRows(design, groups.codes, residualiser);
  if (group !== null && groups) {
    columnNames.push(...groups.names.slice(1).map((name) => `${group}: ${name}`));
    problems.push({ severity: 'note', cause: `The means of the groups in "${group}" are removed.` });
  }
  const families = familiesOf(design);
  if (families) problems.push(describeFamilies(design, new Set(families).size));
  requireSubjects(design, columnNames.length);
  if (subjects.length - columnNames.length < FEW_SUBJECTS) {
    const cause = `With ${subjects.length} subjects, only very strong correlations can be found.`;
    problems.push({ severity: 'warning', cause, remedy: 'Do not read an empty result as the absence of correlation.' });
  }
  return { columnNames, residualiser, rowGroups, families, globalMeans, problems };
}
