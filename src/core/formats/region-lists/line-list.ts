// Lists without column names. What a number beside a name means is judged from all the lines together.
import { inOrder, numbered, WHOLE, type Entry, type Reading } from './reading';

const NUMBERED = /^"?(\d{1,9})(?:\.0+)?"?[.:)]?( *[\t,;]| )\s*(.*)$/;
const NUMBER = /^(-?\d+(\.\d*)?|#[\da-f]{6,8})$/i;
const HEADING = /^(names?|labels?|regions?|rois?|(region|label|roi)[ _]?names?)$/i;

function most<Item>(items: Item[], test: (item: Item) => boolean): boolean {
  return 2 * items.filter(test).length > items.length;
}

function mostlyDistinct(names: string[]): boolean {
  return new Set(names).size > 0.9 * names.length;
}

/** How many of the words, from the start, are numbers. */
function leadingNumbers(words: string[]): number {
  const at = words.findIndex((word) => !NUMBER.test(word));
  return at < 0 ? words.length : at;
}

/** What follows a line's number, less any cells after the name. ITK-SNAP quotes the name, after six numbers. */
function namePart(separator: string, rest: string): { text: string; whole: boolean } {
  const quoted = /^[\d\s.,;]*"((?:[^"]|"")*)"/.exec(rest);
  if (quoted) return { text: quoted[1].replaceAll('""', '"').trim(), whole: true };
  const mark = separator.at(-1) ?? ' ';
  const cells = rest.split(mark === ' ' ? '\t' : mark).filter((cell) => cell.trim() !== '');
  if (mark === ' ') return { text: cells.join(' '), whole: false };
  const trimmed = cells.map((cell) => cell.trim());
  const first = Math.min(leadingNumbers(trimmed), cells.length - 1);
  if (mark === '\t') return { text: trimmed.at(first) ?? '', whole: false };
  const end = Math.max(first + 1, cells.length - leadingNumbers(trimmed.reverse()));
  return { text: cells.slice(first, end).join(mark).trim(), whole: true };
}

/** Colours come after the name in FreeSurfer's table, and before it in FSLeyes'. */
function withoutColours(lines: string[][]): string[][] {
  const trailing = (words: string[]): number => leadingNumbers(words.slice(1).reverse());
  const count = [4, 3].find((channels) => most(lines, (words) => trailing(words) >= channels));
  if (count) return lines.map((words) => words.slice(0, words.length - Math.min(count, trailing(words))));
  if (most(lines, (words) => words.length > 3 && leadingNumbers(words) >= 3))
    return lines.map((words) => words.slice(Math.min(3, leadingNumbers(words))));
  return lines.map((words) => words.filter((word) => !/^#[\da-f]{6}$/i.test(word)));
}

function numberFirst(matches: RegExpExecArray[]): Reading[] {
  const labels = matches.map((match) => Number(match[1]));
  const parts = matches.map(([, , separator, rest]) => namePart(separator, rest));
  const split = withoutColours(parts.map(({ text }) => text.split(/\s+/)));
  const words = parts.map(({ text, whole }, at) => (whole ? [text] : split[at]));
  const hasCode = (line: string[]): boolean => line.length === 2 && WHOLE.test(line[1]);
  // "1 Precentral_L 2001" ends in the region's number in another release of the atlas. "1 Area 17" does not.
  const coded = most(words, hasCode) && mostlyDistinct(words.map(([name]) => name));
  const names = words.map((line) => (coded && hasCode(line) ? line[0] : line.join(' ')));
  const byFirst = numbered(names.map((name, at) => [labels[at], name]));
  return coded ? [byFirst, numbered(names.map((name, at) => [Number(words[at][1]), name]))] : [byFirst];
}

/** "Precentral_L 2001", or with an abbreviation in front, as AAL for SPM has it. */
function numberLast(lines: string[]): Reading | null {
  const rows = lines.flatMap((line): Entry[] => {
    const match = /^(.*[^\s,;])[\s,;]+(\d{1,9})$/.exec(line);
    return match ? [[Number(match[2]), match[1].replace(/^"(.*)"$/, '$1')]] : [];
  });
  if (2 * rows.length <= lines.length || !mostlyDistinct(rows.map(([, name]) => name))) return null;
  const cells = rows.map(([, name]) => name.split(name.includes('\t') ? /\s*\t\s*/ : / +/));
  const abbreviated =
    cells.every((row, at) => row.length === 2 && (rows[at][1].includes('\t') || !/[a-z]/.test(row[0]))) &&
    mostlyDistinct(cells.map((row) => row[1]));
  return numbered(rows.map(([label, name], at) => [label, abbreviated ? cells[at][1] : name]));
}

/** Connectome Workbench puts a name on one line, and its number and colour on the next. */
function alternating(lines: string[]): Reading | null {
  const isKey = (line: string): boolean => /^\d+(\s+\d+){4}$/.test(line);
  if (lines.length < 2 || !lines.every((line, at) => isKey(line) === (at % 2 === 1))) return null;
  return numbered(lines.flatMap((line, at): Entry[] => (at % 2 === 1 ? [[parseInt(line), lines[at - 1]]] : [])));
}

/** The likeliest reading first. */
export function lineList(lines: string[]): Reading[] {
  const paired = alternating(lines);
  if (paired) return [paired];
  const matches = lines.map((line) => NUMBERED.exec(line)).filter((match) => match !== null);
  if (matches.length > 0 && 2 * matches.length >= lines.length) return numberFirst(matches);
  const names = lines.map((line) => line.replace(/^"(.*)"$/, '$1'));
  const alone = inOrder(names.slice(HEADING.test(names.at(0) ?? '') ? 1 : 0));
  const last = numberLast(lines);
  return last ? [last, alone] : [alone];
}
