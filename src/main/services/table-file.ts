import { readFile, stat } from 'node:fs/promises';
import { withFile } from '../../contract/file-error';
import { InputError, type Problem } from '../../contract/problem';
import { parseTable, tableFromCells, type Table } from '../../core/study/table';
import { decodeText } from '../../core/study/text';

const MAX_TABLE_BYTES = 50e6;

async function workbookCells(file: string, bytes: Buffer): Promise<string[][]> {
  const { readSheet } = await import('read-excel-file/node');
  const rows = await readSheet(bytes, { parseNumber: (text) => text }).catch(() => {
    throw new InputError({
      file,
      cause: 'This cannot be read as an xlsx workbook.',
      remedy: 'Save it again as xlsx or CSV.',
    });
  });
  return rows.map((row) =>
    row.map((cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : String(cell ?? ''))),
  );
}

export function readSmallFile(file: string): Promise<Buffer> {
  return withFile(file, async () => {
    if ((await stat(file)).size <= MAX_TABLE_BYTES) return readFile(file);
    throw new InputError({
      file,
      cause: 'The file is larger than 50 MB, too large for a table.',
      remedy: 'Keep only the columns that you need.',
    });
  });
}

/** CSV, TSV or the first sheet of an xlsx workbook, told apart by content. */
export async function readTable(file: string): Promise<{ table: Table; problems: Problem[] }> {
  const bytes = await readSmallFile(file);
  if (bytes.toString('latin1', 0, 4) === 'PK\u0003\u0004') {
    return { table: tableFromCells(file, await workbookCells(file, bytes)), problems: [] };
  }
  const { text, guessed } = decodeText(bytes);
  const doubt: Problem = {
    severity: 'warning',
    file,
    cause: 'The table is not UTF-8, and was read as Western European (Windows-1252).',
    remedy: 'If accented letters look wrong, save it as "CSV UTF-8".',
  };
  return { table: parseTable(file, text), problems: guessed ? [doubt] : [] };
}
