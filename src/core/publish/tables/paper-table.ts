// A table as it is printed and as spreadsheets hold it, made from rows and columns.
import { sentences } from '../../../contract/common/wording';
import { wordsOf } from '../../analysis/resolve';
import type { Findings } from '../../findings/findings';
import type { Column, TableCell } from './table-columns';

export interface Cells {
  columns: { title: string; isText: boolean }[];
  rows: TableCell[][];
}

export interface PaperTable extends Cells {
  name: string;
  title: string;
  /** Printed above and below it. */
  caption: string;
  notes: string;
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
  return {
    name,
    title,
    caption: rows.length === 0 ? `${lead}: there are none.` : `${lead}.`,
    notes: rows.length === 0 ? '' : legend.join(' '),
    ...cells(printed),
    forCsv: cells(csv),
    forSheet: cells(sheet),
    isLong,
  };
}

export function withNote(given: PaperTable, note: string): PaperTable {
  return { ...given, notes: sentences(given.notes, note) };
}

/** `label` is "Table 2" or the like. */
export function labelled(given: PaperTable, label: string): PaperTable {
  return { ...given, caption: `${label}. ${given.caption}` };
}
