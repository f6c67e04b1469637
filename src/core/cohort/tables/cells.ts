const MISSING = new Set(['', 'na', 'n/a', 'n.a.', '#n/a', '<na>', 'nan', 'null', '.', '-', '–', '—', '?']);
/** What a spreadsheet shows for a failed formula, and SPSS exports for no value. */
const ERROR_CELL = /^#(null!|value!|div\/0!|ref!|num!|name\?|nv)$/i;

export function isMissing(cell: string | undefined): boolean {
  return cell === undefined || MISSING.has(cell.toLowerCase()) || ERROR_CELL.test(cell);
}
