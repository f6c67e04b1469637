// From the text of a table to its cells.
import Papa from 'papaparse';
import { InputError } from '../../../contract/common/problem';
import type { Table } from '../../../contract/study/table';
import { isImageName } from '../../formats/image-names';
import { commonest } from '../lists';
import { tableFromCells } from './table';

const DOS_END = '\u001a';
const ROWS_TO_JUDGE = 200;

/** The most rows that have one width, of two cells or more. */
function evenRows(rows: string[][]): number {
  const widths = rows.map(({ length }) => length).filter((width) => width > 1);
  const usual = commonest(widths);
  return widths.filter((width) => width === usual).length;
}

function splitAtSpaces(line: string): string[] {
  return line.match(/"[^"]*"|\S+/g) ?? [];
}

/** The separator that gives the most rows one width. Spaces count only where no other divides the table. */
function separatorOf(text: string): string {
  const score = (delimiter: string): number =>
    evenRows(Papa.parse<string[]>(text, { delimiter, preview: ROWS_TO_JUDGE }).data);
  const best = ['\t', ';', ',', '|'].reduce((one, other) => (score(other) > score(one) ? other : one));
  const lines = text.split('\n', ROWS_TO_JUDGE);
  const spaced = evenRows(lines.map(splitAtSpaces));
  // A comma before a digit may mark a decimal or a volume.
  const incidental = best === ',' && !/,(?!\d)/.test(lines.join('\n')) && !lines[0].includes(',');
  return spaced > score(best) * (incidental ? 1 : 2) ? ' ' : best;
}

/** Excel may save a million empty rows below the last one. */
function withoutEmptyEnd(text: string): string {
  let end = text.length;
  while (end > 0 && '\t;,| \r\n'.includes(text[end - 1])) end--;
  return text.slice(0, end) + text.slice(end).split(/[\r\n]/, 1)[0];
}

/** Spaces cannot mark an empty cell, so a row with too few would put its values under the wrong names. */
function spacedTable(file: string, text: string): Table {
  const grid = text.split('\n').map(splitAtSpaces);
  const [header, ...body] = grid.filter(({ length }) => length > 0);
  // R's write.table leaves its column of row names without a name.
  if (header[0].startsWith('"') && body.every(({ length }) => length === header.length + 1)) header.unshift('');
  const table = tableFromCells(file, grid);
  const short = table.rows.find(({ line }) => grid[line - 1].length < table.columns.length);
  if (!short) return table;
  throw new InputError({
    file,
    cause: `The columns are separated by spaces, and row ${short.line} has fewer cells than the header has names.`,
    remedy: 'Write NA for a missing value and put quotes around a name with a space, or save the table as CSV.',
  });
}

/** SPM's x.nii,1 that was pasted into a CSV file without quotes is one cell, if that gives the row the header's width. */
function withVolumesRejoined(grid: string[][]): string[][] {
  const width = grid.find((cells) => cells.some((cell) => /^\W*image\W?1\W*$/i.test(cell)))?.length ?? Infinity;
  return grid.map((cells) => {
    if (cells.length <= width) return cells;
    const isVolume = (at: number): boolean => at > 0 && /^\d+$/.test(cells.at(at) ?? '') && isImageName(cells[at - 1]);
    const joined = cells.flatMap((cell, at) =>
      isVolume(at) ? [] : isVolume(at + 1) ? `${cell},${cells[at + 1]}` : cell,
    );
    // After the last image alone, 1,5 may as well be a number with a decimal comma.
    const plain = cells.some((_, at) => isVolume(at) && !/^\d+$/.test(cells.at(at + 1) ?? ''));
    return plain && joined.length === width ? joined : cells;
  });
}

export function parseTable(file: string, source: string): Table {
  const end = source.trimEnd();
  const text = withoutEmptyEnd(end.endsWith(DOS_END) ? end.slice(0, -1) : source)
    .replace(/\r\n?/g, '\n')
    .replace(/^(sep=.|```\w*)$/gm, '');
  if (text.includes('\0')) {
    const cause = `This is not a text table: line ${text.slice(0, text.indexOf('\0')).split('\n').length} holds binary data.`;
    throw new InputError({ file, cause, remedy: 'Save it as CSV, TSV or xlsx.' });
  }
  const delimiter = separatorOf(text);
  if (delimiter === ' ') return spacedTable(file, text);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  if (errors.length > 0) {
    const cause = `Row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed properly.`;
    throw new InputError({ file, cause, remedy: 'Correct it, or save the table again from a spreadsheet.' });
  }
  return tableFromCells(file, delimiter === ',' ? withVolumesRejoined(data) : data);
}
