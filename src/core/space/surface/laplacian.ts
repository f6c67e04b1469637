// Functions of a graph's Laplacian L, as Chebyshev series in A = 1 − 2L/top, whose eigenvalues lie from −1 to 1.
import { quantile, sum } from '../../numeric/arrays';
import type { SiteGraph } from './site-graph';

/** A series needs more terms the faster its fastest place diffuses, so tiny triangles are held to this many medians. */
const FASTEST = 2.5;
const NODES = 1024;

export interface Laplacian {
  /** No eigenvalue is larger. In 1/mm². */
  top: number;
  /** A's diagonal. Off it, A is an edge's weight times the factor of its row. */
  diagonal: Float32Array;
  factors: Float64Array;
}

export function laplacianOf({ sizes, starts, weights }: SiteGraph): Laplacian {
  const degrees = sizes.map((_, place) => sum(weights.subarray(starts[place], starts[place + 1])));
  const rates = degrees.map((degree, place) => (degree > 0 ? degree / sizes[place] : 0));
  const moving = rates.filter((rate) => rate > 0 && rate < Infinity);
  const limit = moving.length > 0 ? Math.min(FASTEST * quantile(moving, 0.5), quantile(moving, 1)) : 1;
  const factors = degrees.map((degree, place) => (degree > 0 ? Math.min(rates[place] / limit, 1) / degree : 0));
  const diagonal = Float32Array.from(degrees, (degree, place) => 1 - degree * factors[place]);
  return { top: 2 * limit, diagonal, factors };
}

/** The coefficients of a function of the eigenvalue that is 1 at 0, until the rest add up to less than `tolerance`. */
export function chebyshevSeries(of: (eigenvalue: number) => number, top: number, tolerance: number): number[] {
  const angles = Array.from({ length: NODES }, (_, node) => (Math.PI * (node + 0.5)) / NODES);
  const values = angles.map((angle) => of((top * (1 - Math.cos(angle))) / 2));
  const series: number[] = [];
  let total = 0;
  while (series.length < 2 || (Math.abs(1 - total) > tolerance && series.length < NODES / 2)) {
    const degree = series.length;
    const term = (sum(values.map((value, node) => value * Math.cos(degree * angles[node]))) * (degree ? 2 : 1)) / NODES;
    series.push(term);
    total += term;
  }
  return series.map((term) => term / total);
}

/** Heat that spreads for a time of SD²/2, which on a plane is the Gaussian blur. None leaves the mask. */
export function heatSeries(sd: number, top: number): number[] {
  return chebyshevSeries((eigenvalue) => Math.exp((-eigenvalue * sd * sd) / 2), top, 2e-3);
}

/** Without the kernels, which the window cannot load. */
export function heatBlur(graph: SiteGraph, sd: number): (map: Float32Array) => void {
  const { starts, targets } = graph;
  const { top, diagonal, factors } = laplacianOf(graph);
  const series = heatSeries(sd, top);
  const weights = graph.weights.slice();
  factors.forEach((factor, place) => {
    for (let edge = starts[place]; edge < starts[place + 1]; edge++) weights[edge] *= factor;
  });
  const terms = [0, 1].map(() => new Float32Array(diagonal.length));
  const addTerm = (map: Float32Array, degree: number): void => {
    const [last, next] = [terms[(degree + 1) % 2], terms[degree % 2]];
    const [gain, coefficient] = [Math.min(degree, 2), series[degree]];
    for (let place = 0, edge = 0; place < map.length; place++) {
      let total = diagonal[place] * last[place];
      for (const end = starts[place + 1]; edge < end; edge++) total += weights[edge] * last[targets[edge]];
      map[place] += coefficient * (next[place] = gain * total - next[place]);
    }
  };
  return (map) => {
    terms[0].set(map);
    terms[1].fill(0);
    for (let place = 0; place < map.length; place++) map[place] *= series[0];
    for (let degree = 1; degree < series.length; degree++) addTerm(map, degree);
  };
}
