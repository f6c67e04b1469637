import type { Problem } from '../common/problem';

/** Every cell is text. Each row has one cell per column. */
export interface Table {
  file: string;
  /** Of the file as it was read. */
  sha256?: string;
  columns: string[];
  rows: { line: number; cells: string[] }[];
  /** The lines of totals or means at the foot, which are not among the rows. */
  summaryLines?: number[];
  /** Doubts about how the file was read. */
  problems?: Problem[];
  /** Letters beyond ASCII may be wrong. */
  encodingGuessed?: boolean;
}
