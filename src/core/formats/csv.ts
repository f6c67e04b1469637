import Papa from 'papaparse';

export type Cell = string | number | boolean | null;

/** Starts as a formula does, and is not just a signed number. */
const FORMULA = /^(?![-+][\d.,]+(e[-+]?\d+)?$)[-+=@\t\r]/i;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(columns: string[], rows: Cell[][], delimiter = ','): string {
  return `${Papa.unparse([columns, ...rows], { delimiter, newline: '\n', escapeFormulae: FORMULA })}\n`;
}
