import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Comparators } from '../../../src/core/comparators/comparators';
import { testCorrelations } from '../../../src/core/comparators/correlation-tests';
import { Purpose, Random } from '../../../src/core/numeric/random';
import { positionOf } from '../../../src/core/space/volume/grid';
import { shuffledRows } from '../../../src/core/study/permutation';
import { wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

// On matrices this small, more threads only spin.
vi.stubEnv('OPENBLAS_NUM_THREADS', '1');

const SHAPE = [16, 12, 4];
const MASK = wholeMask(SHAPE);
const SUBJECTS = 24;
const COLUMNS = {
  age: range(SUBJECTS).map((subject) => 20 + ((subject * 7) % 31)),
  site: range(SUBJECTS).map((subject) => 'abc'[subject % 3]),
};

function correlation(voxel) {
  const [i, j] = positionOf(SHAPE, voxel);
  return j >= 3 ? 0 : i < 4 ? 0.75 : i >= 12 ? -0.75 : 0;
}

/** Age drives both modalities, so a method that ignored it would find correlation everywhere. */
function example(columns, changes = {}) {
  const pairs = simulatePairs(MASK, { subjects: SUBJECTS, fwhm: 1.5, correlation }).map((pair, subject) =>
    pair.map((map) => map.map((value) => value + (columns.age?.[subject] ?? 0) / 20)),
  );
  const study = studyOf(MASK.grid, pairs, designOf(SUBJECTS, columns, changes));
  return { study, comparators: new Comparators(study, null, { seed: 1 }), data: { pairs, columns, shape: SHAPE } };
}

const RESIDUALS = `
from scipy import stats, ndimage, optimize
y = np.array(data['pairs']); n = len(y); columns = data['columns']
x = np.column_stack([np.ones(n)] + ([columns['age']] + [np.array(columns['site']) == level for level in 'bc'] if columns else []))
a, b = (stats.zscore(y[:, k] - x @ np.linalg.lstsq(x, y[:, k], rcond=None)[0]) for k in (0, 1))
points = np.array(np.unravel_index(np.arange(a.shape[1]), data['shape'], order='F')).T`;

const CASES = [
  ['no covariates', {}, {}],

  ['a covariate and groups', COLUMNS, { group: 'site' }],
];

test.for(CASES)('voxel-wise and region-wise tests match SciPy, with %s', ([, columns, changes], context) => {
  const { comparators, data } = example(columns, changes);
  const expected = python(
    context,
    `${RESIDUALS}
def slope_p(one, other):
    if not columns: return stats.pearsonr(one, other)[1]
    full = np.column_stack([one, x]); beta, rss = np.linalg.lstsq(full, other, rcond=None)[:2]; df = n - full.shape[1]
    return 2 * stats.t.sf(abs(beta[0]) / np.sqrt(rss[0] / df * np.linalg.inv(full.T @ full)[0, 0]), df)
def tests(first, second):
    r = np.array([stats.pearsonr(*pair)[0] for pair in zip(first, second)])
    p = np.array([slope_p(*pair) for pair in zip(first, second)])
    bounds = p * len(p) / stats.rankdata(p); q = np.array([min(1, bounds[p >= each].min()) for each in p])
    return dict(r=r, p=np.log(p), q=np.log(q), signs=(np.sign(r) * (q <= 0.05)).astype(int))
tile = (points // [4, 3, 1]) @ [1, 4, 16]
means = [[image[:, tile == each].mean(1) for each in range(64)] for image in (a, b)]
result = dict(voxelwise=tests(a.T, b.T), regionwise=tests(*means))
result['painted'] = result['regionwise']['signs'][tile]`,
    data,
  );
  for (const name of ['voxelwise', 'regionwise']) {
    const { correlations, p, q, signs } = comparators[name]();
    expectClose(correlations, expected[name].r, 1e-5);
    expectClose(p.map(Math.log), expected[name].p, 1e-4);
    expectClose(q.map(Math.log), expected[name].q, 1e-4);
    expect([...signs]).toEqual(expected[name].signs);
    expect(new Set(signs)).toEqual(new Set([-1, 0, 1]));
  }
  expect([...comparators.signs('regionwise')]).toEqual(expected.painted);
});

test('the integrated method matches dense NumPy, with covariates', (context) => {
  const { comparators, data } = example(COLUMNS);
  const sets = comparators.integrated('integrated-90').map((set) => ({ ...set, members: set.members.slice().sort() }));
  const expected = python(
    context,
    `${RESIDUALS}
r = (a * b).mean(0).reshape(data['shape'], order='F')
weights = 0.9 ** ((np.indices((3, 3, 3)) - 1) ** 2).sum(0)
smooth = ndimage.correlate(r, weights, mode='constant') / ndimage.correlate(r * 0 + 1, weights, mode='constant')
found = []
for sign in (1, -1):
    labels, count = ndimage.label(sign * smooth > np.quantile(sign * smooth, 0.9))
    found += [[sign, *np.flatnonzero(labels.ravel('F') == k).tolist()] for k in range(1, count + 1) if (labels == k).sum() >= 5]
tests = []
for ours in data['sets']:
    at = ours['members']; m = len(at); both = np.hstack([a[:, at], b[:, at]]); sample = both.T @ both / n
    d = np.linalg.norm(points[at][:, None] - points[at], axis=2) ** 1.99
    shape = lambda height, decay: np.where(d == 0, 1, height * np.exp(-decay * d))
    excess = []
    for fit, own in zip(ours['fits'], (sample[:m, :m], sample[m:, m:])):
        misfit = lambda pair: (shape(*pair) - own).ravel()
        best = optimize.least_squares(misfit, [0.5, 0.5], bounds=([0, 0], [0.999, np.exp(2)]))
        excess.append((misfit([fit['height'], fit['decay']]) ** 2).sum() / (2 * best.cost) - 1)
    one, two = (shape(fit['height'], fit['decay']) for fit in ours['fits'])
    def deviance(rho):
        sigma = np.block([[one, rho * np.eye(m)], [rho * np.eye(m), two]])
        if np.linalg.eigvalsh(sigma)[0] <= 0: return 1e12
        return (n - x.shape[1]) * (np.linalg.slogdet(sigma)[1] + np.trace(np.linalg.solve(sigma, sample)))
    start = min(np.linspace(-1, 1, 41), key=deviance)
    best = optimize.minimize_scalar(deviance, bracket=(start - 0.05, start, start + 0.05))
    statistic = deviance(0) - best.fun
    tests.append(dict(excess=max(excess), values=[best.x, statistic, stats.chi2.logsf(statistic, 1)]))
result = dict(found=sorted(found, key=lambda each: each[1]), tests=tests)`,
    { ...data, sets },
  );
  expect(sets.map(({ sign, members }) => [sign, ...members])).toEqual(expected.found);
  expect(new Set(sets.filter(({ significant }) => significant).map(({ sign }) => sign))).toEqual(new Set([1, -1]));
  sets.forEach(({ correlation: rho, statistic, p }, index) => {
    expectClose([rho, statistic, Math.log(p)], expected.tests[index].values, 1e-3);
    expect(expected.tests[index].excess).toBeLessThan(1e-5);
  });
});

const CLUSTER_MASS = `${RESIDUALS}
def masses(second):
    z = (np.arctanh((a * second).mean(0)) * np.sqrt(n - x.shape[1] - 2)).reshape(data['shape'], order='F'); out = np.zeros_like(z)
    for sign in (1, -1):
        labels, _ = ndimage.label(sign * z > 2.58)
        out += sign * (labels > 0) * np.bincount(labels.ravel(), (abs(z) - 2.58).ravel())[labels]
    return out.ravel(order='F')
found = masses(b); largest = np.sort([abs(masses(b[order])).max() for order in data['orders']])
result = dict(mass=found, p=(1 + (largest[:, None] >= abs(found)).sum(0)) / 1000)
if data['orders']: result['signs'] = np.sign(found).astype(int) * (abs(found) > largest[-50])`;

function painted(clusters, valueOf, elsewhere) {
  const map = Array.from(MASK.voxels, () => elsewhere);
  for (const cluster of clusters) for (const voxel of cluster.voxels) map[voxel] = valueOf(cluster);
  return map;
}

test("the cluster-mass test's masses, p-values and findings match SciPy", (context) => {
  const { study, comparators, data } = example({});
  const orders = range(999).map((draw) => shuffledRows(study, new Random(1, Purpose.permutation, draw)));
  const expected = python(context, CLUSTER_MASS, { ...data, orders });
  const clusters = comparators.clusterMass();
  expectClose(
    painted(clusters, ({ sign, mass }) => sign * mass, 0),
    expected.mass,
    1e-3,
  );
  expectClose(
    painted(clusters, ({ p }) => p, 1),
    expected.p,
    1e-9,
  );
  expect([...comparators.signs('cluster-mass')]).toEqual(expected.signs);
  expect(new Set(expected.signs)).toEqual(new Set([-1, 0, 1]));
  expect(clusters.some(({ p }) => p > 0.05)).toBe(true);
});

test('cluster masses allow for covariates and groups', (context) => {
  const { comparators, data } = example(COLUMNS, { group: 'site' });
  const expected = python(context, CLUSTER_MASS, { ...data, orders: [] });
  expectClose(
    painted(comparators.clusterMass(), ({ sign, mass }) => sign * mass, 0),
    expected.mass,
    1e-3,
  );
});

test('where every voxel correlates positively, the integrated method finds nothing negative', () => {
  const mask = wholeMask([20, 20, 6]);
  const pairs = simulatePairs(mask, { correlation: (voxel) => 0.4 + (0.4 * (voxel % 20)) / 20 });
  const comparators = new Comparators(studyOf(mask.grid, pairs), null, { seed: 1 });
  expect(new Set(comparators.signs('integrated-90'))).toEqual(new Set([0, 1]));
  expect(new Set(comparators.signs('screen-90'))).toEqual(new Set([0, 1]));
});

test('regions come from the atlas, and unlabelled voxels are never marked', () => {
  const labels = MASK.voxels.map((voxel) => (correlation(voxel) < 0 ? 9 : voxel % 16 === 0 ? 0 : 2));
  const pairs = simulatePairs(MASK, { subjects: 60, correlation: (voxel) => correlation(voxel) || 0.8 });
  const labelling = { atlas: 'Own', labels, regionNames: new Map([[2, 'Most']]) };
  const comparators = new Comparators(studyOf(MASK.grid, pairs), labelling, { seed: 1 });
  expect(comparators.regions).toMatchObject({ atlas: 'Own', names: ['Most', 'Region 9'] });
  expect([...comparators.signs('regionwise')]).toEqual(Array.from(labels, (label) => ({ 0: 0, 2: 1, 9: -1 })[label]));
});

test('the findings are those of the step-up rule, for any correlations', () => {
  const correlations = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 1, maxLength: 30 });
  const holds = fc.property(correlations, fc.integer({ min: 6, max: 2000 }), (values, degrees) => {
    const { p, signs } = testCorrelations(Float64Array.from(values), degrees);
    const cut = p.toSorted().findLast((value, rank) => value <= (0.05 * (rank + 1)) / p.length) ?? -1;
    expect(p.every((value) => value >= 0 && value <= 1)).toBe(true);
    expect([...signs]).toEqual(values.map((r, at) => (p[at] <= cut ? Math.sign(r) : 0)));
  });
  fc.assert(holds, { seed: 1, numRuns: 200 });
});
