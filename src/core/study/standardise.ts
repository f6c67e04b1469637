import { stackRows, type ImageStack } from './image-stack';
import type { Residualiser } from './residualiser';

/** A spread this small beside a voxel's own size is single-precision rounding, not variation. */
const CONSTANT = 3e-7;

function sumOfSquares(values: Float64Array, count: number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += values[index] * values[index];
  return total;
}

export interface Standardised {
  /** The listed columns that were not constant. They now stand first in each stack, in order. */
  kept: Int32Array;
  images: [ImageStack, ImageStack];
}

/** Regresses the covariates out of each listed column and scales it to a mean square of 1, in place. */
export function standardise(
  stacks: [ImageStack, ImageStack],
  columns: Int32Array,
  residualiser: Residualiser,
): Standardised {
  const rowCount = residualiser.rowSubjects.length;
  const modalities = stacks.map((stack) => ({
    rows: stackRows(stack),
    values: new Float64Array(stack.rowCount),
    scale: 0,
  }));
  const kept = new Int32Array(columns.length);
  let keptCount = 0;
  for (const column of columns) {
    const varies = modalities.every((modality) => {
      const { rows, values } = modality;
      for (let subject = 0; subject < values.length; subject++) values[subject] = rows[subject][column];
      const size = sumOfSquares(values, values.length);
      residualiser.toRows(values);
      const spread = sumOfSquares(values, rowCount);
      modality.scale = Math.sqrt(rowCount / spread);
      return spread > CONSTANT * CONSTANT * size;
    });
    if (!varies) continue;
    for (const { rows, values, scale } of modalities) {
      for (let row = 0; row < rowCount; row++) rows[row][keptCount] = values[row] * scale;
    }
    kept[keptCount++] = column;
  }
  return {
    kept: kept.subarray(0, keptCount),
    images: [
      { ...stacks[0], rowCount },
      { ...stacks[1], rowCount },
    ],
  };
}

/** Each subject's root mean square standardised residual, over an even sample of the first `voxelCount` columns. */
export function subjectDeviations(stack: ImageStack, voxelCount: number, residualiser: Residualiser): number[] {
  const rows = stackRows(stack);
  const step = Math.ceil(voxelCount / 20_000);
  const column = new Float64Array(rows.length);
  const totals = residualiser.toSubjects(column);
  for (let voxel = 0; voxel < voxelCount; voxel += step) {
    for (let row = 0; row < rows.length; row++) column[row] = rows[row][voxel];
    const residuals = residualiser.toSubjects(column);
    for (let subject = 0; subject < totals.length; subject++) totals[subject] += residuals[subject] ** 2;
  }
  const scale = totals.length / rows.length / Math.ceil(voxelCount / step);
  return Array.from(totals, (total) => Math.sqrt(total * scale));
}
