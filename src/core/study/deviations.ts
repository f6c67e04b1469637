// How far each subject's standardised images lie from the others'.
import type { Residualiser } from '../design/residualiser';
import { indicesWhere } from '../numeric/arrays';

const MOST_DEVIATION_VOXELS = 20_000;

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
