// Geweke's (2004) joint-distribution test. Alternating "simulate data" with "one iteration" must leave the
// parameters and data with the distribution that simulating them straight from the model gives.
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { withHeap } from '../../../src/core/numeric/heap';
import { Random } from '../../../src/core/numeric/random';
import { createSampler, transition } from '../../../src/core/sampler/chain';
import { CollapsedRescale } from '../../../src/core/sampler/threshold-moves';
import { average, range, total } from '../../support/numbers';
import * as tiny from '../../support/tiny-model';

/** Independent short chains, each started in the joint distribution, so that standard errors are exact. */
const CHAINS = 3200;
const STEPS = 8;
const Z_LIMIT = 4.2;

const GATE_CHANCES = [
  [1, 0.3, 0.5, 1, 0.8, 0.2],
  [0.4, 1, 1, 0.25, 0.6, 1],
];

const PRIORS = {
  uniform: { prior: { kind: 'uniform', lower: 0.1, upper: 1.3 }, draw: (random) => 0.1 + 1.2 * random.uniform() },
  tied: {
    prior: { kind: 'uniform', lower: 0.3, upper: 1.3 },
    draw: (random) => 0.3 + random.uniform(),
    thresholdInSds: 0.8,
  },
  exponential: { prior: { kind: 'exponential', rate: 1.5 }, draw: (random) => random.exponential() / 1.5 },
  fixed: { prior: { kind: 'fixed' }, draw: () => 0.625 },
};

const MODELS = {
  joint: {
    simulate: (random, state) => tiny.simulateJoint(random, state).images,
    likelihood(field, images, state) {
      const likelihood = tiny.makeJoint(field, images, state.variances);
      likelihood.sides.forEach(({ gates }, side) => gates.chances.set(GATE_CHANCES[side]));
      return likelihood;
    },
    evidence: (images) =>
      images[0].map((row, voxel) => total(row.map((value, subject) => value * images[1][voxel][subject]))),
  },
  marginal: { simulate: tiny.simulateMarginal, likelihood: (_, z) => tiny.makeMarginal(z), evidence: (z) => z },
};

function drawState(random, prior) {
  const { shape, scale } = tiny.NOISE_PRIOR;
  const { draw, thresholdInSds } = PRIORS[prior];
  const threshold = draw(random);
  return {
    coefficients: range(tiny.SIZE).map(() => (thresholdInSds ? threshold / thresholdInSds : 1) * random.normal()),
    threshold,
    variances: [0, 1].map(() => range(tiny.VOXELS).map(() => scale / random.gamma(shape))),
  };
}

function statistics({ coefficients, threshold, variances }, evidence) {
  const values = tiny.expand(coefficients);
  const perSign = [1, -1].flatMap((sign) => {
    const active = values.map((value) => Number(sign * value > threshold));
    return [total(active), total(active.map((on, voxel) => on * Math.tanh(evidence[voxel])))];
  });
  const noise = variances.map((list) => total(list.map(Math.log)));
  return [...coefficients, ...coefficients.map(Math.abs), threshold, Math.abs(threshold - 0.7), ...perSign, ...noise];
}

/** The largest z score between the two ways of drawing. `spoil` may corrupt the likelihood's terms. */
function discrepancy(modelName, sampler, prior, spoil = () => undefined, chains = CHAINS) {
  const model = MODELS[modelName];
  const random = new Random(7, modelName.length, sampler.length, prior.length);
  const settings = { ...DEFAULT_SETTINGS, sampler, batchShare: 0.5, fullSweepInterval: 1000 };
  const forward = range(5 * chains).map(() => {
    const state = drawState(random, prior);
    return statistics(state, model.evidence(model.simulate(random, state)));
  });

  const successive = withHeap(() => {
    let state = drawState(random, prior);
    const field = tiny.makeField(state.coefficients, state.threshold);
    field.thresholdInSds = PRIORS[prior].thresholdInSds ?? null;
    const first = model.likelihood(field, model.simulate(random, state), state);
    first.update(field, random);
    const target = {
      field,
      terms: first.terms,
      directions: tiny.adaptedDirections(field, first.terms),
      prior: PRIORS[prior].prior,
      random,
    };
    const moves = createSampler(target, settings);
    return range(chains).map(() => {
      state = drawState(random, prior);
      field.coefficients.set(state.coefficients);
      field.threshold = state.threshold;
      const rescale = new CollapsedRescale(0.4);
      const rows = range(STEPS).map(() =>
        withHeap(() => {
          const data = model.simulate(random, state);
          const likelihood = model.likelihood(field, data, state);
          const update = likelihood.update.bind(likelihood);
          likelihood.update = (...given) => {
            update(...given);
            spoil(likelihood.terms);
          };
          target.terms = likelihood.terms;
          field.rebuild();
          transition(target, likelihood, moves, false, rescale);
          const variances = modelName === 'joint' ? likelihood.noiseVariance.map((list) => [...list]) : state.variances;
          state = {
            coefficients: [...field.coefficients.subarray(0, tiny.SIZE)],
            threshold: field.threshold,
            variances,
          };
          return statistics(state, model.evidence(data));
        }),
      );
      return rows[0].map((_, index) => average(rows.map((row) => row[index])));
    });
  });

  return Math.max(
    ...forward[0].map((_, index) => {
      const [one, other] = [forward, successive].map((rows) => {
        const mean = average(rows.map((row) => row[index]));
        return { mean, error: average(rows.map((row) => (row[index] - mean) ** 2)) / rows.length };
      });
      return Math.abs(one.mean - other.mean) / Math.sqrt(one.error + other.error + 1e-12);
    }),
  );
}

describe.each([
  ['joint', 'uniform'],
  ['joint', 'tied'],
  ['joint', 'exponential'],
  ['marginal', 'fixed'],
])('the %s likelihood with a %s threshold', (model, prior) => {
  test.each(['gibbs', 'slice', 'hybrid'])('%s keeps the joint distribution', (sampler) => {
    expect(discrepancy(model, sampler, prior)).toBeLessThan(Z_LIMIT);
  });

  test.each([
    ['gibbs', 'negative'],
    ['slice', 'positive'],
  ])('the test fails for %s when the %s slope has its sign flipped', (sampler, sign) => {
    const flip = (terms) => terms[sign].slope.set(terms[sign].slope.map((value) => -value));
    expect(discrepancy(model, sampler, prior, flip, CHAINS / 8)).toBeGreaterThan(2 * Z_LIMIT);
  });
});

test('the test fails when open gates do not make up for the closed ones', () => {
  const dropBonus = ({ positive, negative }) => {
    for (const { constant } of [positive, negative]) constant.set(constant.map((value) => Math.min(value, 0)));
  };
  expect(discrepancy('joint', 'slice', 'uniform', dropBonus, CHAINS / 4)).toBeGreaterThan(2 * Z_LIMIT);
});
