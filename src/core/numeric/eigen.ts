import { EigenvalueDecomposition } from 'ml-matrix';
import { integers, matrix, part, rowsOf, type Floats, type Matrix } from './heap';
import { addNormals, addScaled, combine, dot, multiply } from './kernels';
import type { Random } from './random';

const POWER_PASSES = { random: 3, spread: 1 };

/** Gram-Schmidt against the rows before it, twice over: once leaves single-precision rows far from orthogonal. */
export function orthonormaliseRow(rows: Floats[], index: number): void {
  const row = rows[index];
  for (let pass = 0; pass < 2; pass++) {
    for (let earlier = 0; earlier < index; earlier++) addScaled(row, rows[earlier], -dot(row, rows[earlier]));
    combine(row, row, 1 / Math.sqrt(dot(row, row) || 1));
  }
}

/** Where the iteration starts: from random vectors, or from rows of a correlation matrix that lie far apart. */
export type Start = Random | 'spread';

/** Each next row is that of the place which correlates least with the nearest of those before it. */
function takeSpreadRows(span: Matrix, square: Matrix): void {
  const nearness = new Float32Array(square.rows);
  for (const row of rowsOf(span)) {
    let furthest = 0;
    for (let place = 1; place < nearness.length; place++) if (nearness[place] < nearness[furthest]) furthest = place;
    row.set(part(square.values, furthest * square.stride, square.stride));
    for (let place = 0; place < nearness.length; place++)
      if (row[place] > nearness[place]) nearness[place] = row[place];
    nearness[furthest] = Infinity;
  }
}

/** Orthonormal rows that nearly span the leading eigenvectors, and their products with the matrix. */
function dominantSubspace(square: Matrix, size: number, start: Start): { span: Matrix; image: Matrix } {
  let span = matrix(size, square.columns);
  let image = matrix(size, square.columns);
  // The padding's draws are never read.
  if (start !== 'spread') addNormals(span.values, 0, start.fillWords(integers(16)));
  else takeSpreadRows(span, square);
  for (let pass = 0; pass < POWER_PASSES[start === 'spread' ? start : 'random']; pass++) {
    multiply(image, span, square);
    [span, image] = [image, span];
    rowsOf(span).forEach((_, index, rows) => orthonormaliseRow(rows, index));
  }
  multiply(image, span, square);
  return { span, image };
}

/** The sum of the `count` largest eigenvalues of a positive semi-definite matrix. */
export function leadingEigenvalueSum(square: Matrix, count: number, random: Random): number {
  const { span, image } = dominantSubspace(square, count, random);
  return dot(span.values, image.values);
}

/**
 * The leading eigenpairs of a positive semi-definite matrix, largest first and one vector a row,
 * by subspace iteration (Halko, Martinsson and Tropp 2011).
 */
export function leadingEigenpairs(
  square: Matrix,
  count: number,
  start: Start,
): { values: Float64Array; vectors: Matrix } {
  const size = Math.min(square.rows, count + Math.max(16, Math.ceil(count / 5)));
  const { span, image } = dominantSubspace(square, size, start);
  const spanRows = rowsOf(span);
  const projected = rowsOf(image).map((row) => spanRows.map((other) => dot(row, other)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });

  const values = new Float64Array(count);
  const rotation = matrix(count, size);
  rowsOf(rotation).forEach((row, rank) => {
    values[rank] = realEigenvalues[size - 1 - rank];
    row.set(eigenvectorMatrix.getColumn(size - 1 - rank));
  });
  const vectors = matrix(count, square.columns);
  multiply(vectors, rotation, span);
  return { values, vectors };
}
