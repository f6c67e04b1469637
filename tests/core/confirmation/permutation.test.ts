import { expect, test } from 'vitest';
import { TESTS } from '../../../src/core/analysis/resolve';
import { extraBlur, nullMasses, nullScale, pilotSquares, signedLogP } from '../../../src/core/confirmation/permutation';
import { Purpose, Random } from '../../../src/core/numeric/random';
import { positionOf } from '../../../src/core/space/volume/grid';
import { shuffledRows } from '../../../src/core/study/permutation';
import { wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const BATCH_SIZE = TESTS.permutation.batchSize;

function runTest(study, seed) {
  const scale = nullScale([pilotSquares(study, seed, 0)]);
  const masses = nullMasses(study, scale, seed, 0, 39);
  return { masses, logP: signedLogP(study, scale, masses) };
}

test('null masses and p values equal those of the test written in SciPy', (context) => {
  const mask = wholeMask([16, 14, 6]);
  const correlation = (voxel) =>
    positionOf(mask.grid.shape, voxel)[0] < 3 ? 0.4 : positionOf(mask.grid.shape, voxel)[0] > 13 ? -0.2 : 0;
  const pairs = simulatePairs(mask, { subjects: 20, fwhm: 2, correlation });
  const study = studyOf(mask.grid, pairs);
  const orders = (purpose, count) => range(count).map((index) => shuffledRows(study, new Random(9, purpose, index)));
  const code = `
from scipy import ndimage, stats
a, b = (stats.zscore(y, axis=0).reshape(-1, 6, 14, 16) for y in np.moveaxis(np.array(data["pairs"]), 1, 0))
def z(order):
    values = np.arctanh((a * b[order]).mean(0))
    for axis, fwhm in zip((2, 1, 0), data["blur"]):
        sd = fwhm / np.sqrt(8 * np.log(2))
        values = ndimage.gaussian_filter1d(values, sd, axis, mode="constant", radius=int(np.ceil(3 * sd)))
    return values
spread = np.sqrt(np.mean([z(order) ** 2 for order in data["pilots"]], 0))
def sets(order):
    for sign in (1, -1):
        excess = sign * z(order) / spread - 2.58
        labels, count = ndimage.label(excess > 0)
        yield from ((sign, labels == n, excess[labels == n].sum()) for n in range(1, count + 1))
masses = np.array([max([mass for _, _, mass in sets(order)], default=0) for order in data["orders"]])
logp = sum(-sign * inside * np.log10((1 + (masses >= mass).sum()) / 40) for sign, inside, mass in sets(np.arange(20)))
result = dict(masses=masses, logP=logp.ravel())`;
  const given = {
    pairs,
    blur: extraBlur(study.summary),
    pilots: orders(Purpose.pilotPermutation, BATCH_SIZE),
    orders: orders(Purpose.permutation, 39),
  };
  const expected = python(context, code, given);
  const { masses, logP } = runTest(study, 9);
  expectClose(masses, expected.masses, 1e-3);
  expectClose(logP, expected.logP, 1e-6);
  expect(Math.max(...logP)).toBeCloseTo(Math.log10(40), 5);
});

test('only rough data are smoothed', () => {
  const blurAt = (correlation) =>
    extraBlur({ smoothness: [0, 1].map(() => [correlation, correlation, correlation]) })[0];
  expect(blurAt(-0.01)).toBe(4);
  expect(blurAt(Math.exp((-2 * Math.LN2) / 18))).toBeCloseTo(Math.sqrt(16 - 9), 6);
  expect(blurAt(0.97)).toBe(0);
});

const SITES = range(24).map((subject) => (subject < 12 ? 'a' : 'b'));
const AGES = range(24).map((subject) => (subject * 7) % 24);

/** How many of 200 smooth null studies have a set at p ≤ 0.05. `shift` adds an effect to both modalities. */
function falseAlarms(design, shift) {
  const mask = wholeMask([16, 16, 1]);
  return range(200).filter((seed) => {
    const pairs = simulatePairs(mask, { subjects: 24, seed, fwhm: 3 }).map((pair, subject) =>
      pair.map((map) => map.map((value) => value + shift(subject))),
    );
    return runTest(studyOf(mask.grid, pairs, design), seed).logP.some((value) => Math.abs(value) > 1.3);
  }).length;
}

test.each([
  ['with no covariate', designOf(24), () => 0],
  ['with a covariate that drives both modalities', designOf(24, { age: AGES }), (subject) => AGES[subject] / 20],
  ['within sites that differ', designOf(24, { site: SITES }, { group: 'site' }), (subject) => (subject < 12 ? 0.4 : 0)],
  [
    'within sites, with a covariate',
    designOf(24, { site: SITES, age: AGES }, { group: 'site' }),
    (subject) => (subject < 12 ? 0.4 : 0) + AGES[subject] / 20,
  ],
])('the family-wise error rate is one in twenty %s', (_, design, shift) => {
  // The central 99.8% of a binomial with 200 trials and a chance of 0.05.
  const count = falseAlarms(design, shift);
  expect(count).toBeGreaterThanOrEqual(2);
  expect(count).toBeLessThanOrEqual(21);
});

test('the same site effect, left unnamed, is found as correlation', () => {
  expect(falseAlarms(designOf(24), (subject) => (subject < 12 ? 0.4 : 0))).toBeGreaterThan(150);
});
