const MISSING = new Set(['', 'na', 'n/a', 'n.a.', '#n/a', '<na>', 'nan', 'null', '.', '-', '–', '—', '?']);
/** What a spreadsheet shows for a failed formula, and SPSS exports for no value. */
const ERROR_CELL = /^#(null!|value!|div\/0!|ref!|num!|name\?|nv)$/i;

export function isMissing(cell: string | undefined): boolean {
  return cell === undefined || MISSING.has(cell.toLowerCase()) || ERROR_CELL.test(cell);
}

/** A number with a decimal point or comma, else NaN. */
export function parseNumber(cell: string): number {
  const plain = cell.replace('−', '-').replace(',', '.');
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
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
