// Values that only stand in for data that a subject lacks, as below a short field of view or in a lesion.
// A subject without either image at a place lies far from everyone else in both, which looks like a strong correlation.
import type { StudyDesign } from '../../contract/study/study';
import { columnMeans, columnsWithSmall } from '../numeric/columns';
import type { Floats } from '../numeric/heap';
import { mostLacking } from './coverage';

/** As shares of the mean at a place: what is next to nothing, and what every other subject must then exceed. */
const [NEXT_TO_NOTHING, CLEAR] = [0.05, 0.25];
/** How many SDs the others' mean must lie from zero, for exact zeros and for values that are next to nothing. */
const DISTANCE = { zero: 2, small: 4 };
const FEWEST_OTHERS = 3;

export interface MissingValues {
  /** The places that are left out for them. */
  placeCount: number;
  /** For each subject, how many places they lack, whether or not those are left out. */
  bySubject: number[];
}

/** Whether the others' values lie so far from zero that those of `lacking` cannot belong with them. That list rises. */
function standApart(values: Float32Array, lacking: number[], isExact: boolean): boolean {
  let total = 0;
  let squares = 0;
  let least = Infinity;
  for (let subject = 0, next = 0; subject < values.length; subject++) {
    if (next < lacking.length && lacking[next] === subject) {
      next++;
      continue;
    }
    const value = values[subject];
    total += value;
    squares += value * value;
    least = Math.min(least, Math.abs(value));
  }
  const count = values.length - lacking.length;
  if (count < FEWEST_OTHERS) return false;
  const centre = Math.abs(total / count);
  const sd = Math.sqrt(Math.max(0, squares / count - centre ** 2));
  return isExact ? centre > DISTANCE.zero * sd : centre > DISTANCE.small * sd && least > CLEAR * centre;
}

function takeColumn(target: Float32Array, values: Float32Array, column: number, stride: number): void {
  for (let subject = 0; subject < target.length; subject++) target[subject] = values[subject * stride + column];
}

/** From both modalities' values at one place, and what counts there as next to nothing. */
function standInsAt(both: Float32Array[], firstLimit: number, secondLimit: number, anyZero: boolean): number[] {
  const small: number[] = [];
  const exact: number[] = [];
  for (let subject = 0; subject < both[0].length; subject++) {
    const x = both[0][subject];
    const y = both[1][subject];
    const isExact = anyZero ? x === 0 || y === 0 : x === 0 && y === 0;
    if (isExact) exact.push(subject);
    if (isExact || (Math.abs(x) <= firstLimit && Math.abs(y) <= secondLimit)) small.push(subject);
  }
  const areApart = (some: number[], isExact: boolean): boolean =>
    some.length > 0 && both.every((values) => standApart(values, some, isExact));
  return areApart(small, false) ? small : anyZero || areApart(exact, true) ? exact : [];
}

/**
 * The subjects whose values at each of the listed columns only stand in for missing data, where any do.
 * With `zeros` left open, a subject lacks a place if both images are zero or next to nothing there, far from all others.
 */
function findStandIns(
  modalities: Floats[],
  stride: number,
  columns: Int32Array,
  zeros: StudyDesign['zeros'],
): Map<number, number[]> {
  const limits = modalities.map((values) =>
    columnMeans(values, stride).map((mean) => Math.abs(NEXT_TO_NOTHING * mean)),
  );
  const found = new Map<number, number[]>();
  const anyZero = zeros === 'missing';
  const both = modalities.map(() => new Float32Array(modalities[0].length / stride));
  for (const column of columnsWithSmall(modalities, limits, columns, anyZero)) {
    modalities.forEach((values, modality) => takeColumn(both[modality], values, column, stride));
    const lacking = standInsAt(both, limits[0][column], limits[1][column], anyZero);
    if (lacking.length > 0) found.set(column, lacking);
  }
  return found;
}

/** The subjects with a value that is not finite, or that is zero where that counts as none. Their values become 0. */
function takeGaps(
  images: Float32Array[],
  stride: number,
  columns: Int32Array,
  zeroIsGap: boolean,
): Map<number, number[]> {
  const found = new Map<number, number[]>();
  const isGap = (value: number): boolean => (value === 0 ? zeroIsGap : !Number.isFinite(value));
  for (let start = 0; start < images[0].length; start += stride)
    for (const column of columns) {
      if (!images.some((values) => isGap(values[start + column]))) continue;
      for (const values of images) values[start + column] = 0;
      if (!found.get(column)?.push(start / stride)) found.set(column, [start / stride]);
    }
  return found;
}

export function zerosAreValues({ zeros, earlierReading }: StudyDesign): boolean {
  return (zeros ?? (earlierReading && 'values')) === 'values';
}

/**
 * The subjects who lack data at each of the listed columns, where any do. `images` are the two modalities and any third
 * image, each as subjects × `stride` values, and are overwritten.
 */
export function findMissing(
  images: Floats[],
  stride: number,
  columns: Int32Array,
  design: StudyDesign,
): Map<number, number[]> {
  // With full coverage, the columns with gaps have been left out already.
  const found =
    mostLacking(design) === 0 ? new Map<number, number[]>() : takeGaps(images, stride, columns, !design.mask);
  if (zerosAreValues(design)) return found;
  for (const [column, subjects] of findStandIns(images.slice(0, 2), stride, columns, design.zeros))
    found.set(column, [...new Set([...(found.get(column) ?? []), ...subjects])]);
  return found;
}
