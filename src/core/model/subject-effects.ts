import { sequence } from '../numeric/arrays';
import {
  floats,
  integers,
  matrix,
  part,
  transposed,
  withHeap,
  type Floats,
  type Integers,
  type Matrix,
} from '../numeric/heap';
import { addTransposedProduct, multiply, multiplyTransposed, substitute } from '../numeric/kernels';
import { combineRows, rowSums } from '../numeric/listed-rows';
import type { Random } from '../numeric/random';
import { EffectPosterior } from './effect-posterior';
import type { Field } from './field';

/** One value for each of the two modalities. */
export type Pair<Value> = readonly [Value, Value];

/** Voxels at a time: few enough to stay in cache, and to add little to a block's memory. */
const TILE = 64;

/** Draws every subject's shared pattern E = Ψe of one sign in one step, since all share one precision matrix. */
export class SubjectEffects {
  /** Voxels × basis functions. */
  private readonly functions: Matrix;
  private readonly basisTile: Matrix;
  private readonly subjectTile: Matrix;
  /** The tile's voxels, and the factors of their rows. */
  private readonly listed = integers(TILE);
  private readonly factors = { basis: floats(TILE), first: floats(TILE), second: floats(TILE) };
  private readonly ones = floats(TILE).fill(1);
  private readonly zeros = floats(TILE);
  private readonly posterior: EffectPosterior;
  private informed = false;

  /**
   * The images are voxels × subjects. With `solvesFewer`, a draw's last triangular solve is done on the voxels' basis
   * functions where they are far fewer than the subjects. That changes only the rounding.
   */
  constructor(
    basis: Matrix,
    private readonly images: Pair<Matrix>,
    private readonly solvesFewer = false,
  ) {
    const rows = Math.min(TILE, basis.columns);
    this.functions = transposed(basis);
    this.basisTile = matrix(rows, basis.rows);
    this.subjectTile = matrix(rows, images[0].columns);
    this.posterior = new EffectPosterior(basis.rows, images[0].columns);
  }

  /** `condition`, then `drawSums` at every voxel. */
  draw(sums: Floats, field: Field, sign: 1 | -1, noiseVariance: Pair<Float64Array>, random: Random): void {
    this.condition(field, sign, noiseVariance);
    this.drawSums(sums, sequence(field.voxelCount), 1, random);
  }

  /**
   * Takes in the active voxels, and says whether there are any. With D their rows of Ψ, each times |ξ|, the
   * precision is I + Dᵀ·diag(w)·D and the linear term DᵀZ.
   */
  condition({ values, threshold, voxelCount }: Field, sign: 1 | -1, noiseVariance: Pair<Float64Array>): boolean {
    const { listed, factors } = this;
    let rows = 0;
    this.informed = false;
    for (let voxel = 0; voxel < voxelCount; voxel++) {
      const amplitude = sign * values[voxel];
      if (amplitude <= threshold) continue;
      const firstWeight = 1 / noiseVariance[0][voxel];
      const secondWeight = 1 / noiseVariance[1][voxel];
      const root = Math.sqrt(firstWeight + secondWeight);
      listed[rows] = voxel;
      factors.basis[rows] = amplitude * root;
      factors.first[rows] = firstWeight / root;
      factors.second[rows] = (sign * secondWeight) / root;
      if (++rows < TILE) continue;
      this.absorb(rows);
      rows = 0;
    }
    if (rows > 0) this.absorb(rows);
    return this.informed;
  }

  /** The log-likelihood with e integrated out, were the conditioned field multiplied by `scale`. */
  logEvidence(scale: number): number {
    return this.informed ? this.posterior.logEvidence(scale) : 0;
  }

  /** Draws e given the field at that scale, and writes Σ Y₁E, Σ Y₂E and Σ E² over subjects for the listed voxels. */
  drawSums(sums: Floats, voxels: Int32Array, scale: number, random: Random): void {
    if (voxels.length === 0) return;
    const { basisTile, subjectTile, images } = this;
    const isFewer = this.solvesFewer && this.informed && 2 * voxels.length < subjectTile.columns;
    const half = isFewer ? this.posterior.drawHalf(scale, random) : null;
    const coefficients = half?.solved ?? this.posterior.draw(this.informed ? scale : 0, random);
    for (let start = 0; start < voxels.length; start += TILE) {
      const rows = Math.min(TILE, voxels.length - start);
      this.listed.set(voxels.subarray(start, start + rows));
      const listed = this.takeFunctions(rows, this.ones);
      const functions = { ...basisTile, rows };
      if (half)
        withHeap(() => {
          const solved = transposed(functions);
          substitute(half.factor, solved, false);
          multiplyTransposed(subjectTile, solved, coefficients);
        });
      else multiply(subjectTile, functions, coefficients);
      rowSums(sums, listed, images[0], images[1], subjectTile);
    }
  }

  /** Fills the tile with the basis functions at its first voxels, each times its factor, and gives those voxels. */
  private takeFunctions(rows: number, factors: Floats): Integers {
    const listed = part(this.listed, 0, rows);
    combineRows(this.basisTile, listed, [this.functions, factors], [this.functions, this.zeros]);
    return listed;
  }

  private absorb(rows: number): void {
    const { posterior, basisTile, subjectTile, images, factors } = this;
    const listed = this.takeFunctions(rows, factors.basis);
    combineRows(subjectTile, listed, [images[0], factors.first], [images[1], factors.second]);
    if (!this.informed) posterior.clear();
    this.informed = true;
    addTransposedProduct(posterior.gram, basisTile, basisTile, rows, true);
    addTransposedProduct(posterior.linear, basisTile, subjectTile, rows);
  }
}
