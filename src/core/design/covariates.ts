import { InputError, type Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { LIMITS, SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { questionOf } from '../analysis/resolve';
import { ambiguousNumber, parseNumber, ungrouped } from '../cohort/tables/cells';
import { cellsOf, fault, levelsOf } from '../cohort/tables/levels';
import { variance, type Numbers } from '../numeric/arrays';
import { describeFamilies, familiesOf } from './families';
import { assignGroups, groupSizes, separationProblems, type Groups } from './groups';
import { innerProduct, Residualiser } from './residualiser';
import { strayAmounts, strayLevels } from './stray-values';

const FEW_SUBJECTS = 20;
/** Whole numbers with more different values than this are taken to be amounts. */
const FEW_LEVELS = 8;

/** The question, with what it needs to know of each subject. */
export type StudyQuestion = { kind: 'correlation' } | Groups;

/** Each subject's value of what the question sets the correlation against. Null if it has no such column. */
export function testedColumn(question: StudyQuestion): Numbers | null {
  return question.kind === 'group-difference' ? question.groupOf : null;
}

export interface Adjustment {
  columnNames: string[];
  residualiser: Residualiser;
  /** The permutation group of each analysed row, if the design names a grouping column. */
  rowGroups: Int32Array | null;
  families: Int32Array | null;
  question: StudyQuestion;
  globalMeans: StudySummary['globalMeans'];
  problems: Problem[];
}

interface Column {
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

function explainedShare(column: Uint8Array, residualiser: Residualiser): number {
  const values = Float64Array.from(column);
  residualiser.toRows(values);
  const rows = values.subarray(0, residualiser.rowSubjects.length);
  return 1 - innerProduct(rows, rows) / (variance(column) * (column.length - 1));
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

function requireCovariateImages({ subjects, covariateImageName }: StudyDesign): void {
  const ids = subjects.filter(({ covariateImage }) => !covariateImage).map(({ id }) => id);
  if (covariateImageName === undefined || ids.length === 0) return;
  throw new InputError({
    cause: `No third image is paired with ${counted(ids.length, 'subject')}: ${listed(ids)}.`,
    remedy: 'Give each of them one, or leave them out.',
  });
}

/** The design's column of sites and its covariates, without the question's own columns, which are always removed. */
export function adjustedColumns(design: StudyDesign): { site: string | null; covariates: string[] } {
  const { columns } = questionOf(design);
  const site = design.group === null || columns.includes(design.group) ? null : design.group;
  return { site, covariates: design.covariates.filter((name) => name !== site && !columns.includes(name)) };
}

/** The sizes that a study's summary records. */
export function cohortSizes({ question, families }: Adjustment): Pick<StudySummary, 'armSizes' | 'familyCount'> {
  return {
    ...(question.kind === 'group-difference' && { armSizes: groupSizes(question) }),
    ...(families && { familyCount: new Set(families).size }),
  };
}

/**
 * Checks the covariates and the number of subjects, which needs no image. Permutation groups are always
 * adjusted for: left in, their differences would leak through the covariates and confirm false clusters.
 * A design that adjusts for global means is complete only with those, from the study's summary.
 */
export function prepareAdjustment(design: StudyDesign, globalMeans?: StudySummary['globalMeans']): Adjustment {
  const { subjects } = design;
  const asked = questionOf(design);
  const { site: group, covariates } = adjustedColumns(design);
  const problems: Problem[] = [];
  if (subjects.length > LIMITS.subjects)
    throw fault(design, `Too many subjects: the limit is ${counted(LIMITS.subjects, 'subject')}.`, 'Analyse a sample.');
  requireSubjects(design, 0);
  requireCovariateImages(design);
  const columns = covariates.flatMap((name) => columnsOf(design, name, problems));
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
  const families = familiesOf(design);
  for (const column of [group, design.family])
    if (typeof column === 'string') problems.push(...strayLevels(design, column, cellsOf(design, column)));
  let question: StudyQuestion = { kind: 'correlation' };
  if (asked.kind === 'group-difference') {
    question = assignGroups(design, asked, families, problems);
    const adjusted = [
      ...new Set(columns.map(({ covariate }) => covariate)),
      ...(group === null ? [] : [group]),
      ...columnNames.slice(columns.length),
    ];
    problems.push(...separationProblems(design, asked, explainedShare(question.groupOf, residualiser), adjusted));
    residualiser.add(Float64Array.from(question.groupOf));
    columnNames.push(`${asked.column}: ${asked.groups[1].level}`);
  }
  const rowGroups = groups && groupsOfRows(design, groups.codes, residualiser);
  if (group !== null && groups) {
    columnNames.push(...groups.names.slice(1).map((name) => `${group}: ${name}`));
    problems.push({ severity: 'note', cause: `The means of the groups in "${group}" are removed.` });
  }
  // It differs from voxel to voxel, so the residualiser cannot remove it, but it costs a degree of freedom like the rest.
  if (design.covariateImageName !== undefined) columnNames.push(`${design.covariateImageName} (image)`);
  if (families) problems.push(describeFamilies(design, new Set(families).size));
  requireSubjects(design, columnNames.length);
  if (subjects.length - columnNames.length < FEW_SUBJECTS) {
    const cause = `With ${subjects.length} subjects, only very strong correlations can be found.`;
    problems.push({ severity: 'warning', cause, remedy: 'Do not read an empty result as the absence of correlation.' });
  }
  return { columnNames, residualiser, rowGroups, families, question, globalMeans, problems };
}
