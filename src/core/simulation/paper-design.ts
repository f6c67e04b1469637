// The 2D design of the paper's supplement, on the unit square.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { Grid } from '../../contract/study/space';
import { SIGNAL_VARIANCES, type SimulationOptions } from '../../contract/tools/simulation-options';
import { indicesWhere, sequence } from '../numeric/arrays';
import type { Random } from '../numeric/random';
import { Neighbourhood } from '../space/neighbours';
import { AXES } from '../space/volume/grid';
import { streamFor, type Patch, type Truth } from './truth';

const RADIUS = 0.1;
const PIXEL_MM = 2;
/** Norm 1 gives a diamond, and 2 a disc. */
const REGIONS = [
  { x: 0.3, y: 0.7, norm: 1, sign: 1 },
  { x: 0.7, y: 0.7, norm: 1, sign: 1 },
  { x: 0.3, y: 0.3, norm: 1, sign: 1 },
  { x: 0.5, y: 0.5, norm: 1, sign: -1 },
  { x: 0.7, y: 0.3, norm: 2, sign: -1 },
];

function signAt(across: number, up: number): number {
  const inside = REGIONS.find(
    ({ x, y, norm }) => Math.abs(across - x) ** norm + Math.abs(up - y) ** norm < RADIUS ** norm,
  );
  return inside?.sign ?? 0;
}

/**
 * κ(v, v′) = exp(−0.1(|v|² + |v′|²) − 10|v − v′|²) is a product over the axes, so products of two of these
 * functions of one axis span the process. About a dozen hold all but a hundred-millionth of its variance.
 */
function axisFunctions(points: number[]): number[][] {
  const kernel = points.map((u) => points.map((v) => Math.exp(-0.1 * (u * u + v * v) - 10 * (u - v) ** 2)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(kernel, { assumeSymmetric: true });
  return realEigenvalues.flatMap((value, rank) =>
    value > 1e-8 * points.length ? [eigenvectorMatrix.getColumn(rank).map((entry) => entry * Math.sqrt(value))] : [],
  );
}

function drawProcess(functions: number[][], random: Random): Float32Array {
  const side = functions[0].length;
  const values = new Float32Array(side * side);
  for (const up of functions) {
    const weights = functions.map(() => random.normal());
    const across = up.map((_, i) => functions.reduce((total, each, rank) => total + weights[rank] * each[i], 0));
    for (let pixel = 0; pixel < values.length; pixel++)
      values[pixel] += across[pixel % side] * up[Math.floor(pixel / side)];
  }
  return values;
}

/** The regions are fixed; the logarithm of each modality's noise variance is drawn anew for each replicate. */
export function paperTruth(options: SimulationOptions, seed: number, replicate: number): Truth {
  const { resolution: side, signal, positiveVariance, negativeVariance } = options;
  const varianceOf = (sign: number): number =>
    sign > 0 ? (positiveVariance ?? SIGNAL_VARIANCES[signal][0]) : (negativeVariance ?? SIGNAL_VARIANCES[signal][1]);
  const points = Array.from({ length: side }, (_, index) => index / (side - 1));
  const functions = axisFunctions(points);
  const pixels = sequence(side * side);
  const signs = Int8Array.from(pixels, (pixel) => {
    const sign = signAt(points[pixel % side], points[Math.floor(pixel / side)]);
    return varianceOf(sign) > 0 ? sign : 0;
  });
  const patchOf = (sign: number): Patch => {
    const members = indicesWhere(signs.length, (pixel) => signs[pixel] === sign);
    const sd = Math.sqrt(varianceOf(sign));
    const products = functions.flatMap((across) =>
      functions.flatMap((up) =>
        Array.from(members, (pixel) => sd * across[pixel % side] * up[Math.floor(pixel / side)]),
      ),
    );
    return { members, functions: Float32Array.from(products) };
  };
  const affine = AXES.map((row) => [...AXES.map((axis) => (axis === row ? PIXEL_MM : 0)), 0]);
  const grid: Grid = { shape: [side, side, 1], affine, spaceCode: 0 };
  const random = streamFor(seed, 'noiseVariance', replicate);
  const mask = { grid, voxels: pixels };
  return {
    mask,
    isMni: false,
    signs,
    regions: new Neighbourhood(mask, 6).components(signs),
    patches: [1, -1].filter((sign) => signs.includes(sign)).map(patchOf),
    noiseVariance: [0, 1].map(() => drawProcess(functions, random).map(Math.exp)),
  };
}
