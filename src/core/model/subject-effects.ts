import { sequence } from '../numeric/arrays';
import { matrix, rowsOf, transposed, withHeap, type Floats, type Matrix } from '../numeric/heap';
import {
  addTransposedProduct,
  combine,
  multiply,
  multiplyTransposed,
  oneRowSums,
  substitute,
} from '../numeric/kernels';
import type { Random } from '../numeric/random';
import { EffectPosterior } from './effect-posterior';
import type { Field } from './field';

/** One value for each of the two modalities. */
export type Pair<Value> = readonly [Value, Value];

/** Voxels at a time: few enough to stay in cache, and to add little to a block's memory. */
const TILE = 64;

interface Tile {
  readonly all: Matrix;
  readonly rows: Floats[];
}

function tile(voxelCount: number, columns: number): Tile {
  const all = matrix(Math.min(TILE, voxelCount), columns);
  return { all, rows: rowsOf(all) };
}

/** Draws every subject's shared pattern E = Ψe of one sign in one step, since all share one precision matrix. */
export class SubjectEffects {
  private readonly basisRows: Floats[];
  private readonly imageRows: Floats[][];
  private readonly basisTile: Tile;
  private readonly subjectTile: Tile;
  private readonly posterior: EffectPosterior;
  private informed = false;

  /**
   * The images are voxels × subjects. With `solvesFewer`, a draw's last triangular solve is done on the voxels' basis
   * functions where they are far fewer than the subjects. That changes only the rounding.
   */
  constructor(
    basis: Matrix,
    images: Pair<Matrix>,
    private readonly solvesFewer = false,
  ) {
    this.basisRows = rowsOf(transposed(basis));
    this.imageRows = images.map(rowsOf);
    this.basisTile = tile(basis.columns, basis.rows);
    this.subjectTile = tile(basis.columns, images[0].columns);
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
    const { basisTile, subjectTile, basisRows } = this;
    const [first, second] = this.imageRows;
    let rows = 0;
    this.informed = false;
    for (let voxel = 0; voxel < voxelCount; voxel++) {
      const amplitude = sign * values[voxel];
      if (amplitude <= threshold) continue;
      const firstWeight = 1 / noiseVariance[0][voxel];
      const secondWeight = 1 / noiseVariance[1][voxel];
      const root = Math.sqrt(firstWeight + secondWeight);
      combine(basisTile.rows[rows], basisRows[voxel], amplitude * root);
      combine(subjectTile.rows[rows], first[voxel], firstWeight / root, second[voxel], (sign * secondWeight) / root);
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
    const { basisTile, subjectTile, basisRows } = this;
    const [first, second] = this.imageRows;
    const isFewer = this.solvesFewer && this.informed && 2 * voxels.length < subjectTile.all.columns;
    const half = isFewer ? this.posterior.drawHalf(scale, random) : null;
    const coefficients = half?.solved ?? this.posterior.draw(this.informed ? scale : 0, random);
    for (let start = 0; start < voxels.length; start += TILE) {
      const rows = Math.min(TILE, voxels.length - start);
      for (let row = 0; row < rows; row++) combine(basisTile.rows[row], basisRows[voxels[start + row]], 1);
      const functions = { ...basisTile.all, rows };
      if (half)
        withHeap(() => {
          const solved = transposed(functions);
          substitute(half.factor, solved, false);
          multiplyTransposed(subjectTile.all, solved, coefficients);
        });
      else multiply(subjectTile.all, functions, coefficients);
      for (let row = 0; row < rows; row++) {
        const voxel = voxels[start + row];
        oneRowSums(sums, 3 * voxel, first[voxel], second[voxel], subjectTile.rows[row]);
      }
    }
  }

  private absorb(rows: number): void {
    const { posterior, basisTile, subjectTile } = this;
    if (!this.informed) posterior.clear();
    this.informed = true;
    addTransposedProduct(posterior.gram, basisTile.all, basisTile.all, rows, true);
    addTransposedProduct(posterior.linear, basisTile.all, subjectTile.all, rows);
  }
}
