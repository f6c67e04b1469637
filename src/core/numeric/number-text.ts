// Numbers as tables write them.

/** Without the typographic minus, or the wide digits of East Asian keyboards. */
function narrow(cell: string): string {
  return cell.replace('−', '-').replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'));
}

/** A number with a decimal point or comma, else NaN. */
export function parseNumber(cell: string): number {
  const plain = narrow(cell).replace(',', '.');
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** With a decimal point, and with a decimal comma. */
const GROUPED = [
  { form: /^[-+]?([1-9]\d{0,2}([,\s'’]\d{3})+|\d+)(\.\d+)?$/, separators: /[,\s'’]/g },
  { form: /^[-+]?([1-9]\d{0,2}([.\s'’]\d{3})+|\d+)(,\d+)?$/, separators: /[.\s'’]/g },
];

/** A column such as 987.5 and 1,014.2 without its thousands separators, if only one reading fits every cell. */
export function ungrouped(cells: string[]): string[] {
  if (!cells.some((cell) => Number.isNaN(parseNumber(cell)))) return cells;
  const readings = GROUPED.filter(({ form }) => cells.every((cell) => form.test(narrow(cell)))).map(({ separators }) =>
    cells.map((cell) => String(parseNumber(narrow(cell).replace(separators, '')))),
  );
  return new Set(readings.map((reading) => reading.join())).size === 1 ? readings[0] : cells;
}

/**
 * A cell such as 1,234 or 1.234 whose mark may group thousands, in a column that does not settle it.
 * If every cell has that form, both readings differ by a constant factor and give the same analysis.
 */
export function ambiguousNumber(cells: string[]): string | undefined {
  const grouped = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
  const withComma = cells.filter((cell) => cell.includes(','));
  const withPoint = cells.filter((cell) => cell.includes('.'));
  if (withComma.length > 0 && withPoint.length > 0) return withComma.find((cell) => grouped.test(cell));
  const marked = [...withComma, ...withPoint];
  const open = marked.length < cells.length && marked.every((cell) => grouped.test(cell));
  // Beside small whole numbers, 1.125 is a decimal; beside 980 it may be a thousand and more.
  const plausible = withComma.length > 0 || cells.some((cell) => /^[-+−]?\d{3}$/.test(cell) && parseNumber(cell) > 500);
  return open && plausible ? marked.at(0) : undefined;
}
