// The integrated method's test of one set of voxels: is ρ zero in the covariance [[R₁, ρI], [ρI, R₂]]?
import erfcx from '@stdlib/math-base-special-erfcx';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import type { Triple } from '../../contract/study/space';
import { clamp } from '../numeric/arrays';
import { matrix, rowsOf, type Matrix } from '../numeric/heap';
import { multiply, multiplyTransposed } from '../numeric/kernels';

const DISTANCE_POWER = 1.99;
/** Keeps R invertible on the smoothest images. */
const LARGEST_HEIGHT = 0.999;
/** Bounds of log b, from no decay across a brain to none of the height left at the next voxel. */
const LOG_DECAY = [-12, 2];
const SEARCH = { points: 40, rounds: 5 };

/** Two different voxels correlate by height·exp(−decay·d^1.99), where the height is exp(−a) and the decay b. */
export interface SpatialFit {
  height: number;
  decay: number;
}

export interface RatioTest {
  fits: SpatialFit[];
  /** The maximum likelihood estimate of ρ. */
  correlation: number;
  /** Twice the log likelihood ratio. */
  statistic: number;
  p: number;
}

/** Where a function is highest, strictly between two bounds, by ever finer grids. */
function argMax(objective: (x: number) => number, lower: number, upper: number): number {
  for (let round = 0; round < SEARCH.rounds; round++) {
    const step = (upper - lower) / SEARCH.points;
    const heights = Array.from({ length: SEARCH.points - 1 }, (_, point) => objective(lower + (point + 1) * step));
    lower += step * heights.indexOf(Math.max(...heights));
    upper = lower + 2 * step;
  }
  return (lower + upper) / 2;
}

/** Least squares over all pairs of voxels, pooled by distance. Given the decay, the height has a closed form. */
function fitSpatial(image: Matrix, spans: number[][]): SpatialFit {
  const products = matrix(image.columns, image.columns);
  multiplyTransposed(products, image, image);
  const pooled = new Map<number, { span: number; pairs: number; total: number }>();
  spans.forEach((row, voxel) => {
    for (let other = 0; other < voxel; other++) {
      const entry = pooled.get(row[other]) ?? { span: row[other], pairs: 0, total: 0 };
      entry.pairs++;
      entry.total += products.values[voxel * products.stride + other] / image.rows;
      pooled.set(entry.span, entry);
    }
  });
  const entries = [...pooled.values()];
  const fitAt = (logDecay: number): SpatialFit & { gain: number } => {
    const decay = Math.exp(logDecay);
    let cross = 0;
    let square = 0;
    for (const { span, pairs, total } of entries) {
      const shape = Math.exp(-decay * span);
      cross += shape * total;
      square += shape * shape * pairs;
    }
    const height = square > 0 ? clamp(cross / square, 0, LARGEST_HEIGHT) : 0;
    return { height, decay, gain: height * (2 * cross - height * square) };
  };
  const { height, decay } = fitAt(argMax((logDecay) => fitAt(logDecay).gain, LOG_DECAY[0], LOG_DECAY[1]));
  return { height, decay };
}

function project(image: Matrix, directions: Dense): Float32Array[] {
  const result = matrix(image.rows, image.columns);
  multiply(result, image, matrix(directions.rows, directions.columns, Float32Array.from(directions.to1DArray())));
  return rowsOf(result);
}

/**
 * The images are rows × voxels, each voxel with a mean square of 1, and the rows are worth `independentRows`
 * draws. Positions are in voxels. With R₁ = LLᵀ and LᵀR₂L = UΛUᵀ, the coordinates UᵀL⁻¹y₁ and Λ^(−½)UᵀLᵀy₂
 * are independent pairs of correlation ρ/√λ, so one decomposition serves every ρ.
 */
export function likelihoodRatio(images: Matrix[], positions: Triple[], independentRows: number): RatioTest {
  const spans = positions.map(([x, y, z]) =>
    positions.map((other) => Math.fround(Math.hypot(x - other[0], y - other[1], z - other[2]) ** DISTANCE_POWER)),
  );
  const fits = images.map((image) => fitSpatial(image, spans));
  const [first, second] = fits.map(
    ({ height, decay }) =>
      new Dense(spans.map((row) => row.map((span) => (span === 0 ? 1 : height * Math.exp(-decay * span))))),
  );
  const root = new CholeskyDecomposition(first).lowerTriangularMatrix;
  const mixed = second.mmul(root);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(root.transpose().mmul(mixed), {
    assumeSymmetric: true,
  });
  // R₂LUΛ⁻¹ is L⁻ᵀU, without an inverse.
  const left = project(images[0], mixed.mmul(eigenvectorMatrix).divRowVector(realEigenvalues));
  const right = project(images[1], root.mmul(eigenvectorMatrix));
  const pairs = realEigenvalues.map((value, pair) => {
    const scale = 1 / Math.sqrt(value);
    let squares = 0;
    let product = 0;
    left.forEach((row, index) => {
      const other = scale * right[index][pair];
      squares += row[pair] ** 2 + other ** 2;
      product += row[pair] * other;
    });
    return { scale, squares: squares / left.length, product: product / left.length };
  });

  /** Twice the log likelihood of one row, less that under ρ = 0. */
  const gain = (rho: number): number =>
    pairs.reduce((total, { scale, squares, product }) => {
      const r = rho * scale;
      return total - Math.log1p(-r * r) - (r * r * squares - 2 * r * product) / (1 - r * r);
    }, 0);
  const limit = Math.sqrt(Math.min(...realEigenvalues));
  const correlation = argMax(gain, -limit, limit);
  const statistic = Math.max(0, independentRows * gain(correlation));
  return { fits, correlation, statistic, p: erfcx(Math.sqrt(statistic / 2)) * Math.exp(-statistic / 2) };
}
