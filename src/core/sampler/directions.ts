import type { Direction, Field } from '../model/field';
import type { VoxelTerms } from '../model/likelihood';
import { orthonormaliseRow } from '../numeric/eigen';
import { doubles, floats, matrix, rowsOf, transposed, withHeap, type Matrix } from '../numeric/heap';
import { cholesky, combine, dot, multiply, solveLower } from '../numeric/kernels';

/** Distances below this share of the threshold are chance closeness, not a tighter wall. */
const NEAREST = 0.05;

/**
 * The lines along which samplers move the field: a change of coordinates that leaves the posterior as it is.
 * Each basis function spans the whole block, so a step along one is stopped by the first of hundreds of edge
 * voxels. Warm-up replaces them by directions that are uncorrelated under a normal approximation of the
 * posterior and that each touch few voxels.
 */
export class Directions {
  /** One per basis function. Together they span every field. */
  readonly all: Direction[];
  /** How the field should move when the threshold rises by 1, so that the active voxels stay the same. */
  readonly withThreshold: Direction;
  /** A row for each of `all`, then one for `withThreshold`. */
  readonly coefficients: Matrix;
  readonly values: Matrix;
  /** Summed per voxel: the precision that it adds, and its walls' part of that, signed. */
  private readonly stiffness: Float64Array;
  private readonly pull: Float64Array;
  private observed = 0;

  constructor(private readonly field: Field) {
    const { rows: size, columns: voxelCount } = field.basis;
    this.coefficients = matrix(size + 1, size);
    this.values = matrix(size + 1, voxelCount);
    const valueRows = rowsOf(this.values);
    const directions = rowsOf(this.coefficients).map((coefficients, index) => ({
      coefficients,
      values: valueRows[index],
    }));
    this.all = directions.slice(0, size);
    this.withThreshold = directions[size];
    this.all.forEach(({ coefficients }, index) => (coefficients[index] = 1));
    this.values.values.set(field.basis.values);
    this.stiffness = new Float64Array(voxelCount);
    this.pull = new Float64Array(voxelCount);
  }

  /** Adds the present state to the approximation. The jump at a voxel's threshold acts as a wall, stiff when near. */
  observe({ positive, negative }: VoxelTerms): void {
    const { values, threshold } = this.field;
    for (let voxel = 0; voxel < this.stiffness.length; voxel++) {
      const sign = values[voxel] > 0 ? 1 : -1;
      const { slope, curvature, constant } = sign > 0 ? positive : negative;
      const distance = Math.abs(values[voxel]) - threshold;
      const jump = constant[voxel] + threshold * (sign * slope[voxel] - (threshold * curvature[voxel]) / 2);
      const wall = Math.min(1, (jump * jump) / 4) / (distance ** 2 + (NEAREST * threshold) ** 2 + 1e-6);
      this.stiffness[voxel] += wall + (distance > 0 ? curvature[voxel] : 0);
      this.pull[voxel] += sign * wall;
    }
    this.observed++;
  }

  /** Replaces the directions, from what was observed since the last call. */
  adapt(): void {
    const { basis } = this.field;
    withHeap(() => {
      const stiffness = this.stiffness.map((total) => total / this.observed);
      const whitening = inverseRoot(basis, stiffness, 1 / this.field.priorVariance());
      const whitened = matrix(basis.rows, basis.columns);
      multiply(whitened, whitening, basis);
      const rotation = localise(whitened, stiffness);
      const pull = floats(basis.columns);
      pull.set(this.pull.map((total) => total / this.observed));
      rowsOf(whitened).forEach(
        (row, index) => (rotation.values[basis.rows * rotation.stride + index] = dot(row, pull)),
      );
      multiply(this.coefficients, rotation, whitening);
      multiply(this.values, this.coefficients, basis);
    });
    this.stiffness.fill(0);
    this.pull.fill(0);
    this.observed = 0;
  }
}

/** The inverse Cholesky factor of the approximate precision. Its rows are uncorrelated steps of unit variance. */
function inverseRoot(basis: Matrix, stiffness: Float64Array, priorPrecision: number): Matrix {
  const size = basis.rows;
  const weighted = transposed(basis);
  rowsOf(weighted).forEach((row, voxel) => combine(row, row, stiffness[voxel]));
  const result = matrix(size, size);
  multiply(result, basis, weighted);
  const factor = doubles(size * size);
  const inverse = doubles(result.values.length);
  rowsOf(result).forEach((row, index) => {
    factor.set(row.subarray(0, size), index * size);
    factor[index * size + index] += priorPrecision;
    inverse[index * result.stride + index] = 1;
  });
  cholesky(factor, size, priorPrecision);
  solveLower(factor, inverse, size);
  result.values.set(inverse);
  return result;
}

/**
 * A rotation, with one spare row, after which each direction vanishes at the pivot voxels of those before it
 * (a pivoted Cholesky factorisation of the field's covariance). Later directions are ever more local.
 */
function localise(whitened: Matrix, stiffness: Float64Array): Matrix {
  const size = whitened.rows;
  const rotation = matrix(size + 1, size);
  const axes = rowsOf(rotation);
  const byVoxel = rowsOf(transposed(whitened));
  const remaining = Float64Array.from(byVoxel, (row) => dot(row, row));
  const effect = matrix(1, whitened.columns);
  for (let index = 0; index < size; index++) {
    let pivot = 0;
    let largest = -Infinity;
    for (let voxel = 0; voxel < remaining.length; voxel++) {
      const leverage = remaining[voxel] * (stiffness[voxel] + 1e-6);
      if (leverage <= largest) continue;
      pivot = voxel;
      largest = leverage;
    }
    const axis = axes[index];
    axis.set(byVoxel[pivot]);
    orthonormaliseRow(axes, index);
    multiply(effect, { ...rotation, values: axis, rows: 1 }, whitened);
    for (let voxel = 0; voxel < remaining.length; voxel++) remaining[voxel] -= effect.values[voxel] ** 2;
    remaining[pivot] = -Infinity;
  }
  return rotation;
}
