// Cells that look like codes for "not measured", or like typing errors.
import type { Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { StudyDesign } from '../../contract/study/study';
import { quantile } from '../numeric/arrays';
import { parseNumber } from '../numeric/number-text';

/** Such as -9, -9999, 99, 777 and 8888. */
const CODE = /^(-9+|9{2,}|-?(7{3,}|8{3,}))$/;
/** In interquartile ranges beyond the nearer quartile. */
const FENCE = 8;

function naming(
  { subjects }: StudyDesign,
  isStray: (subject: number) => boolean,
  say: (first: number) => string,
  remedy: string,
): Problem[] {
  const strays = subjects.map((_, subject) => subject).filter(isStray);
  if (strays.length === 0) return [];
  const lead = `${say(strays[0])}, for ${counted(strays.length, 'subject')}`;
  const ids = listed(strays.map((subject) => subjects[subject].id));
  return [{ severity: 'warning', cause: `${lead}: ${ids}.`, anonymous: `${lead}.`, remedy }];
}

/** Tells whether a number lies further from these than their own range is wide. */
function farFrom(rest: number[]): (number: number) => boolean {
  const [least, most] = [quantile(rest, 0), quantile(rest, 1)];
  return (number) => number < 2 * least - most || number > 2 * most - least;
}

/** For a column of amounts. */
export function strayAmounts(design: StudyDesign, column: string, numbers: number[]): Problem[] {
  const isCode = (number: number): boolean => CODE.test(String(number));
  const plain = numbers.filter((number) => !isCode(number));
  if (plain.length === 0) return [];
  const [lower, upper] = [quantile(plain, 0.25), quantile(plain, 0.75)];
  const reach = FENCE * (upper - lower) || Infinity;
  const isFar = farFrom(plain.filter((number) => number >= lower - reach && number <= upper + reach));
  const isOutside = (number: number): boolean => number < lower - reach || number > upper + reach;
  return [
    ...naming(
      design,
      (subject) => isCode(numbers[subject]) && isFar(numbers[subject]),
      (first) =>
        `"${column}" is ${numbers[first]}, which looks like a code for a missing value but is analysed as a number`,
      'If it is a code, replace it with NA.',
    ),
    ...naming(
      design,
      (subject) => !isCode(numbers[subject]) && isOutside(numbers[subject]) && isFar(numbers[subject]),
      () => `"${column}" has a value far from all others, which will dominate its adjustment`,
      'Check for a typing error or another unit. If it is a code for a missing value, replace it with NA.',
    ),
  ];
}

/** For a column of categories, sites or families, where all who share a code would count as alike. */
export function strayLevels(design: StudyDesign, column: string, cells: string[]): Problem[] {
  const others = cells.filter((cell) => !CODE.test(cell)).map(parseNumber);
  if (others.length === 0) return [];
  const isFar = others.some(Number.isNaN) ? (): boolean => true : farFrom(others);
  return naming(
    design,
    (subject) => CODE.test(cells[subject]) && (cells[subject].startsWith('-') || isFar(Number(cells[subject]))),
    (first) =>
      `"${column}" is ${cells[first]}, which looks like a code for a missing value but is treated as a level of its own`,
    'If it is a code, replace it with the true value, or with NA.',
  );
}
