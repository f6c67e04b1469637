import Papa from 'papaparse';
import { InputError } from '../../contract/problem';
import { listed } from '../../contract/wording';

/** Every cell is text. Each row has one cell per column. */
export interface Table {
  file: string;
  columns: string[];
  rows: { line: number; cells: string[] }[];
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

export function requireColumn({ file, columns }: Table, name: string): string {
  const column = findColumn(columns, name);
  if (column !== undefined) return column;
  throw new InputError({
    file,
    cause: `The table has no column "${name}". Its columns are ${listed(columns, 20)}.`,
    remedy: 'Correct the name or add the column.',
  });
}

function filled(cells: string[]): number {
  return cells.filter(Boolean).length;
}

/** Finds the header below any title rows, and leaves out empty rows and unnamed columns. */
export function tableFromCells(file: string, grid: string[][]): Table {
  const lines = grid
    .map((cells, index) => ({
      line: index + 1,
      cells: cells.map((cell) => cell.replace(/[\u200b\ufeff]/g, '').trim()),
    }))
    .filter(({ cells }) => filled(cells) > 0);
  const widths = lines.map(({ cells }) => filled(cells)).sort((a, b) => a - b);
  const start = lines.findIndex(({ cells }) => 2 * filled(cells) > widths[widths.length >> 1]);
  const body = lines.slice(start + 1);
  if (start < 0 || body.length === 0) {
    throw new InputError({
      file,
      cause: 'The table has no rows.',
      remedy: 'Give it a header and one row per subject.',
    });
  }
  const header = lines[start].cells;
  const columns = header.filter(Boolean);
  const repeated = columns.find((name, index) => findColumn(columns.slice(0, index), name) !== undefined);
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
  };
}

/** The separator that gives the most rows one width. */
function separatorOf(text: string): string {
  const score = (delimiter: string): number => {
    const rowsByWidth = new Map<number, number>();
    for (const { length } of Papa.parse<string[]>(text, { delimiter, preview: 200 }).data) {
      if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    }
    return Math.max(0, ...rowsByWidth.values());
  };
  return ['\t', ';', ',', '|'].reduce((best, other) => (score(other) > score(best) ? other : best));
}

export function parseTable(file: string, source: string): Table {
  const text = source
    .replace(/\r\n?/g, '\n')
    .replace(/^sep=.$/m, '')
    .split('\u001a')[0];
  if (text.includes('\0')) {
    throw new InputError({ file, cause: 'This is not a text table.', remedy: 'Save it as CSV, TSV or xlsx.' });
  }
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: separatorOf(text), newline: '\n' });
  if (errors.length > 0) {
    const cause = `Row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed properly.`;
    throw new InputError({ file, cause, remedy: 'Correct it, or save the table again from a spreadsheet.' });
  }
  return tableFromCells(file, data);
}

export function rowValues(table: Table, cells: string[]): Record<string, string> {
  return Object.fromEntries(table.columns.map((column, index) => [column, cells[index]]));
}
