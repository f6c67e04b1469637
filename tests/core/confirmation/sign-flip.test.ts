import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { testOf } from '../../../src/core/analysis/resolve';
import { batchMasses, prepareTest, testMaps, wholeTest } from '../../../src/core/confirmation/confirming-test';
import { largestMass } from '../../../src/core/confirmation/excursions';
import { shuffledLabels } from '../../../src/core/confirmation/label-shuffle';
import { scanScales } from '../../../src/core/confirmation/scan-scales';
import { flipSigns } from '../../../src/core/confirmation/sign-flip';
import { correctedMaps } from '../../../src/core/confirmation/smallest-p';
import { mean } from '../../../src/core/numeric/arrays';
import { Random } from '../../../src/core/numeric/random';
import { wholeMask } from '../../support/grids';
import { expectClose, range, total } from '../../support/numbers';
import { python } from '../../support/outside';
import { withScalesOf } from '../../support/scales';
import { designOf, simulatePairs, studyOf, withThirdImage } from '../../support/studies';

function inputOf(study, scales, changes) {
  const settings = { ...DEFAULT_SETTINGS, permutations: 99, ...changes };
  return { test: testOf(study.question, settings), study, scales, settings };
}

/** The whole test with dense matrices, from the raw images. */
const IN_NUMPY = `
from scipy import ndimage, stats
mask = np.array(data['inside'], bool).reshape(data['shape'][::-1])
X, family, F = np.array(data['columns'], float).T, np.array(data['family']), np.array(data['flips'], float)
n, G, question = len(X), family.max() + 1, data['question']
H, others = [np.eye(n) - columns @ np.linalg.pinv(columns) for columns in (X, X[:, :-1])]
shuffled, on_column = question == 'shuffled groups', question in ('trend', 'groups', 'visits')
Z = np.eye(G)[family]
def volume(row):
    whole = np.zeros(mask.shape); whole[mask] = row
    return whole
def blur(rows, sd):
    sds = sd / np.array(data['spacing'][::-1])
    one = lambda row: ndimage.gaussian_filter(volume(row), sds, mode='constant', radius=np.ceil(3 * sds).astype(int))[mask]
    return np.array([one(row) / one(1) for row in rows])
unit = lambda a, axis: a / np.sqrt((a ** 2).mean(axis, keepdims=True))
def without(a, patterns):
    if not patterns: return unit(a, 0)
    q = np.linalg.qr(np.transpose(patterns))[0]
    return unit(a - np.einsum('vik,vjk,jv->iv', q, q, a), 0)
def weighted(a, patterns):
    for _ in range(2):
        weights = (without(a, patterns) ** 2).mean(1, keepdims=True) ** -0.5
        a, patterns = H @ (weights * a), [H @ (weights * pattern) for pattern in patterns]
    return without(a, patterns)
def masses(z):
    out = np.zeros(len(z))
    for sign in (1, -1):
        labels = ndimage.label(volume(sign * z) > 2.58)[0][mask]
        out += sign * np.where(labels > 0, np.bincount(labels, sign * z - 2.58)[labels], 0)
    return out
third = [unit(H @ np.array(data['thirds'])[:, mask.ravel()], 0)] if data['thirds'] else []
images = [without(H @ np.array(data['pairs'])[:, m][:, mask.ravel()], third) for m in (0, 1)]
maps = []
for removed, blurred in ((0, 0), (12, 0), (3, 3)):
    patterns = third + [blur(g * along, 3) - blur(g, 3) * along for g in third for along in np.nonzero(mask) if blurred]
    patterns += [blur(g, 3) for g in third if blurred]
    x, y = [weighted(a - blur(a, removed) if removed else a, patterns) for a in images]
    relatives = Z @ Z.T - np.eye(n)
    a = np.sqrt(np.prod([np.clip((relatives * (b @ b.T)).sum() / max(1, relatives.sum()) / b.shape[1], 0, 1) for b in (x, y)]))
    M = H @ (np.eye(n) + a * relatives) @ H
    W = np.where(F > 0, 1 / F[0].sum(), -1 / (G - F[0].sum())) if shuffled else F
    m = np.trace(M) ** 2 / (M * M).sum()
    left = m - len(patterns)
    alpha, beta = np.linalg.solve([[m * m, 2 * m], [m, m * m + m]], [left ** 2, left])
    of_subjects = (alpha + beta) * M * M + beta * np.outer(np.diag(M), np.diag(M))
    C, weights = Z.T @ of_subjects @ Z, others @ X[:, -1]
    felt = [others @ (weights * (Z @ w)) if on_column else Z @ w for w in W]
    variance = np.array([g @ of_subjects @ g for g in felt])
    error = lambda c: np.trace(c - c.mean(0)) / len(c) / (len(c) - 1)
    if shuffled: variance /= [error(C[f > 0][:, f > 0]) + error(C[f == 0][:, f == 0]) for f in F]
    c = np.sqrt(variance[0] / variance)[:, None]
    r = {'correlation': 0, 'relative': (x * y).mean()}.get(question, (x * y).mean(0))
    p = (x * y - r * (x ** 2 + y ** 2) / 2) / (1 - r ** 2)
    p = Z.T @ (weights[:, None] * (others @ p) if on_column else p)
    if blurred: p = blur(p, blurred)
    if question == 'relative': p -= p.mean(1, keepdims=True)
    if shuffled:
        zs = c * np.array([stats.ttest_ind(p[f > 0], p[f == 0], equal_var=False).statistic for f in F])
    else:
        u = c * (F @ p) / np.sqrt((p ** 2).sum(0))
        zs = u * np.sqrt((G - 1) / np.maximum(G - u ** 2, 0.001))
    maps.append([masses(z) for z in zs])
maps = np.array(maps)
largest = abs(maps).max(2)
rank = lambda scale, mass: (largest[scale][:, None] >= mass).mean(0)
smallest = np.min([rank(scale, largest[scale]) for scale in range(3)], 0)
corrected = np.array([(smallest[:, None] <= rank(scale, abs(maps[scale, 0]))).mean(0) for scale in range(3)])
best = corrected.argmin(0)
result = {'masses': largest[:, 1:].T.ravel(), 'scale': np.where(corrected.min(0) < 1, best + 1, 0),
          'logP': -np.log10(corrected.min(0)) * np.sign(maps[best, 0, np.arange(len(best))])}
`;

test.for([
  ['unrelated subjects', {}],
  ['a covariate and sites', { adjusted: true }],
  ['those and families', { adjusted: true, related: true }],
  ['a covariate and a third image', { adjusted: true, third: true }],
  ['two groups of unequal size', { question: 'shuffled groups' }],
  ['groups of families under method version 2', { question: 'shuffled groups', adjusted: true, related: true }],
  ['groups of families, a covariate and sites', { question: 'groups', adjusted: true, related: true }],
  ['visits within families', { question: 'visits', related: true }],
  ["the mask's own level", { question: 'relative', adjusted: true, related: true }],
  ['a numeric column and a third image', { question: 'trend', adjusted: true, third: true }],
])(
  'masses, p-values and scales match NumPy, with %s',
  async ([, { question = 'correlation', adjusted, related = false, third = false }], context) => {
    const whole = wholeMask([34, 9, 6], [0, 0, 0], 4);
    whole.grid.affine[2][2] = 5;
    const random = new Random(3);
    const inside = Uint8Array.from(whole.voxels, () => random.uniform() < 0.85);
    const family = range(24).map((subject) =>
      related && subject < 18 ? Math.floor(subject / 3) : related ? subject - 12 : subject,
    );
    const correlation = (voxel) => (voxel % 34 < 5 ? 0.5 : voxel % 34 > 28 ? -0.4 : 0);
    const own = simulatePairs(whole, { subjects: 24, fwhm: 2, correlation });
    const pairs = own.map((pair, subject) =>
      pair.map((map, modality) =>
        map.map(
          (value, voxel) => (1 + (subject % 4) / 2) * (value + own[family.indexOf(family[subject])][modality][voxel]),
        ),
      ),
    );
    const compared = question !== 'correlation' && question !== 'relative';
    const arm = family.map((own, subject) =>
      Number(question === 'visits' ? subject % 3 === 0 : related ? own % 6 < 3 : own < 9),
    );
    if (compared) pairs.forEach(([, second], subject) => arm[subject] && second.set(second.map((value) => -value)));
    const [age, site] = [range(24).map(() => random.normal()), range(24).map((subject) => subject % 2)];
    const tested = question === 'trend' ? arm.map((own) => own + 0.3 * random.normal()) : arm;
    const design = designOf(
      24,
      { ...(adjusted && { age, site }), ...(related && { family }), ...(compared && { tested }) },
      {
        ...(question === 'trend'
          ? { variesWith: 'tested' }
          : compared && { compareGroups: { column: 'tested', levels: ['0', '1'] } }),
        relative: question === 'relative',
        earlierReading: question === 'shuffled groups' && adjusted,
        ...(adjusted && { group: 'site' }),
        ...(related && { family: 'family' }),
      },
    );
    const thirds = third && simulatePairs(whole, { subjects: 24, seed: 2, fwhm: 1.5 }).map(([map]) => map);
    const plain = studyOf(whole.grid, pairs, design, inside);
    const study = third ? withThirdImage(plain, pairs, thirds) : plain;
    const expected = python(context, IN_NUMPY, {
      pairs,
      thirds,
      inside,
      family,
      shape: whole.grid.shape,
      spacing: [4, 4, 5],
      columns: [age.map(() => 1), ...(adjusted ? [age, site] : []), ...(compared ? [tested] : [])],
      question,
      flips: range(60).map((draw) =>
        question === 'shuffled groups' ? shuffledLabels(study, 7, draw) : flipSigns(7, draw, new Set(family).size),
      ),
    });
    await withScalesOf(study, (scales) => {
      const ready = prepareTest(inputOf(study, scales, { seed: 7, permutations: 59 }), []);
      const masses = batchMasses(ready, 0, 59);
      expectClose(masses, expected.masses, 0.01);
      const maps = testMaps(ready, masses);
      expectClose(maps.signed_log_p, expected.logP, 1e-6);
      expect([...maps.scale]).toEqual(expected.scale);
      expect(new Set(expected.scale).size).toBeGreaterThan(2);
      expect(scales.familyCorrelations[0] > 0.3).toBe(related && question !== 'visits');
    });
  },
);

test('where the same people are noisy in both modalities, permuting fires and flipping signs does not', async () => {
  const mask = wholeMask([32, 32, 1], [0, 0, 0], 4);
  const fired = { 'sign-flip': 0, permutation: 0 };
  for (const seed of range(40)) {
    const pairs = simulatePairs(mask, { seed, fwhm: 3 }).map((pair, subject) =>
      pair.map((map) => map.map((value) => (subject < 3 ? 3 : 1) * value)),
    );
    const study = studyOf(mask.grid, pairs);
    await withScalesOf(study, (scales) => {
      for (const test of Object.keys(fired)) {
        const { signed_log_p: logP } = wholeTest(inputOf(study, scales, { test, seed }));
        fired[test] += logP.some((value) => Math.abs(value) >= -Math.log10(0.0501));
      }
    });
  }
  // 2 are expected, and 7 or more have a chance of 0.3%.
  expect(fired['sign-flip']).toBeLessThan(7);
  expect(fired.permutation).toBeGreaterThan(20);
});

test('removing a third image that is rougher than the modalities leaves the data like any other draw', async () => {
  const mask = wholeMask([40, 40, 1], [0, 0, 0], 4);
  const ranks = [];
  for (const seed of range(20)) {
    const thirds = simulatePairs(mask, { seed: 100 + seed, fwhm: 2 }).map(([map]) => map);
    const pairs = simulatePairs(mask, { seed, fwhm: 6 }).map((pair, subject) =>
      pair.map((map) => map.map((value, voxel) => value + (voxel / 2000) * thirds[subject][voxel])),
    );
    const study = withThirdImage(studyOf(mask.grid, pairs), pairs, thirds);
    const [own, ...others] = await withScalesOf(
      study,
      (scales) => scanScales(study, scales, { seed, draws: Int32Array.from(range(40)) }, largestMass)[2],
    );
    ranks.push(others.filter((mass) => mass < own).length / others.length);
  }
  // The mean of 20 uniform ranks has an SD of 0.065.
  expect(Math.abs(mean(ranks) - 0.5)).toBeLessThan(0.2);
});

test('with a small group against a large one, the data pass the cluster-forming level no more than a shuffle', async () => {
  const mask = wholeMask([100, 100, 1], [0, 0, 0], 4);
  const design = designOf(
    40,
    { arm: range(40).map((subject) => Number(subject < 10)) },
    { compareGroups: { column: 'arm', levels: ['0', '1'] } },
  );
  const ratios = [];
  for (const seed of range(6)) {
    const study = studyOf(mask.grid, simulatePairs(mask, { subjects: 40, seed }), design);
    const beyond = (sets) => total(sets.map(({ voxels }) => voxels.length));
    const [own, ...others] = await withScalesOf(
      study,
      (scales) => scanScales(study, scales, { seed, draws: Int32Array.from(range(20)) }, beyond)[1],
    );
    ratios.push(own / mean(others));
  }
  // About 900 voxels in all pass the cluster-forming level, so chance moves the mean by about 0.035.
  expect(mean(ratios)).toBeLessThan(1.07);
  expect(mean(ratios)).toBeGreaterThan(0.8);
});

test('whatever the masses, at most 5% of the draws would be confirmed if each were the data', () => {
  const draw = fc.array(fc.nat(30), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(draw, { minLength: 60, maxLength: 80 }), (draws) => {
      const confirmed = draws.filter((own, at) => {
        const observed = own.map((mass) => [{ sign: 1, voxels: Int32Array.of(0), mass }]);
        return 10 ** -correctedMaps(observed, draws.toSpliced(at, 1).flat(), 1).signed_log_p[0] < 0.04999;
      });
      expect(confirmed.length).toBeLessThanOrEqual(0.05 * draws.length);
    }),
    { numRuns: 25 },
  );
});

test('a subject whom a covariate fits exactly, and a voxel with no neighbours, do no harm', async () => {
  const mask = wholeMask([60, 8, 1], [0, 0, 0], 4);
  const inside = Uint8Array.from(mask.voxels, (voxel) => voxel % 60 < 20 || voxel === 59);
  const pairs = simulatePairs(mask, { fwhm: 2, correlation: () => 0.6 });
  const design = designOf(30, { site: range(30).map((subject) => (subject === 0 ? 'x' : 'ab'[subject % 2])) });
  const study = studyOf(mask.grid, pairs, design, inside);
  const { signed_log_p: logP } = await withScalesOf(study, (scales) => wholeTest(inputOf(study, scales, { seed: 1 })));
  expect(logP.every(Number.isFinite)).toBe(true);
  expect(logP.filter((value) => value > 1.3).length).toBeGreaterThan(140);
});
