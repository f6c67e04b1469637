// The thresholded model for two voxels: the chance of each pair of bins of z, with the field integrated out.
// Here z is in SDs of its noise, and the field has variance 1.
import type { Model } from '../../../contract/analysis/settings';
import { sum } from '../../numeric/arrays';
import { matrix, withHeap } from '../../numeric/heap';
import { addScaled, multiply, multiplyTransposed } from '../../numeric/kernels';
import { millsRatio } from '../../numeric/special';

function mirrored(positive: number[]): number[] {
  return [...positive.map((value) => -value).reverse(), ...positive];
}

/** Wide bins at strong correlations keep the exact form of the link from deciding the kernel. */
export const BIN_EDGES = [0, ...mirrored([0.8, 1.6, 2.4, 3.2, 4.2, 5.5, 7.5, 10, 14, 20, 28, Infinity])].sort(
  (one, other) => one - other,
);
export const BINS = BIN_EDGES.length - 1;

/** The field is integrated over cells: these bounds above the threshold, their mirror image, and one cell between. */
const CELL_BOUNDS = [0, 0.08, 0.16, 0.25, 0.35, 0.46, 0.58, 0.72, 0.88, 1.06, 1.27, 1.52, 1.82, 2.2, 2.8, 4];
const INACTIVE = CELL_BOUNDS.length - 1;
const CELLS = 2 * INACTIVE + 1;
const POINTS_PER_CELL = 4;
/** No pair of bins is taken to be rarer than this, so that a few wild voxels cannot decide. */
const RAREST = 1e-9;
/** Smaller chances are dropped, since their products would be subnormal and slow. */
const NEGLIGIBLE = 1e-11;

export interface Signal {
  /** ω, in SDs of the field. */
  threshold: number;
  /** The true z where the field is `value`, which is above the threshold. */
  height(value: number): number;
}

function density(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

function normalCdf(x: number): number {
  const tail = Math.abs(x) > 7 ? 0 : density(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** Adds a normal distribution's mass between each two edges, times a weight, to the places from `start` on. */
function addMasses(
  target: Float64Array,
  start: number,
  edges: number[],
  [centre, sd]: [number, number],
  weight: number,
): void {
  let below = 0;
  for (let edge = 1; edge < edges.length; edge++) {
    const next = edge === edges.length - 1 ? 1 : normalCdf((edges[edge] - centre) / sd);
    target[start + edge - 1] += weight * (next - below);
    below = next;
  }
}

/** Points across one cell above the threshold, each with the field's mass around it. */
function pointsOf(threshold: number, cell: number): { value: number; mass: number }[] {
  const width = (CELL_BOUNDS[cell + 1] - CELL_BOUNDS[cell]) / POINTS_PER_CELL;
  return Array.from({ length: POINTS_PER_CELL }, (_, point) => {
    const value = threshold + CELL_BOUNDS[cell] + (point + 0.5) * width;
    return { value, mass: normalCdf(width / 2 - value) - normalCdf(-width / 2 - value) };
  });
}

function single(chances: Float64Array): Float32Array {
  return new Float32Array(chances).map((chance) => (chance < NEGLIGIBLE ? 0 : chance));
}

/**
 * `strength` is about the root mean square of the true z over all voxels, which the data fix whatever the threshold.
 * The marginal model's z is proportional to ξ; the joint model's is atanh of ξ²/(ξ² + τ²).
 */
export function signalOf(model: Model, threshold: number, strength: number, noiseSd: number): Signal {
  const typicalValue = Math.sqrt(1 + threshold / millsRatio(threshold));
  const typicalHeight = strength / Math.sqrt(2 * normalCdf(-threshold));
  const gain = Math.expm1(2 * Math.min(10, typicalHeight * noiseSd));
  return {
    threshold,
    height: (value) =>
      model !== 'joint'
        ? (typicalHeight * value) / typicalValue
        : Math.log1p(gain * (value / typicalValue) ** 2) / (2 * noiseSd),
  };
}

/** Cells × cells: where the field lies at two voxels between which the kernel is `correlation`. */
export function fieldChances(threshold: number, correlation: number): Float32Array {
  const edges = mirrored(CELL_BOUNDS.map((bound) => threshold + bound));
  const sd = Math.sqrt(Math.max(1e-8, 1 - correlation ** 2));
  const chances = new Float64Array(CELLS * CELLS);
  for (let cell = 0; cell < INACTIVE; cell++) {
    const row = INACTIVE + 1 + cell;
    for (const { value, mass } of pointsOf(threshold, cell))
      addMasses(chances, row * CELLS, edges, [correlation * value, sd], mass);
    for (let column = 0; column < CELLS; column++)
      chances[chances.length - 1 - (row * CELLS + column)] = chances[row * CELLS + column];
  }
  for (let cell = 0; cell < CELLS; cell++) chances[INACTIVE * CELLS + cell] = chances[cell * CELLS + INACTIVE];
  chances[INACTIVE * CELLS + INACTIVE] = 1 - sum(chances);
  return single(chances);
}

/** One value of the noise that two voxels share. Given it and the field, their bins are independent. */
export interface NoiseNode {
  weight: number;
  /** Cells × bins. */
  bins: Float32Array;
}

/** The trapezoid rule over the shared noise, in steps fine enough for the noise that is left. */
export function noiseNodes(signal: Signal, noiseCorrelation: number): NoiseNode[] {
  const [shared, own] = [Math.sqrt(noiseCorrelation), Math.sqrt(1 - noiseCorrelation)];
  const step = 1.25 * Math.sqrt((1 - noiseCorrelation) / (1 + noiseCorrelation));
  const reach = noiseCorrelation === 0 ? 0 : Math.floor(4.5 / step);
  const values = Array.from({ length: 2 * reach + 1 }, (_, node) => (node - reach) * step);
  const total = sum(values.map(density));
  const tables = values.map(() => new Float64Array(CELLS * BINS));
  tables.forEach((table, node) => addMasses(table, INACTIVE * BINS, BIN_EDGES, [shared * values[node], own], 1));
  for (let cell = 0; cell < INACTIVE; cell++) {
    const start = (INACTIVE + 1 + cell) * BINS;
    const points = pointsOf(signal.threshold, cell).map(({ value, mass }) => ({ height: signal.height(value), mass }));
    const cellMass = sum(points.map(({ mass }) => mass)) || 1;
    tables.forEach((table, node) => {
      for (const { height, mass } of points)
        addMasses(table, start, BIN_EDGES, [height + shared * values[node], own], mass / cellMass);
      const opposite = tables[tables.length - 1 - node];
      for (let bin = start; bin < start + BINS; bin++) opposite[table.length - 1 - bin] = table[bin];
    });
  }
  return tables.map((table, node) => ({ weight: density(values[node]) / total, bins: single(table) }));
}

/** Bins × bins: the logarithm of the chance of each pair. */
export function pairLogChances(field: Float32Array, nodes: NoiseNode[]): Float64Array {
  return withHeap(() => {
    const cells = matrix(CELLS, CELLS, field);
    const [half, given, total] = [matrix(CELLS, BINS), matrix(BINS, BINS), matrix(BINS, BINS)];
    for (const node of nodes) {
      const bins = matrix(CELLS, BINS, node.bins);
      multiply(half, cells, bins);
      multiplyTransposed(given, bins, half);
      addScaled(total.values, given.values, node.weight);
    }
    const logs = new Float64Array(BINS * BINS);
    for (let row = 0; row < BINS; row++) {
      for (let column = 0; column <= row; column++) {
        const chance = (total.values[row * total.stride + column] + total.values[column * total.stride + row]) / 2;
        logs[row * BINS + column] = logs[column * BINS + row] = Math.log(chance + RAREST);
      }
    }
    return logs;
  });
}
