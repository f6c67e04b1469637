// Where chains start. A start drawn from the prior sticks in wrong modes, since the subjects' patterns are
// only learnt where the field is already active.
import type { Field } from '../model/field';
import { MARGINAL_THRESHOLD, type MarginalData } from '../model/marginal-likelihood';
import type { Pair } from '../model/subject-effects';
import { supportOf } from '../model/threshold-prior';
import { clamp, quantile } from '../numeric/arrays';
import { floats, matrix, rowsOf, transposed, withHeap, type Floats, type Matrix } from '../numeric/heap';
import { addProducts, combine, multiply } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import type { Target } from './sampler';

/** Light smoothing finds small regions, and heavy smoothing faint ones. The levels are z scores. */
const SEARCHES = [
  { ridge: 0.02, level: 4 },
  { ridge: 1, level: 2 },
  { ridge: 15, level: 2 },
];
const STEP_RIDGE = 0.02;
const CORRECTIONS = 60;
/** How far from the threshold a correction aims, as a share of it. */
const MARGIN = 0.1;
/** Below 2, beyond which corrections would swing ever wider. */
const OVERSHOOT = 1.8;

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
 * Both signs get one height, or the weaker would fall below the threshold. A smooth fit still flattens small
 * regions, so the step is then raised or lowered wherever the field is on the wrong side, each voxel by at most
 * its `firmness` in heights.
 */
export function fitStep(
  { field, prior }: Target,
  signs: Int8Array,
  amplitudes: Float32Array,
  firmness?: Float32Array,
): void {
  const active = amplitudes.filter((_, voxel) => signs[voxel] !== 0);
  const height = active.length > 0 ? quantile(active, 0.7) : 0;
  const step = Float32Array.from(signs, (sign) => sign * height);
  field.fit(step, STEP_RIDGE);
  const threshold = active.length > 0 ? quantile(field.magnitudes(), 1 - active.length / signs.length) : 1;
  const map = step.slice();
  for (let round = 0; firmness && height > 0 && round < CORRECTIONS; round++) {
    for (let voxel = 0; voxel < map.length; voxel++) {
      const [sign, value, reach] = [signs[voxel], field.values[voxel], firmness[voxel] * height];
      // The correction's side: outward for a signed voxel, and toward zero for the others.
      const side = sign || -Math.sign(value);
      const shortfall =
        sign === 0 ? Math.abs(value) - (1 - MARGIN) * threshold : (1 + MARGIN) * threshold - sign * value;
      map[voxel] = step[voxel] + side * clamp(side * (map[voxel] - step[voxel]) + OVERSHOOT * shortfall, 0, reach);
    }
    field.fit(map, STEP_RIDGE);
  }
  field.threshold = threshold;
  const { lower, upper } = supportOf(prior, field);
  const allowed = clamp(threshold, lower, upper);
  // Bounds that follow the field cannot be met by scaling it.
  if (prior.kind !== 'quantile' && threshold > 0) field.scale(allowed / threshold);
  field.threshold = allowed;
}

/** Over subjects, the sums of products of the images' projections on the basis: first², first × second and second². */
function projectedProducts({ basis }: Field, images: Pair<Matrix>): Matrix[] {
  const [first, second] = images.map((image) => {
    const projections = matrix(basis.rows, image.columns);
    multiply(projections, basis, image);
    return projections;
  });
  return [
    [first, first],
    [first, second],
    [second, second],
  ].map(([one, other]) => {
    const products = matrix(basis.rows, basis.rows);
    multiply(products, one, transposed(other));
    return products;
  });
}

/** The same three sums at each voxel, for each subject's ridge fit on the basis. */
function smoothedProducts({ basis, eigenvalues }: Field, projected: Matrix[], ridge: number): Floats[] {
  const [shrunk, mixed] = [0, 1].map(() => matrix(basis.rows, basis.columns));
  const [shrunkRows, mixedRows] = [shrunk, mixed].map(rowsOf);
  rowsOf(basis).forEach((row, index) => combine(shrunkRows[index], row, 1 / (eigenvalues[index] + ridge)));
  return projected.map((products) => {
    multiply(mixed, products, shrunk);
    const sums = floats(basis.columns);
    mixedRows.forEach((row, index) => addProducts(sums, row, shrunkRows[index]));
    return sums;
  });
}

/**
 * Starts active wherever the smoothed images correlate. Smoothing before correlating averages the noise away
 * and keeps the shared signal. The level is lenient, since a missed region is not born later. It rises with
 * the number of subjects, since their patterns then fit a false region so closely that it does not die out.
 */
export function startJoint(target: Target, images: Pair<Matrix>): void {
  const { field, random } = target;
  const subjectCount = images[0].columns;
  const strictness = clamp(0.4 * Math.log2(subjectCount / 50), 0, 2);
  const jitter = 0.5 * random.uniform();
  const signs = new Int8Array(field.voxelCount);
  const amplitudes = new Float32Array(field.voxelCount);
  const firmness = new Float32Array(field.voxelCount);
  withHeap(() => {
    const projected = projectedProducts(field, images);
    for (const search of SEARCHES) {
      const level = (Math.max(search.level, 2 + strictness) + jitter) / Math.sqrt(subjectCount - 3);
      const [first, product, second] = smoothedProducts(field, projected, search.ridge);
      for (let voxel = 0; voxel < field.voxelCount; voxel++) {
        const z = fisherZ(product[voxel] / Math.sqrt(first[voxel] * second[voxel]));
        if (signs[voxel] !== 0 || !(Math.abs(z) > level)) continue;
        signs[voxel] = Math.sign(z);
        firmness[voxel] = clamp(Math.abs(z) * Math.sqrt(subjectCount - 3) - 3, 0, 3);
        // On standardised data the covariance is about ξ².
        amplitudes[voxel] = Math.sqrt(Math.abs(product[voxel]) / subjectCount);
      }
    }
  });
  fitStep(target, signs, amplitudes, firmness);
}
