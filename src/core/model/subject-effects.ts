import { doubles, matrix, transposed, type Doubles, type Floats, type Matrix } from '../numeric/heap';
import { cholesky, multiply, multiplyTransposed, rowSums, solveLower, solveUpper } from '../numeric/kernels';
import type { Random } from '../numeric/random';
import type { Field } from './field';

/** One value for each of the two modalities. */
export type Pair<Value> = readonly [Value, Value];

/** Draws every subject's shared pattern E = Ψe of one sign in one step, since all share one precision matrix. */
export class SubjectEffects {
  private readonly basisByVoxel: Matrix;
  private readonly activeBasis: Matrix;
  private readonly weightedBasis: Matrix;
  private readonly weightedData: Matrix;
  private readonly gram: Matrix;
  private readonly factor: Doubles;
  private readonly solution: Doubles;
  private readonly coefficients: Matrix;
  private readonly patterns: Matrix;

  /** The images are voxels × subjects. */
  constructor(
    basis: Matrix,
    private readonly images: Pair<Matrix>,
  ) {
    const { rows: size, columns: voxelCount } = basis;
    const subjectCount = images[0].columns;
    this.basisByVoxel = transposed(basis);
    this.activeBasis = matrix(voxelCount, size);
    this.weightedBasis = matrix(voxelCount, size);
    this.weightedData = matrix(voxelCount, subjectCount);
    this.gram = matrix(size, size);
    this.factor = doubles(size * size);
    this.coefficients = matrix(size, subjectCount);
    this.solution = doubles(this.coefficients.values.length);
    this.patterns = matrix(voxelCount, subjectCount);
  }

  /** Writes three sums over subjects per voxel: Σ Y₁E, Σ Y₂E and Σ E². */
  draw(sums: Floats, field: Field, sign: 1 | -1, noiseVariance: Pair<Float64Array>, random: Random): void {
    const { factor, solution, coefficients, gram } = this;
    const size = gram.rows;
    const rows = this.gatherActive(field, sign, noiseVariance);
    if (rows > 0) {
      multiplyTransposed(gram, this.activeBasis, { ...this.weightedBasis, rows });
      multiplyTransposed(coefficients, this.activeBasis, { ...this.weightedData, rows });
      for (let row = 0; row < size; row++) {
        for (let column = 0; column <= row; column++)
          factor[row * size + column] = gram.values[row * gram.stride + column];
        factor[row * size + row] += 1;
      }
      cholesky(factor, size, 1);
      solution.set(coefficients.values);
      solveLower(factor, solution, size);
    } else {
      solution.fill(0);
    }
    for (let start = 0; start < solution.length; start += coefficients.stride) {
      for (let subject = 0; subject < coefficients.columns; subject++) solution[start + subject] += random.normal();
    }
    if (rows > 0) solveUpper(factor, solution, size);
    coefficients.values.set(solution);
    multiply(this.patterns, this.basisByVoxel, coefficients);
    rowSums(sums, this.images[0], this.images[1], this.patterns);
  }

  /** Fills a row per active voxel, so that the precision is I + Dᵀ·diag(w)·D and the linear term DᵀZ. */
  private gatherActive(field: Field, sign: 1 | -1, noiseVariance: Pair<Float64Array>): number {
    const { values: basis, stride: basisStride } = this.basisByVoxel;
    const [{ values: first, stride }, { values: second }] = this.images;
    const [active, weighted, data] = [this.activeBasis.values, this.weightedBasis.values, this.weightedData.values];
    let rows = 0;
    for (let voxel = 0; voxel < field.voxelCount; voxel++) {
      const amplitude = sign * field.values[voxel];
      if (amplitude <= field.threshold) continue;
      const firstWeight = amplitude / noiseVariance[0][voxel];
      const secondWeight = amplitude / noiseVariance[1][voxel];
      const weight = amplitude * (firstWeight + secondWeight);
      for (let from = voxel * basisStride, to = rows * basisStride, end = to + basisStride; to < end; from++, to++) {
        active[to] = basis[from];
        weighted[to] = weight * basis[from];
      }
      for (let from = voxel * stride, to = rows * stride, end = to + stride; to < end; from++, to++) {
        data[to] = firstWeight * first[from] + sign * secondWeight * second[from];
      }
      rows++;
    }
    return rows;
  }
}
