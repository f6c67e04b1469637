// Where chains start. A start drawn from the prior sticks in wrong modes, since the subjects' patterns are
// only learnt where the field is already active.
import type { Field } from '../model/field';
import { MARGINAL_THRESHOLD, type MarginalData } from '../model/marginal-likelihood';
import type { Pair } from '../model/subject-effects';
import { supportOf } from '../model/threshold-prior';
import { clamp, quantile } from '../numeric/arrays';
import { matrix, rowsOf, withHeap, type Floats, type Matrix } from '../numeric/heap';
import { dot, multiply, multiplyTransposed } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import type { Target } from './sampler';

/** Light smoothing finds small regions, and heavy smoothing faint ones. */
const SEARCH_RIDGES = [1, 15];
const STEP_RIDGE = 0.02;

/** A draw from the posterior that the field would have without its threshold, so that chains start apart. */
export function startMarginal(
  { field, random }: Target,
  { correlations, precision, power, scale }: MarginalData,
): void {
  const map = correlations.map((correlation) => fisherZ(correlation) / scale);
  field.fit(map, 1 / (power * precision * scale * scale), () => random.normal());
  field.threshold = MARGINAL_THRESHOLD;
}

/**
 * Fits the field to a step function over the signed voxels, and puts the threshold where it keeps their share.
 * Both signs get one height, or the weaker would fall below the threshold.
 */
export function fitStep({ field, prior }: Target, signs: Int8Array, amplitudes: Float32Array): void {
  const active = amplitudes.filter((_, voxel) => signs[voxel] !== 0);
  const height = active.length > 0 ? quantile(active, 0.7) : 0;
  field.fit(
    Float32Array.from(signs, (sign) => sign * height),
    STEP_RIDGE,
  );
  const { lower, upper } = supportOf(prior, field);
  const wanted = active.length > 0 ? quantile(field.magnitudes(), 1 - active.length / signs.length) : 1;
  field.threshold = clamp(wanted, lower, upper);
}

/** Each subject's ridge fit on the basis, as a row per voxel. */
function smoothed({ basis, eigenvalues }: Field, image: Matrix, ridge: number): Floats[] {
  const coefficients = matrix(basis.rows, image.columns);
  multiply(coefficients, basis, image);
  rowsOf(coefficients).forEach((row, index) => row.set(row.map((value) => value / (eigenvalues[index] + ridge))));
  const result = matrix(image.rows, image.columns);
  multiplyTransposed(result, basis, coefficients);
  return rowsOf(result);
}

/**
 * Starts active wherever the smoothed images correlate. Smoothing before correlating averages the noise away
 * and keeps the shared signal. The level is lenient, since a false region dies out but a missed one is not born.
 */
export function startJoint(target: Target, images: Pair<Matrix>): void {
  const { field, random } = target;
  const subjectCount = images[0].columns;
  const level = (2 + 0.5 * random.uniform()) / Math.sqrt(subjectCount - 3);
  const signs = new Int8Array(field.voxelCount);
  const amplitudes = new Float32Array(field.voxelCount);
  for (const ridge of SEARCH_RIDGES) {
    withHeap(() => {
      const [first, second] = images.map((image) => smoothed(field, image, ridge));
      first.forEach((one, voxel) => {
        const other = second[voxel];
        const product = dot(one, other);
        const z = fisherZ(product / Math.sqrt(dot(one, one) * dot(other, other)));
        if (signs[voxel] !== 0 || !(Math.abs(z) > level)) return;
        signs[voxel] = Math.sign(z);
        // On standardised data the covariance is about ξ².
        amplitudes[voxel] = Math.sqrt(Math.abs(product) / subjectCount);
      });
    });
  }
  fitStep(target, signs, amplitudes);
}
