// A table as it is printed and as spreadsheets hold it, made from rows and columns.
import { wordsOf } from '../../analysis/resolve';
import type { Findings } from '../../findings/findings';
import { conventions } from '../publication';
import type { Column, TableCell } from './table-columns';

export interface Cells {
  columns: { title: string; isText: boolean }[];
  rows: TableCell[][];
}

export interface PaperTable extends Cells {
  name: string;
  title: string;
  caption: string;
  /** Its CSV file and its sheet in the workbook, which also have the model's columns, in their released places. */
  forCsv: Cells;
  forSheet: Cells;
  /** The report puts these at its end. */
  isLong: boolean;
}

export interface Layout<Row> {
  name: string;
  title: string;
  lead: string;
  legend: string[];
  printed: Column<Row>[];
  sheet?: Column<Row>[];
  csv?: Column<Row>[];
  isLong?: boolean;
}

export function table<Row>(findings: Findings, rows: Row[], layout: Layout<Row>): PaperTable {
  const { name, title, lead, legend, printed, sheet = printed, csv = sheet, isLong = false } = layout;
  const words = wordsOf(findings.record);
  const cells = (columns: Column<Row>[]): Cells => ({
    columns: columns.map(({ title: heading, isText = false }) => ({
      title: typeof heading === 'string' ? heading : heading(words),
      isText,
    })),
    rows: rows.map((row) => columns.map(({ cell }) => cell(row, words))),
  });
  const caption = [
    ...(rows.length === 0 ? [`${lead}: there are none.`] : [`${lead}.`, ...legend]),
    conventions(findings),
  ];
  return {
    name,
    title,
    caption: caption.join(' '),
    ...cells(printed),
    forCsv: cells(csv),
    forSheet: cells(sheet),
    isLong,
  };
}
