import type { Mask } from '../../contract/study/space';
import { leadingEigenpairs, leadingEigenvalueSum } from '../numeric/eigen';
import { copyOut, rowsOf, withHeap, type Matrix } from '../numeric/heap';
import type { Random } from '../numeric/random';
import { maternMatrix, type MaternKernel } from './matern';
import { meshMaternMatrix } from './mesh-matern';

/**
 * The truncated Karhunen-Loève expansion of one block. Function l is √λₗ·ψₗ in the paper's symbols,
 * so standard normal coefficients give a field of variance near 1.
 */
export interface Basis {
  size: number;
  voxelCount: number;
  /** size × voxelCount, row-major. The rows are orthogonal. */
  functions: Float32Array;
  /** The squared length of each function: the kernel matrix's eigenvalues, largest first. */
  eigenvalues: Float64Array;
}

export interface BasisRule {
  basisSize: number | null;
  varianceShare: number | null;
  /** Whether to take half the time, for functions that hold about 99.9% of the variance of the exact ones. */
  isQuick?: boolean;
}

const VOXELS_PER_FUNCTION = 15;
/** The paper measures the variance share against this many terms. */
const SHARE_TERMS = 900;

export function defaultBasisSize(voxelCount: number): number {
  return Math.ceil(voxelCount / VOXELS_PER_FUNCTION);
}

function sizeForShare(covariance: Matrix, share: number, random: Random): number {
  const terms = Math.min(SHARE_TERMS, covariance.rows);
  const total = terms === covariance.rows ? terms : withHeap(() => leadingEigenvalueSum(covariance, terms, random));
  for (let tried = Math.min(32, terms); ; tried = Math.min(2 * tried, terms)) {
    let kept = 0;
    const values = withHeap(() => leadingEigenpairs(covariance, tried, random).values);
    const last = values.findIndex((value) => (kept += value) > share * total);
    if (last >= 0) return last + 1;
    if (tried === terms) return terms;
  }
}

export function buildBasis(block: Mask, kernel: MaternKernel, rule: BasisRule, random: Random): Basis {
  return withHeap(() => {
    const voxelCount = block.voxels.length;
    const covariance = block.surface ? meshMaternMatrix(block, kernel) : maternMatrix(block, kernel);
    const { basisSize, varianceShare } = rule;
    const wanted =
      basisSize ??
      (varianceShare === null ? defaultBasisSize(voxelCount) : sizeForShare(covariance, varianceShare, random));
    const size = Math.min(wanted, voxelCount);
    const { values, vectors } = leadingEigenpairs(covariance, size, rule.isQuick ? 'spread' : random);
    // Below this share of the largest, single precision gives noise, which may be negative.
    const eigenvalues = values.map((value) => Math.max(value, 1e-7 * values[0]));
    rowsOf(vectors).forEach((row, rank) => {
      const scale = Math.sqrt(eigenvalues[rank]);
      for (let voxel = 0; voxel < voxelCount; voxel++) row[voxel] *= scale;
    });
    return { size, voxelCount, functions: copyOut(vectors), eigenvalues };
  });
}
