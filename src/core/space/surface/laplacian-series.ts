// A series in a graph's Laplacian, applied to many maps at once by the kernels.
import { floats, integers, withHeap, type Floats } from '../../numeric/heap';
import { addChebyshevTerm, combine, type SparseRows } from '../../numeric/kernels';
import { heatSeries, laplacianOf } from './laplacian';
import type { SiteGraph } from './site-graph';

/** The kernels' lanes. */
const LANES = 4;

/** The matrix with this diagonal, and with each edge's weight times the factor of its two places. On the heap. */
export function sparseRows(
  { starts, targets, weights }: SiteGraph,
  diagonal: Float32Array,
  factorOf: (row: number, column: number) => number,
): SparseRows {
  const entries = targets.length + diagonal.length;
  const rows = { starts: integers(starts.length), targets: integers(entries), weights: floats(entries) };
  for (let place = 0, at = 0; place < diagonal.length; place++) {
    rows.targets[at] = place;
    rows.weights[at++] = diagonal[place];
    for (let edge = starts[place]; edge < starts[place + 1]; edge++) {
      rows.targets[at] = targets[edge];
      rows.weights[at++] = weights[edge] * factorOf(place, targets[edge]);
    }
    rows.starts[place + 1] = at;
  }
  return rows;
}

/** In place. `maps` has a row of `width` values for each place. */
export function applySeries(maps: Floats, width: number, rows: SparseRows, series: number[]): void {
  withHeap(() => {
    const terms = [floats(maps.length), floats(maps.length)];
    combine(terms[0], maps, 1);
    combine(maps, maps, series[0]);
    for (let degree = 1; degree < series.length; degree++)
      addChebyshevTerm(
        maps,
        terms[degree % 2],
        terms[1 - (degree % 2)],
        width,
        rows,
        Math.min(degree, 2),
        series[degree],
      );
  });
}

/** As `heatBlur`, where up to four maps take no longer than one. Its matrix is on the kernels' heap. */
export function heatBlurTogether(graph: SiteGraph, sd: number): (maps: Float32Array[]) => void {
  const { top, diagonal, factors } = laplacianOf(graph);
  const [rows, series] = [sparseRows(graph, diagonal, (row) => factors[row]), heatSeries(sd, top)];
  return (maps) =>
    withHeap(() => {
      const width = LANES * Math.ceil(maps.length / LANES);
      const lanes = floats(width * diagonal.length);
      maps.forEach((map, lane) => {
        for (let place = 0; place < map.length; place++) lanes[place * width + lane] = map[place];
      });
      applySeries(lanes, width, rows, series);
      maps.forEach((map, lane) => {
        for (let place = 0; place < map.length; place++) map[place] = lanes[place * width + lane];
      });
    });
}
