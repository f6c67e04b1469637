import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { withFile } from '../../contract/common/file-error';
import { InputError, type Problem } from '../../contract/common/problem';
import { LIMITS } from '../../contract/study/limits';
import type { Table } from '../../contract/study/table';
import { designFileCells } from '../../core/cohort/tables/design-files';
import { withScanColumn } from '../../core/cohort/tables/scans';
import { requireTableSize, tableFromCells, tableTooLarge } from '../../core/cohort/tables/table';
import { parseTable } from '../../core/cohort/tables/table-text';
import { decodeText, textExtent } from '../../core/cohort/tables/text';
import { readWorkbook } from './workbook';

export function readSmallFile(file: string): Promise<Buffer> {
  return withFile(file, async () => {
    if ((await stat(file)).size <= LIMITS.tableBytes) return readFile(file);
    throw tableTooLarge(file, `${LIMITS.tableBytes / 1e6} MB`);
  });
}

function checksumOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function readText(file: string, bytes: Buffer): Table {
  const { rows, cells } = textExtent(bytes);
  requireTableSize(file, rows, cells);
  const { text, guessed } = decodeText(bytes);
  const design = designFileCells(file, text);
  const table = design ? tableFromCells(file, design) : parseTable(file, text);
  const doubt: Problem = {
    severity: 'warning',
    file,
    cause: 'The table is not UTF-8, and was read as Western European (Windows-1252).',
    remedy: 'If accented letters look wrong, save it as "CSV UTF-8".',
  };
  return guessed ? { ...table, encodingGuessed: true, problems: [doubt, ...(table.problems ?? [])] } : table;
}

/** Separated text, a design file of FreeSurfer or FSL, or an xlsx workbook, told apart by content. */
export async function readTable(file: string): Promise<{ table: Table; problems: Problem[] }> {
  const bytes = await readSmallFile(file);
  const magic = bytes.toString('hex', 0, 4);
  if (magic === 'd0cf11e0') {
    const cause = 'This is an old Excel workbook (.xls), or one with a password.';
    throw new InputError({ file, cause, remedy: 'Save it as xlsx without a password, or as CSV.' });
  }
  const table = withScanColumn(magic === '504b0304' ? await readWorkbook(file, bytes) : readText(file, bytes));
  return { table: { ...table, sha256: checksumOf(bytes) }, problems: table.problems ?? [] };
}

/** Undefined if there is no table, or it cannot be read. */
export async function tableChecksum(file: string | null): Promise<string | undefined> {
  const bytes = file === null ? null : await readFile(file).catch(() => null);
  return bytes ? checksumOf(bytes) : undefined;
}
