// Lists with a row of column names, such as BIDS's dseg.tsv.
import Papa from 'papaparse';
import { inOrder, numbered, WHOLE, type Reading } from './reading';

/** The likeliest first. "label" and "roi" may head either column, so the cells are asked too. */
const NUMBER_HEADS = [
  /^(label|roi|region|parcel)?(index|idx)$/,
  /^(label|roi|region|parcel|structure)?(id|value|number|num|no|nr|key|code|intensity)$/,
  /^(label|roi|region|parcel)$/,
];
const NAME_HEADS = [
  /^name$/,
  /^(label|roi|region|parcel|structure|area|full|long)names?$/,
  /^(label|region|structure|roi|parcel|area)s?$/,
  /name|^description$|^abbr/,
];

function readAs(text: string, delimiter: string): Reading | null {
  const [first = [], ...rows] = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' }).data;
  if (first.length < 2 || first.some((head) => WHOLE.test(head.trim()))) return null;
  const heads = first.map((head) => head.toLowerCase().replace(/[^a-z]/g, ''));
  const cells = (column: number): string[] => rows.map((row) => row.at(column)?.trim() ?? '');
  const holdsNumbers = (column: number): boolean =>
    2 * cells(column).filter((cell) => WHOLE.test(cell)).length > rows.length;
  const find = (patterns: RegExp[], numbers: boolean): number | undefined =>
    patterns
      .flatMap((pattern) => heads.flatMap((head, column) => (pattern.test(head) ? [column] : [])))
      .find((column) => holdsNumbers(column) === numbers);
  const nameColumn = find(NAME_HEADS, false);
  if (nameColumn === undefined) return null;
  // In the last column, a comma that was not quoted still belongs to the name.
  const isLast = nameColumn === heads.length - 1;
  const names = isLast
    ? rows.map((row) => row.slice(nameColumn).filter(Boolean).join(delimiter).trim())
    : cells(nameColumn);
  const numberColumn = find(NUMBER_HEADS, true);
  if (numberColumn === undefined) return inOrder(names);
  return numbered(cells(numberColumn).map((cell, row) => [WHOLE.test(cell) ? Number(cell) : NaN, names[row]]));
}

/** Null unless the first line names a column of regions. */
export function tableList(lines: string[]): Reading | null {
  const delimiter = ['\t', ';', ','].find((mark) => lines.at(0)?.includes(mark));
  return delimiter === undefined ? null : readAs(lines.join('\n'), delimiter);
}
