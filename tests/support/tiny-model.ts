// A model small enough for brute force, with its likelihoods written straight from their definitions.
import { Field } from '../../src/core/model/field';
import { JointLikelihood } from '../../src/core/model/joint-likelihood';
import { MarginalLikelihood } from '../../src/core/model/marginal-likelihood';
import { matrix } from '../../src/core/numeric/heap';
import { Directions } from '../../src/core/sampler/directions';
import { range, total } from './numbers';

export const VOXELS = 6;
export const SIZE = 3;
export const SUBJECTS = 4;
export const NOISE_PRIOR = { shape: 5, scale: 4 };
export const MARGINAL = { precision: 9, power: 0.5, scale: 0.4 };

const EIGENVALUES = [3, 2, 1];
/** Cosines, which are orthogonal. */
export const FUNCTIONS = EIGENVALUES.map((value, index) =>
  range(VOXELS).map(
    (voxel) => Math.sqrt(((index ? 2 : 1) * value) / VOXELS) * Math.cos((Math.PI * index * (voxel + 0.5)) / VOXELS),
  ),
);

export const expand = (coefficients) =>
  range(VOXELS).map((voxel) => total(FUNCTIONS.map((row, index) => row[voxel] * coefficients[index])));
export const beyond = (value, threshold) => (value > threshold ? value : 0);
export const drawPattern = (random) => expand(range(SIZE).map(() => random.normal()));

export function makeField(coefficients, threshold) {
  const field = new Field({
    size: SIZE,
    voxelCount: VOXELS,
    functions: Float32Array.from(FUNCTIONS.flat()),
    eigenvalues: Float64Array.from(EIGENVALUES),
  });
  field.coefficients.set(coefficients);
  field.threshold = threshold;
  field.rebuild();
  return field;
}

/** Directions that are neither the basis functions nor orthogonal, as after warm-up. */
export function adaptedDirections(field, terms) {
  const directions = new Directions(field);
  directions.observe(terms);
  directions.adapt();
  return directions;
}

/** The means of Y₁ and Y₂ at one voxel, by the paper's equations 2 to 5. */
function jointMeans(value, threshold, positivePattern, negativePattern) {
  const shared = beyond(value, threshold) * positivePattern;
  const opposed = beyond(-value, threshold) * negativePattern;
  return [shared + opposed, shared - opposed];
}

/** Images are [modality][voxel][subject]; patterns are [sign][subject][voxel]. */
export function simulateJoint(random, { coefficients, threshold, variances }) {
  const patterns = [0, 1].map(() => range(SUBJECTS).map(() => drawPattern(random)));
  const images = [0, 1].map((modality) =>
    expand(coefficients).map((value, voxel) =>
      range(SUBJECTS).map((subject) => {
        const means = jointMeans(value, threshold, patterns[0][subject][voxel], patterns[1][subject][voxel]);
        return means[modality] + Math.sqrt(variances[modality][voxel]) * random.normal();
      }),
    ),
  );
  return { images, patterns };
}

export function jointLogLikelihood({ coefficients, threshold, variances }, images, patterns) {
  let sum = 0;
  expand(coefficients).forEach((value, voxel) => {
    for (let subject = 0; subject < SUBJECTS; subject++) {
      jointMeans(value, threshold, patterns[0][subject][voxel], patterns[1][subject][voxel]).forEach(
        (mean, modality) => {
          const variance = variances[modality][voxel];
          sum -= (Math.log(variance) + (images[modality][voxel][subject] - mean) ** 2 / variance) / 2;
        },
      );
    }
  });
  return sum;
}

export const heapImages = (images) => images.map((image) => matrix(VOXELS, SUBJECTS, Float32Array.from(image.flat())));

export function makeJoint(field, images, variances) {
  const likelihood = new JointLikelihood(field.basis, heapImages(images), NOISE_PRIOR);
  variances.forEach((values, modality) => likelihood.noiseVariance[modality].set(values));
  return likelihood;
}

const marginalMeans = ({ coefficients, threshold }) =>
  expand(coefficients).map((value) => MARGINAL.scale * (Math.abs(value) > threshold ? value : 0));

/** A normal likelihood to the power k is a normal likelihood with k times the precision. */
export function simulateMarginal(random, state) {
  return marginalMeans(state).map((mean) => mean + random.normal() / Math.sqrt(MARGINAL.power * MARGINAL.precision));
}

export function marginalLogLikelihood(state, z) {
  return (
    MARGINAL.power *
    total(marginalMeans(state).map((mean, voxel) => (-MARGINAL.precision * (z[voxel] - mean) ** 2) / 2))
  );
}

export const makeMarginal = (z) =>
  new MarginalLikelihood({ ...MARGINAL, correlations: Float32Array.from(z, Math.tanh) });
