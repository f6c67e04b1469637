// How a table is fitted to a page, for the formats that cannot be left to do it.
import { sum } from '../../numeric/arrays';
import type { Cells } from '../tables/paper-table';
import { wordsIn, type Measure } from '../wrap-text';

/** In font sizes: the gap between two columns, the width at which text wraps gladly, and the longest word kept whole. */
export const COLUMN_GAP = 0.9;
const [TEXT_WIDTH, LONGEST_WORD] = [13, 8.5];
/** A table of few columns is not stretched across the page, by more than this many font sizes for each. */
const MOST_SPARE = 5;

export interface TableLayout {
  /** In points, like the widths, which include the gaps. */
  fontSize: number;
  widths: number[];
}

/** The headings and then each row, with no place to break a line within an interval or a position. */
export function printedRows({ columns, rows }: Cells): string[][] {
  const joined = (text: string): string =>
    text.replace(/\d(?: to|,) −?(?=\d)/g, (joint) => joint.replaceAll(' ', '\u00a0'));
  return [columns.map(({ title }) => title), ...rows.map((row) => row.map(({ text }) => joined(text)))];
}

/** For each column, in font sizes: with nothing wrapped; with headings and long text wrapped; with all wrapped. */
function needsOf(table: Cells, [ofHeading, ofCell]: [Measure, Measure]): number[][] {
  const [titles, ...rows] = printedRows(table);
  const widest = (texts: string[], measure: Measure): number =>
    texts.reduce((most, text) => Math.max(most, measure(text)), 0);
  const needs = table.columns.map(({ isText }, at) => {
    const cells = [...new Set(rows.map((row) => row[at]))];
    const [body, bodyWord] = [cells, cells.flatMap(wordsIn)].map((texts) => widest(texts, ofCell));
    // A long heading needs some width, or it would be a tower of words.
    const heading = (share: number): number =>
      Math.min(LONGEST_WORD, Math.max(widest(wordsIn(titles[at]), ofHeading), share * ofHeading(titles[at])));
    return [
      Math.max(body, ofHeading(titles[at])),
      Math.max(isText ? Math.min(body, TEXT_WIDTH) : body, heading(0.67)),
      Math.max(isText ? Math.min(body, 0.8 * TEXT_WIDTH) : bodyWord, heading(0.25)),
    ];
  });
  return [0, 1, 2].map((level) => needs.map((need) => need[level] + COLUMN_GAP + 0.1));
}

/**
 * The type gets up to a point smaller to keep numbers on one line, and smaller still only if nothing else will do.
 * `measures` are those of the headings and of the cells, in font sizes.
 */
export function layOutTable(table: Cells, width: number, usualSize: number, measures: [Measure, Measure]): TableLayout {
  const levels = needsOf(table, measures);
  const sizeFor = (level: number): number => Math.min(usualSize, Math.floor((2 * width) / sum(levels[level])) / 2);
  const fontSize = sizeFor(1) >= usualSize - 1 ? sizeFor(1) : sizeFor(2);
  const room = width / fontSize;
  const fitting = levels.findIndex((level, at) => at === 2 || sum(level) <= room);
  const least = levels[fitting];
  const wanted = least.map((need, at) => (fitting === 0 ? MOST_SPARE : levels[fitting - 1][at] - need));
  const granted = Math.min(1, (room - sum(least)) / sum(wanted));
  return { fontSize, widths: least.map((need, at) => fontSize * (need + granted * wanted[at])) };
}
