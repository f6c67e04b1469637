// The multiscale model: the marginal likelihood of a block's weighted products, at the scale that shows most there.
import { SCALE_NAMES, type Scale } from '../../contract/scales';
import { clamp } from '../numeric/arrays';
import { matrix, rowsOf, transposed, withHeap, type Matrix } from '../numeric/heap';
import { addScaled, dot, multiply, multiplyEach } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import { CHUNK_SLOTS } from '../study/cache-layout';
import { effectivePrecision, familyMembers } from '../study/scales/families';
import { moveChunk, type Scales, type ScaleStore } from '../study/scales/scales';
import { precisionOf, type Study } from '../study/study';
import type { Basis } from './basis';
import { Field } from './field';
import type { Lattice } from './lattice';
import { MARGINAL_THRESHOLD, type MarginalData } from './marginal-likelihood';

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

/**
 * Each node's correlation, and k by the trace rule: the variance that independent nodes would put on the basis, over
 * that which the families' deviations from the mean put there. It overwrites the products.
 */
function measure(study: Study, products: Matrix, basis: Basis): Pick<MarginalData, 'correlations' | 'power'> {
  const { subjectCount } = study.summary;
  const families = familyMembers(study);
  const rows = rowsOf(products);
  const { values: means } = matrix(1, products.columns);
  for (const row of rows) addScaled(means, row, 1 / subjectCount);
  const correlations = means.subarray(0, products.columns).map((mean) => clamp(mean, -1, 1));
  // A product's variance is 1 + r², where that of Fisher's z stays 1.
  const evening = matrix(
    1,
    products.columns,
    correlations.map((r) => (1 + r * r) ** -0.5),
  ).values;
  rows.forEach((row, family) => {
    addScaled(row, means, -families[family].length);
    multiplyEach(row, row, evening);
  });
  const projections = matrix(products.rows, basis.size);
  multiply(projections, products, transposed(matrix(basis.size, basis.voxelCount, basis.functions)));
  const energy = rowsOf(transposed(projections)).reduce(
    (total, row, at) => total + dot(row, row) / basis.eigenvalues[at],
    0,
  );
  // Per subject, since ν already allows for what the covariates take.
  const variance = energy / basis.size / subjectCount / (1 - 1 / families.length);
  return { correlations, power: 1 / variance };
}

/** The log-likelihood that a smoothed copy of the map gains over no correlation, where the block has a share. */
function evidence(basis: Basis, data: MarginalData, shares: Float32Array): number {
  const { correlations, precision, power, scale } = data;
  const map = correlations.map((correlation) => fisherZ(correlation) / scale);
  const weight = power * precision * scale * scale;
  const field = new Field(basis);
  field.fit(map, 1 / weight);
  return map.reduce((total, value, node) => {
    const smooth = field.values[node];
    if (Math.abs(smooth) < MARGINAL_THRESHOLD / 2) return total;
    const height = Math.sign(smooth) * Math.max(MARGINAL_THRESHOLD, Math.abs(smooth));
    return total + shares[node] * weight * height * (value - height / 2);
  }, 0);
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

export function multiscaleData(block: MultiscaleBlock, smallest: number | null): { scale: Scale; data: MarginalData } {
  const { study, scales, members, lattice, basis, shares } = block;
  const common = { precision: precisionOf(study.summary), scale: multiscaleScale(study, scales, smallest) };
  const candidates = SCALE_NAMES.map((scale, index) =>
    withHeap(() => {
      const products = nodeProducts(scales.store, index, familyMembers(study).length, members, lattice);
      const { correlations, power } = measure(study, products, basis);
      // No node holds more than its voxels would if they were independent.
      const data = { ...common, correlations, power: Math.min(power, members.length / basis.voxelCount) };
      return { scale, data, evidence: evidence(basis, data, shares) };
    }),
  );
  return candidates.reduce((best, other) => (other.evidence > best.evidence ? other : best));
}
