// Between the Data screen's set-up and a study design.
import type { Problem } from '../../contract/problem';
import { emptySetup, type DataSetup, type PairingRow } from '../../contract/project';
import { DEFAULT_MODALITY_NAMES, type StudyDesign, type Subject } from '../../contract/study';
import { counted, listed } from '../../contract/wording';
import { isMissing } from './cells';
import { matchIds } from './subject-ids';
import { findColumn, requireColumn, rowValues, type Table } from './table';

export interface JoinedRow {
  /** The subject's cells; empty if the table has no row for the ID, or several. */
  values: Partial<Record<string, string>>;
  /** The table's ID, where it matched only without leading zeros. */
  matchedAs: string | null;
}

export function isPaired(row: PairingRow): boolean {
  return row.images.every(Boolean);
}

export function usedColumns({ covariates, group }: Pick<DataSetup, 'covariates' | 'group'>): string[] {
  return [...new Set([...covariates, ...(group === null ? [] : [group])])];
}

export function setupFromTable(table: Table, subjects: Subject[]): DataSetup {
  const setup = emptySetup();
  setup.modalities.forEach(
    (modality, index) => (modality.images = subjects.map(({ id, images }) => ({ ...images[index], id }))),
  );
  setup.rows = subjects.map(({ id, images }) => ({ id, images, matchedBy: 'table', included: true }));
  setup.table = { path: table.file, idColumn: requireColumn(table, 'id') };
  return setup;
}

export function joinTable({ rows, table: source }: DataSetup, table: Table | null): JoinedRow[] {
  const column = table && source ? table.columns.indexOf(source.idColumn) : -1;
  const ids = table && column >= 0 ? table.rows.map(({ cells }) => cells[column]) : [];
  return matchIds(
    rows.map((row) => (isPaired(row) ? row.id : null)),
    ids,
  ).map((match) => ({
    values: table && match ? rowValues(table, table.rows[match.index].cells) : {},
    matchedAs: match && !match.exact ? ids[match.index] : null,
  }));
}

/** A column named like an ID, else the first. A column is never chosen for matching well: row numbers would. */
export function likelyIdColumn({ columns }: Table): string {
  const names = [
    'participant_id',
    'subject_id',
    'subject',
    'sub_id',
    'subj',
    'sub',
    'participant',
    'ptid',
    'eid',
    'id',
  ];
  return names.map((name) => findColumn(columns, name)).find((column) => column !== undefined) ?? columns[0];
}

/** The included rows that lack a value the analysis needs. */
export function rowsLackingValues(setup: DataSetup, joined: JoinedRow[]): PairingRow[] {
  const columns = usedColumns(setup);
  return setup.rows.filter(
    (row, index) => row.included && isPaired(row) && columns.some((name) => isMissing(joined[index].values[name])),
  );
}

function setupProblems(setup: DataSetup, joined: JoinedRow[]): Problem[] {
  const about = (
    severity: Problem['severity'],
    test: (row: PairingRow, index: number) => boolean,
    say: (count: number) => string,
  ): Problem[] => {
    const ids = setup.rows.filter(test).map(({ id }) => id);
    return ids.length > 0
      ? [{ severity, cause: `${say(ids.length)}: ${listed(ids)}.`, anonymous: `${say(ids.length)}.` }]
      : [];
  };
  const byOrder: Problem = { severity: 'note', cause: 'Subjects are paired by their order in the two 4D files.' };
  const joinedLoosely = (index: number): boolean => usedColumns(setup).length > 0 && joined[index].matchedAs !== null;
  return [
    ...(setup.rows.some(({ matchedBy }) => matchedBy === 'order') ? [byOrder] : []),
    ...about(
      'warning',
      (row) => !isPaired(row),
      (count) => `${counted(count, 'image')} without a partner ${count > 1 ? 'are' : 'is'} not analysed`,
    ),
    ...about(
      'note',
      (row) => isPaired(row) && !row.included,
      (count) => `${counted(count, 'subject')} left out`,
    ),
    ...about(
      'note',
      (row, index) => row.matchedBy === 'similar-id' || joinedLoosely(index),
      () => 'IDs matched without their leading zeros',
    ),
  ];
}

export function designFromSetup(setup: DataSetup, joined: JoinedRow[]): { design: StudyDesign; problems: Problem[] } {
  const { rows, modalities, mask, covariates, categorical, group, table } = setup;
  const columns = usedColumns(setup);
  const subjects = rows.flatMap(({ id, included, images: [first, second] }, index): Subject[] => {
    const values = Object.fromEntries(columns.map((name) => [name, joined[index].values[name] ?? '']));
    return included && first && second ? [{ id, images: [first, second], values }] : [];
  });
  const nameOf = (index: number): string => modalities[index].name.trim() || DEFAULT_MODALITY_NAMES[index];
  const design: StudyDesign = {
    subjects,
    modalityNames: [nameOf(0), nameOf(1)],
    mask,
    table: table?.path ?? null,
    covariates,
    categorical: categorical.filter((name) => covariates.includes(name)),
    group,
  };
  return { design, problems: setupProblems(setup, joined) };
}
