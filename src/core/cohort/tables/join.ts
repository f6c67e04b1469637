// Joins a table's rows to paired images by subject ID.
import type { DataSetup, PairingRow } from '../../../contract/project/project';
import type { Table } from '../../../contract/study/table';
import { questionOf, type Asked } from '../../analysis/resolve';
import { looseKey, matchIds, sessionIn } from '../pairing/subject-ids';
import { isMissing } from './cells';
import { inOtherGroup } from './compared-levels';
import { columnCells, rowValues, SCAN_COLUMN } from './table';

export interface JoinedRow {
  /** The subject's cells; empty if the table has no row for the ID, or several. */
  values: Partial<Record<string, string>>;
  /** The table's ID, where it matched only without leading zeros or separators. */
  matchedAs: string | null;
  /** Of the subject's row in the table's file. */
  line?: number;
  /** Why a paired subject has no cells. */
  fault?: 'absent' | 'ambiguous';
}

export function isPaired(row: PairingRow): boolean {
  return row.images.every(Boolean);
}

export function usedColumns(setup: Pick<DataSetup, 'covariates' | 'group' | 'family'> & Asked): string[] {
  const { covariates, group, family } = setup;
  return [...new Set([...covariates, group, family, ...questionOf(setup).columns])].filter(
    (name) => typeof name === 'string',
  );
}

export function joinTable({ rows, table: source }: DataSetup, table: Table | null): JoinedRow[] {
  const ids = table && source ? columnCells(table, source.idColumn) : [];
  const similar = new Set(ids.map(looseKey));
  // An unpaired subject may be the one whom a row is meant for, so they make a loose match ambiguous.
  const paired = new Set(rows.filter(isPaired).map(({ id }) => id));
  const wanted = rows.map((row) => (isPaired(row) || !paired.has(row.id) ? row.id : null));
  // A person with a row for each session gets that of their images' session.
  const scans = rows.map(({ images }, index) => {
    const session = images.flatMap((image) => sessionIn(image?.path ?? '') ?? []).at(0);
    return wanted[index] && session ? `${wanted[index]}_ses-${session}` : null;
  });
  const byScan = matchIds(scans, table && source ? columnCells(table, SCAN_COLUMN) : []);
  return matchIds(wanted, ids).map((byId, index): JoinedRow => {
    const match = byId ?? byScan[index];
    if (!table || !isPaired(rows[index])) return { values: {}, matchedAs: null };
    if (!match)
      return { values: {}, matchedAs: null, fault: similar.has(looseKey(rows[index].id)) ? 'ambiguous' : 'absent' };
    return {
      values: rowValues(table, table.rows[match.index].cells),
      line: table.rows[match.index].line,
      matchedAs: match.exact ? null : ids[match.index],
    };
  });
}

/** The included rows that lack a value the analysis needs. */
export function rowsLackingValues(setup: DataSetup, joined: JoinedRow[]): PairingRow[] {
  const columns = usedColumns(setup);
  return setup.rows.filter(
    (row, index) =>
      row.included &&
      isPaired(row) &&
      !inOtherGroup(setup, joined[index]) &&
      columns.some((name) => isMissing(joined[index].values[name])),
  );
}
