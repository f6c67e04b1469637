import { zipSync } from 'fflate';
import { InputError } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import { LIMITS } from '../../contract/study/limits';
import type { Table } from '../../contract/study/table';
import { namedIdColumn, requireTableSize, tableFromCells, tableTooLarge } from '../../core/cohort/tables/table';
import { zipEntries } from './unzip';

interface Sheet {
  name: string;
  cells: string[][];
}

/** Small enough to be collected as soon as it has been searched. */
const SLICE_BYTES = 1 << 16;
/** Enough for two sheets that are formatted down to Excel's last row. */
const MOST_FORMATTED_ROWS = 2_200_000;
const PLACE = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)["'][^<>]*>(<\/)?/g;

/** The rows and columns that hold values, and the last row mentioned. The library fills in every gap up to these. */
function extentOf(xml: Buffer): { rows: number; columns: number; lastRow: number } {
  const extent = { rows: 0, columns: 0, lastRow: 0 };
  for (let start = 0; start < xml.length; start += SLICE_BYTES) {
    for (const match of xml.toString('latin1', start, start + SLICE_BYTES + 1000).matchAll(PLACE)) {
      const [tag, kind, address] = match;
      const letters = kind === 'c' ? address.replace(/\d.*/s, '') : '';
      const row = Number(address.slice(letters.length));
      extent.lastRow = Math.max(extent.lastRow, row);
      if (kind === 'row' || tag.endsWith('/>') || tag.endsWith('</')) continue;
      let column = 0;
      for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
      extent.rows = Math.max(extent.rows, row);
      extent.columns = Math.max(extent.columns, column);
    }
  }
  return extent;
}

/** The parts that hold cells, each with its checksum verified and within the limits. */
async function checkedParts(file: string, bytes: Buffer): Promise<Record<string, Buffer>> {
  const entries = (await zipEntries(bytes)).filter(({ name }) =>
    /^xl\/(?!calcChain|pivot).*\.xml(\.rels)?$/.test(name),
  );
  if (entries.reduce((total, { size }) => total + size, 0) > LIMITS.workbookBytes)
    throw tableTooLarge(file, `${LIMITS.workbookBytes / 1e6} MB once unpacked`);
  const parts: Record<string, Buffer> = {};
  for (const entry of entries) parts[entry.name] = await entry.unpack();
  let [cells, formattedRows] = [0, 0];
  for (const { rows, columns, lastRow } of Object.values(parts).map(extentOf)) {
    requireTableSize(file, rows, (cells += rows * columns));
    formattedRows += lastRow;
  }
  if (!(formattedRows <= MOST_FORMATTED_ROWS)) requireTableSize(file, Infinity, 0);
  return parts;
}

/** Excel stores 34.3 as 34.299999999999997. Whole numbers may be IDs, and keep every digit. */
function numberText(stored: string): string {
  return /^\d+$/.test(stored) ? stored : String(Number(stored));
}

async function visibleSheets(file: string, bytes: Buffer): Promise<Sheet[]> {
  const parts = await checkedParts(file, bytes);
  const tags = parts['xl/workbook.xml'].toString().match(/<(\w+:)?sheet\s[^<>]*/g) ?? [];
  const { default: readSheets } = await import('read-excel-file/node');
  const sheets = await readSheets(Buffer.from(zipSync(parts, { level: 0 }).buffer), { parseNumber: numberText });
  return sheets
    .filter((_, index) => !/\sstate=.(hidden|veryHidden)/.test(tags.at(index) ?? ''))
    .map(({ sheet, data }) => ({
      name: sheet,
      cells: data.map((row) =>
        row.map((cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : String(cell ?? ''))),
      ),
    }));
}

/** The first visible sheet that has a column of IDs, else the first that holds anything. */
export async function readWorkbook(file: string, bytes: Buffer): Promise<Table> {
  const all = await visibleSheets(file, bytes).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    const cause = 'This cannot be read as an xlsx workbook. It is damaged or of another kind.';
    throw new InputError({ file, cause, remedy: 'Save it again as xlsx or CSV.' });
  });
  const sheets = all.filter(({ cells }) => cells.some((row) => row.some(Boolean)));
  const withIds = sheets.filter(({ cells }) => cells.slice(0, 30).some((row) => namedIdColumn(row) !== undefined));
  const candidates = withIds.length > 0 ? withIds : sheets;
  const table = tableFromCells(file, candidates.at(0)?.cells ?? []);
  if (sheets.length === 1) return table;
  const others = sheets.filter((sheet) => sheet !== candidates[0]).map(({ name }) => `"${name}"`);
  return {
    ...table,
    problems: [
      {
        severity: candidates.length > 1 ? 'warning' : 'note',
        file,
        cause: `The sheet "${candidates[0].name}" is read, and not ${listed(others)}.`,
        anonymous: 'One sheet of a workbook with several was read.',
        remedy: 'To use another, move it to the front.',
      },
    ],
  };
}
