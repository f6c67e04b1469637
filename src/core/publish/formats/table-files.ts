import writeExcelFile from 'write-excel-file/universal';
import { toCsv } from '../../formats/csv';
import type { PaperTable } from '../tables/paper-table';
import { printable } from './markup';

export function tableCsv({ forCsv: { columns, rows } }: PaperTable): string {
  // The mark tells Excel that the file is UTF-8.
  return `\ufeff${toCsv(
    columns.map(({ title }) => title),
    rows.map((row) => row.map(({ code, value }) => code ?? value)),
  )}`;
}

/** As it is printed, for the clipboard. */
export function tableWithTabs({ columns, rows }: PaperTable): string {
  return toCsv(
    columns.map(({ title }) => title),
    rows.map((row) => row.map(({ value }) => value)),
    '\t',
  );
}

/** A sheet per table, with the caption below it. Text is stored as text, never as a formula. */
export async function tablesXlsx(tables: PaperTable[]): Promise<Uint8Array> {
  const sheets = tables.map(({ name, caption, notes, forSheet: { columns, rows } }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columns.map(({ title }, index) => ({
      width: 3 + rows.reduce((widest, row) => Math.max(widest, row[index].text.length), title.length),
    })),
    data: [
      columns.map(({ title, isText }) => ({
        value: title,
        fontWeight: 'bold' as const,
        align: isText ? ('left' as const) : ('right' as const),
      })),
      ...rows.map((row) => row.map(({ value }) => (typeof value === 'string' ? printable(value) : value))),
      [],
      [
        {
          value: printable(`${caption} ${notes}`),
          wrap: true,
          columnSpan: columns.length,
          height: 110,
          alignVertical: 'top' as const,
        },
      ],
    ],
  }));
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}
