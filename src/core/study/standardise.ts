import { innerProduct, type Residualiser } from '../design/residualiser';
import { indicesWhere } from '../numeric/arrays';
import { stackRows, type ImageStack } from './image-stack';

/** A spread this small beside a voxel's own size is single-precision rounding, not variation. */
const CONSTANT = 3e-7;
/** Columns taken out of the rows at a time: one line of the processor's cache. */
const GROUP = 16;
const MOST_DEVIATION_VOXELS = 20_000;

function sumOfSquares(values: Float64Array, count: number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += values[index] * values[index];
  return total;
}

/**
 * Turns one value per subject into rows, and gives the factor that standardises them, or 0 if they do not vary.
 * `unit` is one more column to remove: rows of length 1, or all zero.
 */
function adjust(values: Float64Array, residualiser: Residualiser, unit?: Float64Array): number {
  const rowCount = residualiser.rowSubjects.length;
  const size = sumOfSquares(values, values.length);
  residualiser.toRows(values);
  if (unit) {
    const along = innerProduct(unit, values);
    for (let row = 0; row < rowCount; row++) values[row] -= along * unit[row];
  }
  const spread = sumOfSquares(values, rowCount);
  return spread > CONSTANT * CONSTANT * size ? Math.sqrt(rowCount / spread) : 0;
}

/** Copies the listed columns into `lanes`, one after another. */
function takeColumns(rows: Float32Array[], columns: Int32Array, lanes: Float64Array): void {
  const count = rows.length;
  for (let row = 0; row < count; row++) {
    const values = rows[row];
    for (let lane = 0; lane < columns.length; lane++) lanes[lane * count + row] = values[columns[lane]];
  }
}

/** Writes the chosen lanes, scaled, into the columns from `first` on. */
function putColumns(
  rows: Float32Array[],
  first: number,
  lanes: Float64Array,
  chosen: Int32Array,
  scales: Float64Array,
): void {
  const count = rows.length;
  for (let row = 0; row < count; row++) {
    const values = rows[row];
    for (let at = 0; at < chosen.length; at++)
      values[first + at] = lanes[chosen[at] * count + row] * scales[chosen[at]];
  }
}

/** For each of the listed columns of the covariate images, what the covariates leave of it, as `adjust` takes it. */
function unitColumns(rows: Float32Array[], columns: Int32Array, residualiser: Residualiser): Float64Array[] {
  const rowCount = residualiser.rowSubjects.length;
  const lanes = new Float64Array(columns.length * rows.length);
  takeColumns(rows, columns, lanes);
  return Array.from(columns, (_, lane) => {
    const values = lanes.subarray(lane * rows.length, (lane + 1) * rows.length);
    const factor = adjust(values, residualiser) / Math.sqrt(rowCount);
    return values.subarray(0, rowCount).map((value) => value * factor);
  });
}

export interface Standardised {
  /** The listed columns that were not constant. They now stand first in each stack, in order. */
  kept: Int32Array;
  /** At how many of them the covariate image did not vary, so that it was not adjusted for. */
  unadjusted: number;
  images: [ImageStack, ImageStack];
}

/**
 * Regresses the covariates, and any covariate image, out of each listed column and scales it to a mean square of 1, in
 * place. The covariate image is left adjusted, scaled and moved up alike.
 */
export function standardise(
  stacks: [ImageStack, ImageStack],
  columns: Int32Array,
  residualiser: Residualiser,
  covariateImage?: ImageStack,
): Standardised {
  const rowCount = residualiser.rowSubjects.length;
  const subjectCount = stacks[0].rowCount;
  const modalities = stacks.map((stack) => ({
    rows: stackRows(stack),
    lanes: new Float64Array(GROUP * subjectCount),
    scales: new Float64Array(GROUP),
  }));
  const kept = new Int32Array(columns.length);
  const covariateRows = covariateImage ? stackRows(covariateImage) : [];
  let keptCount = 0;
  let unadjusted = 0;
  for (let start = 0; start < columns.length; start += GROUP) {
    const group = columns.subarray(start, start + GROUP);
    const units = covariateImage && unitColumns(covariateRows, group, residualiser);
    for (const { rows, lanes, scales } of modalities) {
      takeColumns(rows, group, lanes);
      for (let lane = 0; lane < group.length; lane++)
        scales[lane] = adjust(
          lanes.subarray(lane * subjectCount, (lane + 1) * subjectCount),
          residualiser,
          units?.[lane],
        );
    }
    const varying = indicesWhere(group.length, (lane) => modalities.every(({ scales }) => scales[lane] > 0));
    for (const { rows, lanes, scales } of modalities) putColumns(rows, keptCount, lanes, varying, scales);
    for (const lane of varying) {
      if (units) {
        units[lane].forEach((value, row) => (covariateRows[row][keptCount] = value * Math.sqrt(rowCount)));
        if (!units[lane].some(Boolean)) unadjusted++;
      }
      kept[keptCount++] = group[lane];
    }
  }
  return {
    kept: kept.subarray(0, keptCount),
    unadjusted,
    images: [
      { ...stacks[0], rowCount },
      { ...stacks[1], rowCount },
    ],
  };
}

/** The even sample of voxels over which subjects' deviations are taken. */
export function deviationVoxels(voxelCount: number): Int32Array {
  const step = Math.ceil(voxelCount / MOST_DEVIATION_VOXELS);
  return indicesWhere(voxelCount, (voxel) => voxel % step === 0);
}

/** Each subject's sum of squared residuals over the listed columns. */
export function deviationSquares(rows: Float32Array[], columns: Int32Array, residualiser: Residualiser): Float64Array {
  const values = new Float64Array(rows.length);
  const totals = residualiser.toSubjects(values);
  for (const column of columns) {
    for (let row = 0; row < rows.length; row++) values[row] = rows[row][column];
    const residuals = residualiser.toSubjects(values);
    for (let subject = 0; subject < totals.length; subject++) totals[subject] += residuals[subject] ** 2;
  }
  return totals;
}

/** `counts` says over how many places each subject's squares were summed. */
export function deviationsFrom(squares: Float64Array, rowCount: number, counts: Int32Array): number[] {
  return Array.from(squares, (total, subject) =>
    Math.sqrt(total * (squares.length / rowCount / Math.max(1, counts[subject]))),
  );
}
