import { InputError, type Problem } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import { LIMITS } from '../../../contract/study/limits';
import type { Table } from '../../../contract/study/table';
import { isImageName } from '../../formats/image-names';
import { parseNumber } from '../../numeric/number-text';
import { summaryRowCount } from './summary-rows';

type Row = Table['rows'][number];

/** The ID column that is added to a table with a row for each person and session. */
export const SCAN_COLUMN = 'person and session';

/** Likeliest first. */
const ID_NAMES = [
  SCAN_COLUMN,
  'participant_id',
  'subject_id',
  'src_subject_id',
  'subject',
  'sub_id',
  'subj_id',
  'subj',
  'sub',
  'participant',
  'patient_id',
  'ptid',
  'eid',
  'id',
  'fsid',
  'record_id',
];
const MOST_TITLE_ROWS = 30;

export function tableTooLarge(file: string, limit: string): InputError {
  const cause = `The table is too large: the limit is ${limit}.`;
  return new InputError({ file, cause, remedy: 'Save a copy with only the rows and columns that you need.' });
}

export function requireTableSize(file: string, rows: number, cells: number): void {
  if (rows > LIMITS.subjects) throw tableTooLarge(file, counted(LIMITS.subjects, 'row'));
  if (cells > LIMITS.tableCells) throw tableTooLarge(file, counted(LIMITS.tableCells, 'cell'));
}

/** Column names match whatever their case, spaces, hyphens and underscores. */
export function columnKey(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

export function findColumn(columns: readonly string[], name: string): string | undefined {
  return columns.find((column) => columnKey(column) === columnKey(name));
}

export function namedIdColumn(columns: readonly string[]): string | undefined {
  return ID_NAMES.map((name) => findColumn(columns, name)).find((column) => column !== undefined);
}

export function requireColumn({ file, columns, encodingGuessed }: Table, name: string): string {
  const column = findColumn(columns, name);
  if (column !== undefined) return column;
  throw new InputError({
    file,
    cause: `The table has no column "${name}". Its columns are ${listed(columns, 20)}.`,
    remedy: `Correct the name or add the column.${encodingGuessed ? ' If letters look wrong, save the table as "CSV UTF-8".' : ''}`,
  });
}

function filled(cells: string[]): number {
  return cells.filter(Boolean).length;
}

/** Without invisible marks, the quotes of a pasted path, or the ="007" that keeps zeros in Excel. */
function cleaned(cell: string): string {
  // A space that does not break looks like any other, but in an image's path it is part of the name.
  return (isImageName(cell) ? cell : cell.replaceAll('\u00a0', ' '))
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, '')
    .trim()
    .replace(/^=?"([^"]*)"$/, '$1');
}

/** The first row that is more than half as full as most, unless a fuller one of names below it has an ID column. */
function headerIndex(lines: Row[]): number {
  const widths = lines.map(({ cells }) => filled(cells)).sort((a, b) => a - b);
  const first = lines.findIndex(({ cells }) => 2 * filled(cells) > widths[widths.length >> 1]);
  const named = lines
    .slice(0, MOST_TITLE_ROWS)
    .findIndex(
      ({ cells }, index) =>
        index > first &&
        filled(cells) > filled(lines[first].cells) &&
        namedIdColumn(cells) !== undefined &&
        cells.every((cell) => Number.isNaN(parseNumber(cell))),
    );
  return Math.max(first, named);
}

/** A lost or stray separator moves the rest of a row into the wrong columns. */
function raggedRows(file: string, body: Row[]): Problem[] {
  const usual = body.map(({ cells }) => cells.length).sort((a, b) => a - b)[body.length >> 1];
  const lines = body.filter(({ cells }) => cells.length !== usual).map(({ line }) => String(line));
  if (lines.length === 0) return [];
  const cause = `${lines.length > 1 ? `Rows ${listed(lines)} have` : `Row ${lines[0]} has`} more or fewer cells than the rest.`;
  return [{ severity: 'warning', file, cause, remedy: 'Check that their values are in the right columns.' }];
}

function summaryNote(file: string, rows: Row[]): Problem[] {
  if (rows.length === 0) return [];
  const lines = listed(rows.map(({ line }) => String(line)));
  const cause = `${rows.length > 1 ? `Rows ${lines} hold` : `Row ${lines} holds`} totals or means, and not a subject.`;
  return [{ severity: 'note', file, cause }];
}

/** Finds the header below any title rows, and leaves out empty rows, rows of totals and unnamed columns. */
export function tableFromCells(file: string, grid: string[][]): Table {
  const lines = grid.flatMap((given, index): Row[] => {
    const cells = given.map(cleaned);
    return cells.some(Boolean) ? [{ line: index + 1, cells }] : [];
  });
  const start = headerIndex(lines);
  const body = lines.slice(start + 1);
  if (start < 0 || body.length === 0) {
    throw new InputError({
      file,
      cause: 'The table has no rows.',
      remedy: 'Give it a header and one row per subject.',
    });
  }
  const summaries = body.splice(body.length - summaryRowCount(body.map(({ cells }) => cells)));
  const header = lines[start].cells;
  const columns = header.filter(Boolean);
  const seen = new Set<string>();
  const repeated = columns.find((name) => seen.size === seen.add(columnKey(name)).size);
  if (repeated !== undefined) {
    throw new InputError({
      file,
      cause: `Two columns are named "${repeated}".`,
      remedy: 'Rename or remove one of them.',
    });
  }
  const width = header.lastIndexOf(columns[columns.length - 1]) + 1;
  const overlong = body.find(({ cells }) => filled(cells.slice(width)) > 0);
  if (overlong) {
    throw new InputError({
      file,
      cause: `Row ${overlong.line} has more cells than the header has names.`,
      remedy: 'Name every column, and put quotes around a cell that holds the separator.',
    });
  }
  const named = header.flatMap((name, index) => (name ? [index] : []));
  return {
    file,
    columns,
    rows: body.map(({ line, cells }) => ({ line, cells: named.map((index) => cells.at(index) ?? '') })),
    ...(summaries.length > 0 && { summaryLines: summaries.map(({ line }) => line) }),
    problems: [...raggedRows(file, body), ...summaryNote(file, summaries)],
  };
}

/** None if the table lacks the column. */
export function columnCells({ columns, rows }: Table, column: string): string[] {
  const at = columns.indexOf(column);
  return at < 0 ? [] : rows.map(({ cells }) => cells[at]);
}

export function rowValues(table: Table, cells: string[]): Record<string, string> {
  return Object.fromEntries(table.columns.map((column, index) => [column, cells[index]]));
}
