// Gives each missing value the one that the covariates predict from the subjects who are present. Its residual is then 0,
// and the others' residuals are those of a fit to them alone.
import { innerProduct } from '../design/residualiser';

/** A smaller pivot is a column of which nothing is left, such as a site at which nobody has data here. */
const LEAST_PIVOT = 1e-9;

/** Solves symmetric normal equations in place. A coefficient that they leave open is 0. */
function solve(rows: Float64Array[], right: Float64Array): Float64Array {
  rows.forEach((pivotRow, pivot) => {
    if (pivotRow[pivot] < LEAST_PIVOT) return;
    for (let row = pivot + 1; row < rows.length; row++) {
      const factor = rows[row][pivot] / pivotRow[pivot];
      for (let column = pivot; column < rows.length; column++) rows[row][column] -= factor * pivotRow[column];
      right[row] -= factor * right[pivot];
    }
  });
  const solution = new Float64Array(rows.length);
  for (let row = rows.length - 1; row >= 0; row--)
    if (rows[row][row] >= LEAST_PIVOT)
      solution[row] = (right[row] - innerProduct(rows[row], solution)) / rows[row][row];
  return solution;
}

/**
 * `values` is subjects × `stride`, and `missing` gives the subjects who lack each of its columns. `removed` are
 * orthonormal columns that span the intercept and the covariates.
 */
export function fillMissing(
  values: Float32Array,
  stride: number,
  missing: Map<number, number[]>,
  removed: Float64Array[],
): void {
  const own = new Float64Array(values.length / stride);
  for (const [column, lacking] of missing) {
    for (let subject = 0; subject < own.length; subject++) own[subject] = values[subject * stride + column];
    for (const subject of lacking) own[subject] = 0;
    const mean = own.reduce((total, value) => total + value) / (own.length - lacking.length);
    for (let subject = 0; subject < own.length; subject++) own[subject] -= mean;
    for (const subject of lacking) own[subject] = 0;

    const amongPresent = removed.map((one) =>
      Float64Array.from(removed, (other) =>
        lacking.reduce((total, subject) => total - one[subject] * other[subject], Number(one === other)),
      ),
    );
    const slopes = solve(
      amongPresent,
      Float64Array.from(removed, (one) => innerProduct(one, own)),
    );
    for (const subject of lacking)
      values[subject * stride + column] = removed.reduce((fit, one, at) => fit + slopes[at] * one[subject], mean);
  }
}
