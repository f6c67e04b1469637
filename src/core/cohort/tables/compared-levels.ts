// Which two levels of a column are compared, and who is in neither.
import { InputError } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import type { DataSetup } from '../../../contract/project/project';
import { questionOf, type Asked } from '../../analysis/resolve';
import { parseNumber, ungrouped } from '../../numeric/number-text';
import { isMissing } from './cells';
import { levelKey, levelsOf } from './levels';

interface Cells {
  values: Partial<Record<string, string>>;
}

const MOST_PAIRED = 50;
export const OTHER_GROUP = 'in neither of the compared groups';

export function isNumeric(cells: string[]): boolean {
  return !ungrouped(cells).map(parseNumber).some(Number.isNaN);
}

/** Numbers by their value, and words by the alphabet. */
export function sortedLevels(rows: Cells[], column: string): string[] {
  const { names } = levelsOf(rows.map(({ values }) => values[column] ?? '').filter((cell) => !isMissing(cell)));
  return names.every((name) => !Number.isNaN(parseNumber(name)))
    ? names.sort((one, other) => parseNumber(one) - parseNumber(other))
    : names.sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** The two that are `wanted`, as the table spells them, or else the only two. */
export function chooseLevels(rows: Cells[], column: string, file?: string, wanted?: string[]): [string, string] {
  const levels = sortedLevels(rows, column);
  const has = `"${column}" has ${counted(levels.length, 'level')}${levels.length > 0 ? `: ${listed(levels)}` : ''}.`;
  if (levels.length < 2) throw new InputError({ file, cause: has, remedy: 'Choose a column that names two groups.' });
  const remedy =
    'Name two different ones with --compare-levels A,B. Differences are B minus A. For several pairs, use --compare-pairs.';
  // A level may hold a comma, and PowerShell may hand A,B over as "A B".
  const pairs = levels.length > MOST_PAIRED ? [] : levels.flatMap((one) => levels.map((other) => [one, other]));
  const plain = (names: string[]): string => levelKey(names.join().replace(/[\s,]+/g, ' '));
  const spelled =
    wanted?.length === 2 ? wanted : wanted && (pairs.find((pair) => plain(pair) === plain(wanted)) ?? wanted);
  const chosen = (spelled ?? levels).map((name) => {
    const level = levels.find((known) => levelKey(known) === levelKey(name));
    if (level === undefined) throw new InputError({ file, cause: `No subject is in "${name}". ${has}`, remedy });
    return level;
  });
  if (chosen.length !== 2 || chosen[0] === chosen[1]) throw new InputError({ file, cause: has, remedy });
  return [chosen[0], chosen[1]];
}

export function inOtherGroup(asked: Asked, { values }: Cells): boolean {
  const { columns, groups } = questionOf(asked);
  const cell = columns.map((column) => values[column]).at(0) ?? '';
  return groups.length > 0 && !isMissing(cell) && !groups.some(({ level }) => levelKey(level) === levelKey(cell));
}

export function withoutOtherGroups(setup: DataSetup, joined: Cells[]): DataSetup {
  const rows = setup.rows.map((row, at) => (inOtherGroup(setup, joined[at]) ? { ...row, included: false } : row));
  return { ...setup, rows };
}
