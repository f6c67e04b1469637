// Rows of totals or means at the foot of a table.
import { parseNumber } from '../../numeric/number-text';

const LABEL =
  /^(?:(?:grand|overall|group|sample) )?(?:totals?|sum|means?|averages?|avg|median|std?\.? ?dev\w*|std|standard deviation|variance|minimum|maximum|range|count|summe|gesamt|mittelwert|moyenne|media|promedio|合计|平均值?|合計)(?![\p{L}_-]|\s*\d)/iu;
/** These could be someone's initials or name. */
const SHORT_LABEL = /^(?:sd|se|sem|n|m|min|max|all)\W*$/i;

/** Whether a row without a first cell holds the sum or the mean of each column in which it has a number. */
function sumsUp(cells: string[], above: string[][]): boolean {
  const places = cells.flatMap((cell, at) => (cell ? [at] : []));
  return places.every((at) => {
    const values = above.map((row) => parseNumber(row.at(at) ?? '')).filter(Number.isFinite);
    const sum = values.reduce((total, value) => total + value, 0);
    const rounding = 0.51 * 10 ** -(/[.,](\d+)$/.exec(cells[at])?.[1].length ?? 0);
    return [sum, sum / values.length].some((value) => Math.abs(value - parseNumber(cells[at])) <= rounding + 1e-9);
  });
}

/** How many of the last rows describe the others, and not a subject. */
export function summaryRowCount(rows: string[][]): number {
  const labelOf = (cells: string[]): string => cells.find(Boolean) ?? '';
  const isLabelled = (cells: string[]): boolean => LABEL.test(labelOf(cells)) || SHORT_LABEL.test(labelOf(cells));
  let start = rows.length;
  while (start > 1 && isLabelled(rows[start - 1])) start--;
  const above = rows.slice(0, start);
  if (start === rows.length) {
    const [last, others] = [rows[start - 1], rows.slice(0, -1)];
    return Number(others.length > 2 && !last[0] && others.every(([first]) => first) && sumsUp(last, others));
  }
  const numbered = above.every((cells) => /\d/.test(labelOf(cells)));
  const first = rows.findIndex(
    (cells, at) =>
      at >= start &&
      (numbered || LABEL.test(labelOf(cells))) &&
      !above.some((row) => row.at(cells.findIndex(Boolean)) === labelOf(cells)),
  );
  return first < 0 ? 0 : rows.length - first;
}
