// Tables with a row for each person and session, as BIDS, Clinica and REDCap write them.
import type { Table } from '../../../contract/study/table';
import { repeatedIds } from '../pairing/subject-ids';
import { isMissing } from './cells';
import { columnCells, findColumn, namedIdColumn, SCAN_COLUMN } from './table';

const SESSION_NAMES = [
  'session_id',
  'session',
  'ses',
  'visit_id',
  'visit',
  'viscode',
  'timepoint',
  'redcap_event_name',
  'eventname',
];

export function sessionColumn(columns: readonly string[]): string | undefined {
  return SESSION_NAMES.map((name) => findColumn(columns, name)).find((column) => column !== undefined);
}

/** Where people recur, once for each session, a further column names each scan as BIDS does: sub-07_ses-2. */
export function withScanColumn(table: Table): Table {
  const [person, session] = [namedIdColumn(table.columns), sessionColumn(table.columns)];
  if (person === undefined || person === SCAN_COLUMN || session === undefined) return table;
  const [people, sessions] = [columnCells(table, person), columnCells(table, session)];
  const scans = people.map((id, row) =>
    id && !isMissing(sessions[row]) ? `${id}_ses-${sessions[row].replace(/^ses[-_]/i, '')}` : id,
  );
  const recurs = (ids: string[]): boolean => repeatedIds(ids.filter(Boolean)).length > 0;
  if (!recurs(people) || recurs(scans)) return table;
  return {
    ...table,
    columns: [...table.columns, SCAN_COLUMN],
    rows: table.rows.map((row, at) => ({ ...row, cells: [...row.cells, scans[at]] })),
  };
}
