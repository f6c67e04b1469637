import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { isPlausible } from '../../../src/contract/follow-ups/kernel-choice';
import { sequence } from '../../../src/core/numeric/arrays';
import { Random } from '../../../src/core/numeric/random';
import { chooseKernel } from '../../../src/core/robustness/kernel-choice/choose-kernel';
import { kernelEvidence, showsSignal } from '../../../src/core/robustness/kernel-choice/evidence';
import { PairLikelihood, STRENGTHS, THRESHOLDS } from '../../../src/core/robustness/kernel-choice/pair-likelihood';
import {
  BIN_EDGES,
  fieldChances,
  noiseNodes,
  pairLogChances,
  signalOf,
} from '../../../src/core/robustness/kernel-choice/pair-model';
import { kernelFindings } from '../../../src/core/robustness/kernel-choice/verdict';
import { voxelPairs } from '../../../src/core/robustness/kernel-choice/voxel-pairs';
import { permutedZMaps, shuffledRows } from '../../../src/core/study/permutation';
import { wholeMask } from '../../support/grids';
import { normals, range, total } from '../../support/numbers';
import { python } from '../../support/outside';
import { withScalesOf } from '../../support/scales';
import { simulatePairs, studyOf } from '../../support/studies';
import { thresholdedStudy } from '../../support/thresholded-fields';

test('the chances of two voxels are those of simulating the thresholded model in NumPy', (context) => {
  const draws = 300_000;
  const cases = [
    { model: 'marginal', threshold: 1.5, strength: 1.5, field: 0.8, noise: 0 },
    { model: 'marginal', threshold: 0, strength: 0.7, field: 0.3, noise: 0.75 },
    { model: 'joint', threshold: 1, strength: 3, field: 0.97, noise: 0.4 },
  ];
  const counts = python(
    context,
    `
from scipy.stats import norm, truncnorm
rng = np.random.default_rng(1); result = []
edges = [-np.inf, *data['edges'], np.inf]
pair = lambda r: rng.multivariate_normal([0, 0], [[1, r], [r, 1]], data['draws'])
for c in data['cases']:
    xi, w = pair(c['field']), c['threshold']
    typical, height = np.sqrt(truncnorm(w, 40).moment(2)), c['strength'] / np.sqrt(2 * norm.sf(w))
    tau2 = typical ** 2 * (1 / np.tanh(0.1 * height) - 1)
    z = height * xi / typical if c['model'] == 'marginal' else np.arctanh(xi * abs(xi) / (xi ** 2 + tau2)) / 0.1
    result.append(np.histogram2d(*(z * (abs(xi) > w) + pair(c['noise'])).T, [edges, edges])[0].ravel())`,
    { cases, draws, edges: BIN_EDGES.slice(1, -1) },
  );
  cases.forEach(({ model, threshold, strength, field, noise }, at) => {
    const nodes = noiseNodes(signalOf(model, threshold, strength, 0.1), noise);
    const expected = pairLogChances(fieldChances(threshold, field), nodes).map((log) => draws * Math.exp(log));
    expect(total(expected) / draws).toBeCloseTo(1, 4);
    // Five SDs of the simulation, and 3% for the quadrature.
    const misses = Array.from(expected, (count, cell) => [count, counts[at][cell]]).filter(
      ([count, simulated]) => Math.abs(count - simulated) > 5 * Math.sqrt(count + 1) + 0.03 * count,
    );
    expect(misses).toEqual([]);
  });
});

test('the search over threshold and strength gives the sum over the whole lattice', () => {
  const random = new Random(3);
  const mask = wholeMask([3, 60, 1]);
  const observed = normals(random, 180).map((noise, voxel) => 0.1 * noise + (voxel < 45 ? 0.3 : 0));
  const shuffled = range(10).map(() => normals(random, 180).map((noise) => 0.1 * noise));
  const pairs = voxelPairs(mask, observed, shuffled);
  const likelihood = new PairLikelihood({ ...pairs, lags: pairs.lags.slice(0, 1) }, 'marginal');
  const kernel = { smoothness: 1.5, range: 5 };
  const values = THRESHOLDS.flatMap((_, one) => STRENGTHS.map((_, other) => likelihood.at(kernel, [one, other])));
  const top = Math.max(...values);
  for (const power of [0.02, 0.5]) {
    const whole = power * top + Math.log(total(values.map((value) => Math.exp(power * (value - top)))));
    expect(Math.abs(kernelEvidence(likelihood, kernel, [10, 25], power) - whole)).toBeLessThan(0.1);
  }
});

const KERNELS = [
  { smoothness: 0.5, range: 8 },
  { smoothness: 2.5, range: 3 },
];

test.for([
  ['joint', 0],
  ['marginal', 3],
  ['multiscale', 3],
])('the generating kernel is picked under the %s model, with noise of FWHM %i', async ([model, fwhm]) => {
  const settings = { ...DEFAULT_SETTINGS, model, kernelSmoothness: 0.5, kernelRange: 3 };
  const grid = { smoothnesses: [0.5, 2.5], ranges: [3, 8] };
  for (const [at, kernel] of (model === 'multiscale' ? KERNELS : [...KERNELS, ...KERNELS]).entries()) {
    const options = { model: fwhm > 0 ? 'marginal' : model, fwhm, seed: 10 * fwhm + at, subjects: 24 };
    const study = thresholdedStudy(wholeMask([112, 112, 1]), kernel, options);
    const choice = await withScalesOf(
      study,
      (scales) => chooseKernel({ study, scales }, settings, grid),
      model === 'multiscale',
    );
    expect(choice).toMatchObject({ model, informative: true });
    expect(choice.scores[0]).toMatchObject({ ...kernel, logBayesFactor: 0 });
    expect(total(choice.scores.map(({ probability }) => probability))).toBeCloseTo(1, 10);
    expect(choice.findings[0].remedy).toMatch(/speak against smoothness 0.5 with a range of 3 voxels/);
  }
});

const SMALL = wholeMask([24, 24, 1]);

test('smooth noise alone is not taken for a field', () => {
  const study = studyOf(SMALL.grid, simulatePairs(SMALL, { fwhm: 3 }));
  const random = new Random(1);
  const [observed, ...shuffled] = permutedZMaps(study, [
    sequence(30),
    ...range(39).map(() => shuffledRows(study, random)),
  ]);
  const informative = showsSignal(new PairLikelihood(voxelPairs(SMALL, observed, shuffled), 'marginal'));
  expect(informative).toBe(false);
  expect(kernelFindings({ scores: [], ranges: [], informative }, KERNELS[0])[0].cause).toMatch(
    /cannot tell kernels apart/,
  );
});

test("one small region cannot tell like kernels apart, and the settings' own is among them", () => {
  const correlation = (voxel) => (Math.hypot((voxel % 24) - 8, Math.floor(voxel / 24) - 8) < 4 ? 0.7 : 0);
  const study = studyOf(SMALL.grid, simulatePairs(SMALL, { correlation }));
  const choice = chooseKernel(
    { study, scales: null },
    { ...DEFAULT_SETTINGS, model: 'joint', kernelRange: 5 },
    { smoothnesses: [2.5], ranges: [] },
  );
  expect(choice).toMatchObject({ informative: true, smoothnesses: [1.5, 2.5], ranges: [5] });
  expect(choice.scores.every(isPlausible)).toBe(true);
  expect(choice.findings[0].cause).toMatch(/cannot tell any of these kernels apart/);
});
