// A Matérn field on a surface has the covariance (κ² + L)^−(ν + d/2), with L the Laplacian (Whittle 1954).
// Unlike the Matérn function of distances along a folded sheet, that is positive definite on any mesh.
import type { SurfaceMask } from '../../contract/study/space';
import { floats, matrix, rowsOf, withHeap, type Matrix } from '../numeric/heap';
import { addTransposedProduct, multiplyEach } from '../numeric/kernels';
import { chebyshevSeries, laplacianOf } from '../space/surface/laplacian';
import { applySeries, sparseRows } from '../space/surface/laplacian-series';
import { SiteGraph } from '../space/surface/site-graph';
import { pieceAt, pieceStarts } from '../space/surface/surface';
import type { MaternKernel } from './matern';

/** In place of zeros, which would pass through subnormal numbers on their way up and slow every step. */
const NEARLY_ZERO = 1e-12;

/** A function of the symmetric form of the Laplacian. */
function fillRoot(root: Matrix, graph: SiteGraph, of: (eigenvalue: number) => number): void {
  const { top, diagonal, factors } = laplacianOf(graph);
  rowsOf(root).forEach((row, place) => {
    row.fill(NEARLY_ZERO, 0, root.rows);
    row[place] = 1;
  });
  const rows = sparseRows(graph, diagonal, (one, other) => Math.sqrt(factors[one] * factors[other]));
  applySeries(root.values, root.stride, rows, chebyshevSeries(of, top, 0.01));
}

/** Only half of the products are needed. `out` must hold zeros. */
function squareSymmetric(out: Matrix, root: Matrix): void {
  const { values, rows, stride } = out;
  addTransposedProduct(out, root, root, rows, true);
  for (let row = 1; row < rows; row++)
    for (let column = 0; column < row; column++) values[column * stride + row] = values[row * stride + column];
}

/** The correlation between every two places of a block, which lies within one piece. */
export function meshMaternMatrix(block: SurfaceMask, { smoothness, range }: MaternKernel): Matrix {
  const { surface } = block;
  const count = block.voxels.length;
  const dimensions = surface.pieces[pieceAt(pieceStarts(surface), block.voxels[0])].kind === 'mesh' ? 2 : 3;
  const [squaredKappa, power] = [(2 * smoothness) / range ** 2, smoothness + dimensions / 2];
  const result = matrix(count, count);
  withHeap(() => {
    // As the square of a symmetric matrix, it stays positive wherever the series is cut off.
    const root = matrix(count, count);
    fillRoot(root, new SiteGraph(block), (eigenvalue) => (1 + eigenvalue / squaredKappa) ** (-power / 2));
    squareSymmetric(result, root);
    // The variance doubles towards a block's border, which would show in the maps.
    const [rows, scales] = [rowsOf(result), floats(count)];
    rows.forEach((row, place) => (scales[place] = row[place] ** -0.5));
    rows.forEach((row, place) => multiplyEach(row, row, scales, scales[place]));
  });
  return result;
}
