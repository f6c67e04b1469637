// Each conditional against brute-force integration of the likelihood as the model defines it.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { SubjectEffects } from '../../../src/core/model/subject-effects';
import { sequence } from '../../../src/core/numeric/arrays';
import { floats } from '../../../src/core/numeric/heap';
import { onHeap } from '../../../src/core/numeric/move';
import { Random } from '../../../src/core/numeric/random';
import { coefficientConditional, thresholdConditional } from '../../../src/core/sampler/conditionals';
import { Directions } from '../../../src/core/sampler/directions';
import { PiecewiseDensity } from '../../../src/core/sampler/piecewise';
import { sliceStep } from '../../../src/core/sampler/slice-step';
import { average, KS_LIMIT, range, scaledKs, total } from '../../support/numbers';
import * as tiny from '../../support/tiny-model';

const { VOXELS, SUBJECTS, SIZE } = tiny;
const DRAWS = 20_000;
/** Two voxels above the threshold, two inactive and two below. */
const STATE = {
  coefficients: [0.1, 1.5, -0.2],
  threshold: 0.5,
  variances: [range(VOXELS).map((voxel) => 0.5 + 0.2 * voxel), range(VOXELS).map((voxel) => 1.6 - 0.15 * voxel)],
};

/** A joint likelihood whose subjects' patterns are known, not drawn. */
function jointWithPatterns(field, images, patterns) {
  const likelihood = tiny.makeJoint(field, images, STATE.variances);
  likelihood.sides.forEach(({ effects }, side) => {
    effects.drawSums = (sums) => {
      for (const voxel of range(VOXELS)) {
        const pattern = patterns[side].map((row) => row[voxel]);
        const against = (values) => total(values.map((value, subject) => value * pattern[subject]));
        sums.set([against(images[0][voxel]), against(images[1][voxel]), against(pattern)], 3 * voxel);
      }
    };
  });
  return likelihood;
}

const MODELS = {
  joint(field, random) {
    const { images, patterns } = tiny.simulateJoint(random, STATE);
    const likelihood = jointWithPatterns(field, images, patterns);
    likelihood.update(field, random);
    const variances = likelihood.noiseVariance;
    return {
      likelihood,
      direct: (changes) => tiny.jointLogLikelihood({ ...STATE, variances, ...changes }, images, patterns),
    };
  },
  marginal(_, random) {
    const z = tiny.simulateMarginal(random, STATE);
    return {
      likelihood: tiny.makeMarginal(z),
      direct: (changes) => tiny.marginalLogLikelihood({ ...STATE, ...changes }, z),
    };
  },
};

describe.each(Object.keys(MODELS))('the %s likelihood', (name) => {
  const random = new Random(11);
  const field = tiny.makeField(STATE.coefficients, STATE.threshold);
  const { likelihood, direct } = MODELS[name](field, random);
  const { terms } = likelihood;
  const density = new PiecewiseDensity(2 * VOXELS);
  const directions = [...new Directions(field).all, ...tiny.adaptedDirections(field, terms).all];
  const alongLine = (direction) => (step) => {
    const coefficients = STATE.coefficients.map((value, index) => value + step * direction.coefficients[index]);
    return direct({ coefficients }) - total(coefficients.map((value) => value * value)) / 2;
  };

  test('adds, over active voxels, exactly what they change', () => {
    expect(terms.gain(field)).toBeCloseTo(direct({}) - direct({ threshold: Infinity }), 4);
    if (name === 'joint') expect(likelihood.baseline()).toBeCloseTo(direct({ threshold: Infinity }), 4);
  });

  test.each(range(2 * SIZE))('gives the exact conditional along direction %i', (index) => {
    const logDensity = alongLine(directions[index]);
    coefficientConditional(density, field, terms, directions[index], onHeap(sequence(VOXELS)));
    for (const step of [-3, -0.7, 0.4, 2.5]) {
      expect(density.logDensity(step) - density.logDensity(0)).toBeCloseTo(logDensity(step) - logDensity(0), 3);
    }
    expect(
      scaledKs(
        range(DRAWS).map(() => density.draw(random)),
        logDensity,
        -25,
        25,
      ),
    ).toBeLessThan(KS_LIMIT);
  });

  test('has that conditional left invariant by a slice step', () => {
    const [direction] = directions;
    const logDensity = alongLine(direction);
    coefficientConditional(density, field, terms, direction, onHeap(sequence(VOXELS)));
    const moved = range(DRAWS).map(() => {
      const start = density.draw(random);
      const level = logDensity(start);
      return start + sliceStep(random, 2, (step) => logDensity(start + step) - level);
    });
    expect(scaledKs(moved, logDensity, -10, 10)).toBeLessThan(KS_LIMIT);
  });

  test.each([
    ['uniform', { lower: 0.1, upper: 1.5, rate: 0 }],
    ['exponential', { lower: 0, upper: Infinity, rate: 2 }],
  ])('gives the exact conditional of the threshold under a %s prior', (_, support) => {
    thresholdConditional(density, field, terms, support, sequence(VOXELS));
    const logDensity = (threshold) => direct({ threshold }) - support.rate * threshold;
    const draws = range(DRAWS).map(() => density.draw(random));
    expect(scaledKs(draws, logDensity, support.lower, Math.min(support.upper, 10))).toBeLessThan(KS_LIMIT);
  });
});

describe("the joint likelihood's own parameters", () => {
  const random = new Random(12);
  const field = tiny.makeField(STATE.coefficients, STATE.threshold);
  const { images, patterns } = tiny.simulateJoint(random, STATE);

  test.each([0, 1].flatMap((modality) => [0, 2, 5].map((voxel) => [modality, voxel])))(
    'the noise variance of modality %i at voxel %i follows its conditional',
    (modality, voxel) => {
      const likelihood = jointWithPatterns(field, images, patterns);
      const draws = range(5000).map(() => {
        likelihood.update(field, random);
        return likelihood.noiseVariance[modality][voxel];
      });
      const logDensity = (variance) => {
        const variances = STATE.variances.with(modality, STATE.variances[modality].with(voxel, variance));
        const logPrior = -(tiny.NOISE_PRIOR.shape + 1) * Math.log(variance) - tiny.NOISE_PRIOR.scale / variance;
        return logPrior + tiny.jointLogLikelihood({ ...STATE, variances }, images, patterns);
      };
      expect(scaledKs(draws, logDensity, 0, 25)).toBeLessThan(KS_LIMIT);
    },
  );

  test.each([0.5, 1, 1.7])(
    'with the patterns integrated out, the likelihood at scale %f is that of a dense normal',
    (scale) => {
      // One subject's two images, end to end, are normal with the noise's covariance plus that of each sign's pattern.
      const logDensity = (factor) => {
        const values = tiny.expand(STATE.coefficients);
        const covariance = Matrix.diag(STATE.variances.flat());
        for (const sign of [1, -1]) {
          const amplitudes = values.map((value) => factor * tiny.beyond(sign * value, STATE.threshold));
          const loadings = new Matrix(
            tiny.FUNCTIONS.map((row) =>
              [1, sign].flatMap((side) => row.map((value, voxel) => side * value * amplitudes[voxel])),
            ),
          );
          covariance.add(loadings.transpose().mmul(loadings));
        }
        const data = new Matrix(images.flat());
        return (
          -(
            SUBJECTS * Math.log(determinant(covariance)) +
            data.transpose().mmul(inverse(covariance)).mmul(data).trace()
          ) / 2
        );
      };
      let computed = NaN;
      tiny.makeJoint(field, images, STATE.variances).update(field, random, (logLikelihood) => {
        computed = logLikelihood(scale);
        return 1;
      });
      expect(computed).toBeCloseTo(logDensity(scale) - logDensity(0), 4);
    },
  );

  test.each([1, -1])("the subjects' patterns of sign %i follow their conditional", (sign) => {
    // The log density is quadratic in one subject's coefficients, so differences give its slope and curvature exactly.
    const side = sign > 0 ? 0 : 1;
    const posteriors = range(SUBJECTS).map((subject) => {
      const at = (...raised) => {
        const point = range(SIZE).map((index) => raised.filter((one) => one === index).length);
        const changed = patterns.with(side, patterns[side].with(subject, tiny.expand(point)));
        return tiny.jointLogLikelihood(STATE, images, changed) - total(point.map((value) => value * value)) / 2;
      };
      const precision = new Matrix(range(SIZE).map((i) => range(SIZE).map((j) => at(i) + at(j) - at(i, j) - at())));
      const slope = Matrix.columnVector(range(SIZE).map((i) => at(i) - at() + precision.get(i, i) / 2));
      const functions = new Matrix(tiny.FUNCTIONS);
      const toVoxels = functions.transpose().mmul(inverse(precision));
      return { mean: toVoxels.mmul(slope).to1DArray(), variance: toVoxels.mmul(functions).diagonal() };
    });

    const effects = new SubjectEffects(field.basis, tiny.heapImages(images));
    const sums = floats(3 * VOXELS);
    const draws = range(DRAWS).map(() => {
      effects.draw(sums, field, sign, STATE.variances, random);
      return sums.slice();
    });
    for (const voxel of range(VOXELS)) {
      for (const modality of [0, 1]) {
        const values = images[modality][voxel];
        const mean = total(posteriors.map((one, subject) => values[subject] * one.mean[voxel]));
        const sd = Math.sqrt(total(posteriors.map((one, subject) => values[subject] ** 2 * one.variance[voxel])));
        const scores = draws.map((draw) => (draw[3 * voxel + modality] - mean) / sd);
        expect(scaledKs(scores, (x) => (-x * x) / 2, -8, 8)).toBeLessThan(KS_LIMIT);
      }
      const energy = total(posteriors.map((one) => one.mean[voxel] ** 2 + one.variance[voxel]));
      expect(average(draws.map((draw) => draw[3 * voxel + 2])) / energy).toBeCloseTo(1, 1);
    }
  });
});

test('a piecewise density holds when its pieces differ by thousands of nats', () => {
  const density = new PiecewiseDensity(2);
  density.reset(-Infinity, Infinity, 0, 1);
  density.add(60, 1, 5000, 0, 0);
  density.add(-1, -1, 2000, 0, 0);
  const random = new Random(3);
  expect(
    scaledKs(
      range(5000).map(() => density.draw(random)),
      (x) => (-x * x) / 2,
      60,
      60.5,
    ),
  ).toBeLessThan(KS_LIMIT);
});
