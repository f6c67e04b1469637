// The multiscale model: the marginal likelihood of a block's weighted products, at the scales that show something there.
import { SCALE_NAMES, type Scale } from '../../contract/scales';
import type { Arms } from '../cohort/arms';
import { clamp, sum } from '../numeric/arrays';
import { floats, matrix, rowsOf, transposed, withHeap, type Floats, type Matrix } from '../numeric/heap';
import { addScaled, combine, dot, multiply, multiplyEach } from '../numeric/kernels';
import type { Lattice } from '../space/lattice';
import { effectivePrecision, familyMembers } from '../study/scales/families';
import { moveChunk, type Scales, type ScaleStore } from '../study/scales/scales';
import { precisionOf, type Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import type { Basis } from './basis';
import { MARGINAL_THRESHOLD, type MarginalData } from './marginal-likelihood';
import { scaleEvidence } from './scale-evidence';

/** The default smallest correlation, in standard errors of one voxel's Fisher z. */
const SMALLEST_Z = 2.3;

/** s, from the field to Fisher's z. */
export function multiscaleScale(study: Study, { likeness }: Pick<Scales, 'likeness'>, smallest: number | null): number {
  const z = smallest === null ? SMALLEST_Z / Math.sqrt(effectivePrecision(study, likeness[0])) : Math.atanh(smallest);
  return z / MARGINAL_THRESHOLD;
}

/** Families × nodes: the mean of the products over each node's voxels. */
function nodeProducts(store: ScaleStore, scale: number, rows: number, members: Int32Array, lattice: Lattice): Matrix {
  const { nodeOf, sizes } = lattice;
  const byChunk = new Map<number, number[]>();
  members.forEach((voxel, at) => {
    const chunk = Math.floor(store.slots[voxel] / CHUNK_SLOTS);
    if (!byChunk.get(chunk)?.push(at)) byChunk.set(chunk, [at]);
  });
  const [result, products] = [matrix(rows, sizes.length), matrix(rows, CHUNK_SLOTS)];
  const [targets, sources] = [rowsOf(result), rowsOf(products)];
  for (const [chunk, places] of byChunk) {
    moveChunk('read', store, chunk, 2 * scale, products);
    const slots = Int32Array.from(places, (at) => store.slots[members[at]] % CHUNK_SLOTS);
    const nodes = Int32Array.from(places, (at) => nodeOf[at]);
    targets.forEach((target, row) => {
      const source = sources[row];
      for (let at = 0; at < slots.length; at++) target[nodes[at]] += source[slots[at]];
    });
  }
  const shares = matrix(
    1,
    sizes.length,
    Float32Array.from(sizes, (size) => 1 / size),
  ).values;
  for (const target of targets) multiplyEach(target, target, shares);
  return result;
}

/** Each node's correlation. The products become each family's part in the error of its Fisher z. */
function meanProducts(study: Study, rows: Floats[]): Float32Array {
  const { subjectCount } = study.summary;
  const families = familyMembers(study);
  const means = floats(rows[0].length);
  for (const row of rows) addScaled(means, row, 1 / subjectCount);
  const correlations = means.map((mean) => clamp(mean, -1, 1));
  // A product's variance is 1 + r², where that of Fisher's z stays 1. ν allows for what the covariates take.
  const evening = floats(means.length);
  evening.set(correlations.map((r) => (1 + r * r) ** -0.5));
  const factor = (subjectCount * (1 - 1 / rows.length) * precisionOf(study.summary)) ** -0.5;
  rows.forEach((row, family) => {
    addScaled(row, means, -families[family].length);
    multiplyEach(row, row, evening, factor);
  });
  return correlations;
}

/** The same for two groups. The "correlation" is tanh of the difference in Fisher's z, which is that of the mean pulls. */
function meanDifference(study: Study, { of }: Arms, rows: Floats[]): Float32Array {
  const families = familyMembers(study);
  const [first, second] = [0, 1].map((arm) => {
    const own = families.flatMap((members, family) =>
      of[members[0]] === arm ? { row: rows[family], size: members.length } : [],
    );
    const subjects = sum(own.map(({ size }) => size));
    const means = floats(rows[0].length);
    for (const { row } of own) addScaled(means, row, 1 / subjects);
    const factor = 1 / (subjects * Math.sqrt(1 - 1 / own.length));
    for (const { row, size } of own) combine(row, row, factor, means, -factor * size);
    return means;
  });
  return second.map((mean, node) => Math.tanh(mean - first[node]));
}

/**
 * The precision of a node's z by the trace rule: that at which independent nodes would put as much variance on the
 * basis as these errors do.
 */
function tracePrecision(errors: Matrix, basis: Basis): number {
  const projections = matrix(errors.rows, basis.size);
  multiply(projections, errors, transposed(matrix(basis.size, basis.voxelCount, basis.functions)));
  return basis.size / sum(rowsOf(transposed(projections)).map((row, at) => dot(row, row) / basis.eigenvalues[at]));
}

export interface MultiscaleBlock {
  study: Study;
  scales: Scales;
  members: Int32Array;
  lattice: Lattice;
  basis: Basis;
  /** For each node. */
  shares: Float32Array;
}

export interface ScaleData {
  scale: Scale;
  data: MarginalData;
  evidence: number;
}

/** In the order of SCALE_NAMES. */
export function multiscaleData(block: MultiscaleBlock, smallest: number | null): ScaleData[] {
  const { study, scales, members, lattice, basis, shares } = block;
  const common = { precision: effectivePrecision(study, 0), scale: multiscaleScale(study, scales, smallest) };
  return SCALE_NAMES.map((scale, index) =>
    withHeap(() => {
      const products = nodeProducts(scales.store, index, familyMembers(study).length, members, lattice);
      const rows = rowsOf(products);
      const estimates = study.arms ? meanDifference(study, study.arms, rows) : meanProducts(study, rows);
      const correlations = estimates.slice(0, basis.voxelCount);
      const power = tracePrecision(products, basis) / common.precision;
      // No node holds more than its voxels would if they were independent.
      const data = { ...common, correlations, power: Math.min(power, members.length / basis.voxelCount) };
      return { scale, data, evidence: scaleEvidence(basis, data, products, shares) };
    }),
  );
}

function strongest(candidates: ScaleData[]): ScaleData {
  return candidates.reduce((best, other) => (other.evidence > best.evidence ? other : best));
}

/** The whole scale and the strongest finer one, each if it shows anything. Before version 3, only the strongest of all. */
export function scalesToFit(candidates: ScaleData[], methodVersion: number): ScaleData[] {
  if (methodVersion < 3) return [strongest(candidates)];
  const [whole, ...finer] = candidates;
  const showing = [whole, strongest(finer)].filter(({ evidence }) => evidence > 0);
  return showing.length > 0 ? showing : [whole];
}
