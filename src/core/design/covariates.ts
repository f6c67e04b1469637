import { InputError, type Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { LIMITS, SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { questionOf } from '../analysis/resolve';
import { cellsOf, fault, levelsOf } from '../cohort/tables/levels';
import { columnsOf, curveOf } from './columns';
import { describeFamilies, familiesOf } from './families';
import { groupSizes } from './groups';
import { Residualiser } from './residualiser';
import { strayLevels } from './stray-values';
import { addQuestion, groupsIn, type StudyQuestion } from './study-question';

const FEW_SUBJECTS = 20;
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

/** The sites' names and each subject's site, or nothing if the design names none. */
export function sitesOf(design: StudyDesign): { names: string[]; codes: number[] } {
  const { site } = adjustedColumns(design);
  return levelsOf(site === null ? [] : cellsOf(design, site));
}

/** The sizes that a study's summary records. */
export function cohortSizes({
  question,
  families,
}: Adjustment): Pick<StudySummary, 'armSizes' | 'pairedFamilies' | 'familyCount'> {
  const groups = groupsIn(question);
  return {
    ...(groups && { armSizes: groupSizes(groups) }),
    ...(groups?.pairedFamilies && { pairedFamilies: groups.pairedFamilies }),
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
  const { site: group, covariates } = adjustedColumns(design);
  const problems: Problem[] = [];
  if (subjects.length > LIMITS.subjects)
    throw fault(design, `Too many subjects: the limit is ${counted(LIMITS.subjects, 'subject')}.`, 'Analyse a sample.');
  requireSubjects(design, 0);
  requireCovariateImages(design);
  const columns = covariates.flatMap((name) => {
    const own = columnsOf(design, name, problems);
    return design.curved?.includes(name) ? [...own, ...curveOf(design, name, own)] : own;
  });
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
  const adjusted = [...new Set(covariates), ...(group === null ? [] : [group]), ...columnNames.slice(columns.length)];
  const question = addQuestion(design, { residualiser, columnNames, families, adjusted, problems });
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
