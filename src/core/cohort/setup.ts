// Between the Data screen's set-up and a study design.
import type { Problem } from '../../contract/common/problem';
import { emptySetup, type DataSetup, type PairingRow } from '../../contract/project/project';
import type { Census } from '../../contract/study/census';
import {
  DEFAULT_COVARIATE_IMAGE_NAME,
  DEFAULT_MODALITY_NAMES,
  type StudyDesign,
  type Subject,
} from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { questionFields } from '../analysis/resolve';
import { censusNote, takeCensus } from './census';
import { matchCovariateImages } from './pairing/covariate-image';
import { visitProblems, withPeopleAsFamilies } from './repeated-scans';
import { withoutOtherGroups } from './tables/compared-levels';
import { isPaired, usedColumns, type JoinedRow } from './tables/join';
import { setupProblems } from './tables/join-checks';
import { requireIdColumn } from './tables/subjects-table';
import { namedIdColumn } from './tables/table';

export { isPaired, joinTable, rowsLackingValues, usedColumns, type JoinedRow } from './tables/join';

export function setupFromRows(table: Table, rows: PairingRow[]): DataSetup {
  const setup = emptySetup();
  setup.modalities.forEach((modality, index) => {
    modality.images = rows.flatMap(({ id, images }) => {
      const image = images[index];
      return image ? { ...image, id } : [];
    });
  });
  return { ...setup, rows, subjectsTable: table.file, table: { path: table.file, idColumn: requireIdColumn(table) } };
}

export function setupFromTable(table: Table, subjects: Subject[]): DataSetup {
  return setupFromRows(
    table,
    subjects.map(({ id, images }) => ({ id, images, matchedBy: 'table', included: true })),
  );
}

/** A column named like an ID, else the first. A column is never chosen for matching well: row numbers would. */
export function likelyIdColumn({ columns }: Table): string {
  return namedIdColumn(columns) ?? columns[0];
}

/** With `joinedTable`, the problems include what was noticed in it. A design holds no more about a subject than is needed. */
export function designFromSetup(
  given: DataSetup,
  joined: JoinedRow[],
  joinedTable: Table | null = null,
  third = matchCovariateImages(given),
): { design: StudyDesign; problems: Problem[]; census: Census; tableSha256?: string } {
  const setup = withoutOtherGroups(given, joined);
  const { rows, modalities, mask, covariates, categorical, group, table } = setup;
  const columns = usedColumns(setup);
  const subjects = rows.flatMap(({ id, included, images: [first, second] }, index): Subject[] => {
    const values = Object.fromEntries(columns.map((name) => [name, joined[index].values[name] ?? '']));
    const covariateImage = third?.images[index];
    return included && first && second
      ? [{ id, images: [first, second], ...(covariateImage && { covariateImage }), values }]
      : [];
  });
  const curved = setup.curved?.filter((name) => covariates.includes(name) && !categorical.includes(name)) ?? [];
  const nameOf = (index: number): string => modalities[index].name.trim() || DEFAULT_MODALITY_NAMES[index];
  const asGiven: StudyDesign = {
    subjects,
    modalityNames: [nameOf(0), nameOf(1)],
    ...(third && { covariateImageName: third.modality.name.trim() || DEFAULT_COVARIATE_IMAGE_NAME }),
    mask,
    table: table?.path ?? null,
    covariates,
    categorical: categorical.filter((name) => covariates.includes(name)),
    group,
    ...(setup.family !== undefined && { family: setup.family }),
    ...questionFields(setup),
    ...(curved.length > 0 && { curved }),
    ...(setup.regionsOfInterest?.length && { regionsOfInterest: setup.regionsOfInterest }),
    ...(setup.adjustGlobal && { adjustGlobal: true }),
    ...(setup.surfaces && { surfaces: setup.surfaces }),
    ...(setup.resample && { resample: true }),
    ...(setup.flipAnalyze && { flipAnalyze: true }),
    ...(setup.zeros && { zeros: setup.zeros }),
    ...(setup.minCoverage && { minCoverage: setup.minCoverage }),
  };
  const cells = joined.filter((_, index) => rows[index].included && isPaired(rows[index])).map(({ values }) => values);
  const { design, problems } = withPeopleAsFamilies(asGiven, cells);
  const census = takeCensus(setup, joined, joinedTable, third);
  return {
    design,
    problems: [
      censusNote(census),
      ...setupProblems(setup, joined, joinedTable),
      ...(third?.problems ?? []),
      ...problems,
      ...visitProblems(design, cells),
    ],
    census,
    tableSha256: joinedTable?.sha256,
  };
}
