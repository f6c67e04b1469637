// A Matérn field on a surface has the covariance (κ² + L)^−(ν + d/2), with L the Laplacian (Whittle 1954).
// Unlike the Matérn function of distances along a folded sheet, that is positive definite on any mesh.
import type { Mask, Surface } from '../../contract/space';
import { floats, matrix, rowsOf, withHeap, type Matrix } from '../numeric/heap';
import { addScaled, combine, multiply, multiplyEach } from '../numeric/kernels';
import { chebyshevSeries, laplacianOf } from '../space/laplacian';
import { SiteGraph } from '../space/site-graph';
import { pieceAt, pieceStarts } from '../space/surface';
import type { MaternKernel } from './matern';

/** In place of zeros, which would pass through subnormal numbers on their way up and slow every step. */
const NEARLY_ZERO = 1e-12;

/** A function of the symmetric form of the Laplacian. */
function fillRoot(root: Matrix, graph: SiteGraph, of: (eigenvalue: number) => number): void {
  const { starts, targets, weights } = graph;
  const { top, diagonal, factors } = laplacianOf(graph);
  const series = chebyshevSeries(of, top, 0.01);
  const [total, ...terms] = [root, matrix(root.rows, root.rows), matrix(root.rows, root.rows)].map((one) =>
    rowsOf(one),
  );
  terms[0].forEach((row, place) => {
    row.fill(NEARLY_ZERO, 0, root.rows);
    row[place] = 1;
    addScaled(total[place], row, series[0]);
  });
  for (let degree = 1; degree < series.length; degree++) {
    const [last, gain] = [terms[(degree + 1) % 2], Math.min(degree, 2)];
    terms[degree % 2].forEach((row, place) => {
      combine(row, row, -1, last[place], gain * diagonal[place]);
      for (let edge = starts[place]; edge < starts[place + 1]; edge++)
        addScaled(row, last[targets[edge]], gain * weights[edge] * Math.sqrt(factors[place] * factors[targets[edge]]));
      addScaled(total[place], row, series[degree]);
    });
  }
}

/** The correlation between every two places of a block, which lies within one piece. */
export function meshMaternMatrix(block: Mask, surface: Surface, { smoothness, range }: MaternKernel): Matrix {
  const count = block.voxels.length;
  const dimensions = surface.pieces[pieceAt(pieceStarts(surface), block.voxels[0])].kind === 'mesh' ? 2 : 3;
  const [squaredKappa, power] = [(2 * smoothness) / range ** 2, smoothness + dimensions / 2];
  const result = matrix(count, count);
  withHeap(() => {
    // As the square of a symmetric matrix, it stays positive wherever the series is cut off.
    const root = matrix(count, count);
    fillRoot(root, new SiteGraph(block, surface), (eigenvalue) => (1 + eigenvalue / squaredKappa) ** (-power / 2));
    multiply(result, root, root);
    // The variance doubles towards a block's border, which would show in the maps.
    const [rows, scales] = [rowsOf(result), floats(count)];
    rows.forEach((row, place) => (scales[place] = row[place] ** -0.5));
    rows.forEach((row, place) => multiplyEach(row, row, scales, scales[place]));
  });
  return result;
}
