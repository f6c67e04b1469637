import { matrix, rowsOf, type Floats, type Matrix } from '../numeric/heap';
import { addScaled, combine, dot, multiply } from '../numeric/kernels';
import type { Basis } from './basis';

/** A line along which the field can move: the change in the coefficients, and what that does to the voxels. */
export interface Direction {
  readonly coefficients: Floats;
  readonly values: Floats;
}

/** The latent field ξ = Σ cₗ·(function l) of one block and its threshold ω. Lives on the kernels' heap. */
export class Field {
  readonly voxelCount: number;
  /** Basis functions × voxels. */
  readonly basis: Matrix;
  /** Padded with zeros beyond the basis size. */
  readonly coefficients: Floats;
  readonly values: Floats;
  private readonly coefficientRow: Matrix;
  private readonly valueRow: Matrix;
  readonly eigenvalues: Float64Array;
  private roundedThreshold = 1;

  /**
   * Each coefficient's prior is N(0, 1), as in the paper, unless `thresholdInSds` is given. Then its SD is
   * ω over that number, so that the prior share of active voxels does not depend on the threshold.
   */
  constructor(
    { size, voxelCount, functions, eigenvalues }: Basis,
    public thresholdInSds: number | null = null,
  ) {
    this.voxelCount = voxelCount;
    this.basis = matrix(size, voxelCount, functions);
    this.eigenvalues = eigenvalues;
    this.coefficientRow = matrix(1, size);
    this.valueRow = matrix(1, voxelCount);
    this.coefficients = this.coefficientRow.values;
    this.values = this.valueRow.values;
  }

  /** Held in single precision, so that the kernels and TypeScript agree on which voxels are active. */
  get threshold(): number {
    return this.roundedThreshold;
  }

  set threshold(value: number) {
    this.roundedThreshold = Math.fround(value);
  }

  magnitudes(): Float32Array {
    return this.values.subarray(0, this.voxelCount).map(Math.abs);
  }

  /** Recomputes the values from the coefficients, which also clears the rounding that `move` gathers. */
  rebuild(): void {
    multiply(this.valueRow, this.coefficientRow, this.basis);
  }

  move(direction: Direction, step: number): void {
    addScaled(this.coefficients, direction.coefficients, step);
    addScaled(this.values, direction.values, step);
  }

  priorVariance(threshold: number = this.threshold): number {
    return this.thresholdInSds === null ? 1 : (threshold / this.thresholdInSds) ** 2;
  }

  /** The coefficients' log prior, were they moved by `step` along a direction and the threshold as given. */
  logPrior(threshold: number = this.threshold, { coefficients: change }: Direction = this, step = 0): number {
    const variance = this.priorVariance(threshold);
    let squares = 0;
    for (let index = 0; index < change.length; index++)
      squares += (this.coefficients[index] + step * change[index]) ** 2;
    return -(this.basis.rows * Math.log(variance) + squares / variance) / 2;
  }

  /** Along a direction the log prior changes by slope·step − curvature·step²/2. */
  priorSlope({ coefficients }: Direction): number {
    return -dot(this.coefficients, coefficients) / this.priorVariance();
  }

  priorCurvature({ coefficients }: Direction): number {
    return dot(coefficients, coefficients) / this.priorVariance();
  }

  /** Multiplies the field and the threshold alike, which leaves the active voxels as they are. */
  scale(factor: number): void {
    combine(this.coefficients, this.coefficients, factor);
    combine(this.values, this.values, factor);
    this.threshold *= Math.fround(factor);
  }

  /**
   * Sets the field to the ridge fit of a map: its posterior mean, were the map the field plus white noise
   * of variance `ridge`. `deviate` gives each coefficient's distance from that mean, in posterior SDs.
   */
  fit(map: Float32Array, ridge: number, deviate: () => number = () => 0): void {
    this.values.set(map);
    rowsOf(this.basis).forEach((row, index) => {
      const weight = this.eigenvalues[index] + ridge;
      this.coefficients[index] = dot(row, this.values) / weight + deviate() * Math.sqrt(ridge / weight);
    });
    this.rebuild();
  }
}
