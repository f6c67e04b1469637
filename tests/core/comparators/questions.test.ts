// The usual methods for the questions that compare correlations, against SciPy.
import { expect, test } from 'vitest';
import { permutedColumn } from '../../../src/core/comparators/column-methods';
import { fisherDifference, interaction } from '../../../src/core/comparators/column-statistics';
import { Comparators } from '../../../src/core/comparators/comparators';
import { wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const [SHAPE, COUNT] = [[12, 8, 1], 40];
const GROUPS = { compareGroups: { column: 'tested', levels: ['0', '1'] } };

const IN_SCIPY = `
from scipy import ndimage, stats
Y, t, question = np.array(data['pairs']), np.array(data['tested'], float), data['question']
n = len(t); X = np.column_stack([np.ones(n)] + ([] if question == 'relative' else [t]))
a, b = (stats.zscore(Y[:, k] - X @ np.linalg.lstsq(X, Y[:, k], rcond=None)[0]) for k in (0, 1))
r = lambda x, y: (stats.zscore(x) * stats.zscore(y)).mean(0)
def tested(x, y, t):
    if question == 'trend':
        full = np.stack([np.ones_like(x), x, t[:, None] + 0 * x, x * t[:, None]], -1).transpose(1, 0, 2)
        inverse = np.linalg.inv(full.transpose(0, 2, 1) @ full)
        beta = np.einsum('vij,vsj,sv->vi', inverse, full, y)
        variance = ((y.T - np.einsum('vsi,vi->vs', full, beta)) ** 2).sum(1) / (n - 4)
        value = beta[:, 3] / np.sqrt(variance * inverse[:, 3, 3])
        return np.arcsinh(value / np.sqrt(n - 4)) * np.sqrt(n - 5), 2 * stats.t.sf(abs(value), n - 4)
    if question == 'relative': z = (np.arctanh(r(x, y)) - np.arctanh(r(x, y).mean())) * np.sqrt(n - 3)
    else: z = (np.arctanh(r(x[t > 0], y[t > 0])) - np.arctanh(r(x[t == 0], y[t == 0]))) / np.sqrt(1 / (t.sum() - 3) + 1 / (n - t.sum() - 3))
    return z, 2 * stats.norm.sf(abs(z))
def masses(z):
    out = np.zeros(len(z))
    for sign in (1, -1):
        labels = ndimage.label(sign * z.reshape(8, 12) > 2.58)[0].ravel()
        out += np.where(labels > 0, np.bincount(labels, sign * z - 2.58)[labels], 0)
    return out
means = lambda x: np.column_stack([x[:, np.array(data['places']) == k].mean(1) for k in range(max(data['places']) + 1)])
z, p = tested(a, b, t)
largest = np.array([masses(tested(a, b, np.array(column))[0]).max() for column in data['columns']])
result = dict(p=p, signs=np.sign(z), regions=tested(means(a), means(b), t)[1],
    corrected=[(largest >= mass - 1e-9).mean() if len(largest) else 1 for mass in masses(z)])`;

test.for([
  ['relative', { relative: true }, ['voxelwise', 'regionwise']],
  ['trend', { variesWith: 'tested' }, ['voxelwise', 'regionwise', 'cluster-mass']],
  ['groups', GROUPS, ['voxelwise', 'regionwise', 'cluster-mass']],
  ['visits', { ...GROUPS, family: 'person' }, ['voxelwise', 'regionwise', 'cluster-mass']],
])('the usual methods match SciPy for %s', ([question, asked, names], context) => {
  const mask = wholeMask(SHAPE);
  const tested = range(COUNT).map((at) => ({ trend: at ** 1.5, visits: at % 2 })[question] ?? Number(at >= 16));
  const [weak, strong] = [0, 0.8].map((r, seed) =>
    simulatePairs(mask, { subjects: COUNT, seed, fwhm: 2, correlation: (voxel) => (voxel < 30 ? r : 0) }),
  );
  const pairs = range(COUNT).map((at) => (tested[at] > (asked.variesWith ? 90 : 0) ? strong : weak)[at]);
  const columns = {
    ...(!asked.relative && { tested }),
    ...(asked.family && { person: range(COUNT).map((at) => at >> 1) }),
  };
  const study = studyOf(mask.grid, pairs, designOf(COUNT, columns, asked));
  const drawing = { seed: 3 };
  const comparators = new Comparators(study, null, drawing);
  expect(comparators.names).toEqual(names);
  const { contrast, groups } = study.question;
  const statistic = groups ? fisherDifference(study, groups) : contrast && interaction(study, contrast);
  const permuted = range(statistic ? 1000 : 0).map((draw) => permutedColumn(statistic, drawing, draw));
  if (asked.family) expect(permuted[5].every((visit, at) => visit !== permuted[5][at ^ 1])).toBe(true);
  const { places } = comparators.regions;
  const expected = python(context, IN_SCIPY, { pairs, tested, question, places, columns: permuted });
  expectClose(comparators.voxelwise().p, expected.p, 1e-4);
  expect([...comparators.voxelwise().correlations].map(Math.sign)).toEqual(expected.signs);
  expectClose(comparators.regionwise().p, expected.regions, 1e-4);
  const corrected = expected.corrected.map(() => 1);
  for (const { voxels, p } of comparators.clusterMass()) for (const voxel of voxels) corrected[voxel] = p;
  expectClose(corrected, expected.corrected, 0.0021);
  if (statistic) expect(Math.min(...corrected)).toBeLessThan(0.05);
});
