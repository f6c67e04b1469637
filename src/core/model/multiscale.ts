// The multiscale model: the marginal likelihood of a block's weighted products, at the scales that show something there.
import { SCALE_NAMES, type Scale } from '../../contract/analysis/scales';
import { estimatorOf } from '../estimate/estimator-of';
import { sum } from '../numeric/arrays';
import { matrix, rowsOf, transposed, withHeap, type Matrix } from '../numeric/heap';
import { dot, multiply, multiplyEach } from '../numeric/kernels';
import { moveColumns } from '../numeric/move';
import type { Lattice } from '../space/lattice';
import { familyMembers } from '../study/scales/families';
import type { Scales } from '../study/scales/scales';
import { moveChunk, type ScaleStore } from '../study/scales/store';
import type { Study } from '../study/study';
import { CHUNK_SLOTS } from '../study/working-copy/layout';
import type { Basis } from './basis';
import { MARGINAL_THRESHOLD, type MarginalData } from './marginal-likelihood';
import { scaleEvidence } from './scale-evidence';

/** The default smallest correlation, in standard errors of one voxel's Fisher z. */
const SMALLEST_Z = 2.3;

/** s, from the field to Fisher's z. */
export function multiscaleScale(
  study: Study,
  { familyCorrelations }: Pick<Scales, 'familyCorrelations'>,
  smallest: number | null,
): number {
  const z =
    smallest === null
      ? SMALLEST_Z / Math.sqrt(estimatorOf(study).precision(familyCorrelations[0]))
      : Math.atanh(smallest);
  return z / MARGINAL_THRESHOLD;
}

/** The block's members in one chunk of the store: their slots there, and their nodes. */
interface ChunkPart {
  chunk: number;
  slots: Int32Array;
  nodes: Int32Array;
}

function chunkParts({ slots }: ScaleStore, members: Int32Array, { nodeOf }: Lattice): ChunkPart[] {
  const byChunk = new Map<number, { slots: number[]; nodes: number[] }>();
  for (let at = 0; at < members.length; at++) {
    const slot = slots[members[at]];
    const chunk = Math.floor(slot / CHUNK_SLOTS);
    const own = byChunk.get(chunk) ?? { slots: [], nodes: [] };
    if (own.slots.push(slot % CHUNK_SLOTS) === 1) byChunk.set(chunk, own);
    own.nodes.push(nodeOf[at]);
  }
  return [...byChunk].map(([chunk, own]) => ({
    chunk,
    slots: new Int32Array(own.slots),
    nodes: new Int32Array(own.nodes),
  }));
}

/** Families × nodes: the mean of the products over each node's voxels. */
function nodeProducts(store: ScaleStore, scale: number, rows: number, parts: ChunkPart[], { sizes }: Lattice): Matrix {
  const [result, products] = [matrix(rows, sizes.length), matrix(rows, CHUNK_SLOTS)];
  for (const { chunk, slots, nodes } of parts) {
    moveChunk('read', store, chunk, store.products[scale][0], products);
    moveColumns('add', result, nodes, products, slots);
  }
  const shares = matrix(
    1,
    sizes.length,
    Float32Array.from(sizes, (size) => 1 / size),
  ).values;
  for (const target of rowsOf(result)) multiplyEach(target, target, shares);
  return result;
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
  const estimator = estimatorOf(study);
  const common = { precision: estimator.precision(0), scale: multiscaleScale(study, scales, smallest) };
  const parts = chunkParts(scales.store, members, lattice);
  return SCALE_NAMES.map((scale, index) =>
    withHeap(() => {
      const products = nodeProducts(scales.store, index, familyMembers(study).length, parts, lattice);
      const correlations = estimator.fromScores(rowsOf(products)).slice(0, basis.voxelCount);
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
