// Each question's estimates, regional tests and reanalyses, against dense least squares in NumPy.
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { flipSigns } from '../../../src/core/confirmation/sign-flip';
import { splineColumns } from '../../../src/core/design/spline';
import { estimatorOf } from '../../../src/core/estimate/estimator-of';
import { gatherEvidence } from '../../../src/core/findings/resampling';
import { ownValues } from '../../../src/core/findings/subject-table';
import { Random } from '../../../src/core/numeric/random';
import { wholeMask } from '../../support/grids';
import { expectClose, pearson, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const [COUNT, DRAWS, SEED] = [60, 199, 5];
const OUTLIERS = [4, 31];

const IN_NUMPY = `
from scipy import stats
Y, question, site = np.array(data['pairs']), data['question'], np.array(data['site'])
t = np.array(data['tested'], float) if 'tested' in data else None
C = np.column_stack([np.eye(site.max() + 1)[site]] + data['covariates']).astype(float)
X = C if t is None else np.column_stack([C, t])
n, everyone, members = len(Y), np.ones(len(Y), bool), data['members']
without = lambda columns, a: a - columns @ np.linalg.lstsq(columns, a, rcond=None)[0]
unit = lambda a: a / np.sqrt((a ** 2).mean(0))
residuals = lambda kept: [unit(without(X[kept], Y[kept, k])) for k in (0, 1)]
def moments(x, y, kept, at):
    if at is None: return [a.mean(0) for a in (x * x, y * y, x * y)]
    row = np.append(C[kept].mean(0), at)
    xx, yy, xy = [row @ np.linalg.lstsq(X[kept], a, rcond=None)[0] for a in (x * x, y * y, x * y)]
    return np.maximum(xx, 0.02), np.maximum(yy, 0.02), xy
def r_at(x, y, kept, at):
    xx, yy, xy = moments(x, y, kept, at)
    return np.clip(xy / np.sqrt(xx * yy), -0.999, 0.999)
def plain(x, y, kept):
    if t is not None: return r_at(x, y, kept, data['ends'][1]) - r_at(x, y, kept, data['ends'][0])
    r = r_at(x, y, kept, None)
    return r - r.mean() if question == 'relative' else r
x, y = residuals(everyone)
parts = [everyone] if question in ('correlation', 'relative', 'trend') else [t == 0, t == 1]
def ranked(a):
    out = np.zeros_like(a)
    for part in parts: out[part] = ((stats.rankdata(a[part], axis=0) - 0.5) / part.sum() - 0.5) * 12 ** 0.5
    return out
codes = range(site.max() + 1 if site.max() else 0)
subsets = [~np.isin(range(n), data['outliers']), None] + [site == k for k in codes] + [site != k for k in codes]
maps = [plain(ranked(x), ranked(y), everyone) if kept is None else plain(*residuals(kept), kept) for kept in subsets]
spreads = []
for at in data['ends']:
    xx, yy, xy = [a[members] for a in moments(x, y, everyone, at)]
    spreads += [np.sqrt(xx).mean(), np.sqrt(yy).mean(), (r_at(x, y, everyone, at)[members] * np.sqrt(yy / xx)).mean()]

pooled = (x * y).mean(0)
r = {'correlation': 0, 'relative': pooled.mean()}.get(question, pooled)
p = (x * y - r * (x * x + y * y) / 2) / (1 - r * r)
if question == 'relative': p -= p.mean(1, keepdims=True)
scores = np.column_stack([p.mean(1)] + [p[:, region].mean(1) for region in data['regions']])
Z, F = np.eye(max(data['family']) + 1)[data['family']], np.array(data['flips'], float)
w = np.ones(n) if t is None else without(C, t)
s = Z.T @ (scores if t is None else w[:, None] * without(C, scores))
H = without(X, np.eye(n))
felt = [Z @ f if t is None else without(C, w * (Z @ f)) for f in F]
variance = np.array([g @ (H * H) @ g for g in felt])
u = abs(np.sqrt(variance[0] / variance)[:, None] * (F @ s) / np.sqrt((s * s).sum(0) + 1e-300))
reached = lambda sizes: (sizes >= u[0] * (1 - 1e-9)).mean(0)
result = dict(map=plain(x, y, everyone), level=pooled.mean(), variants=[m[members].mean() for m in maps], spreads=spreads,
    scores=scores[:, 1], p=reached(u), corrected=reached(u[:, 1:4].max(1, keepdims=True)),
    course=[r_at(x, y, everyone, at)[members].mean() for at in data['course']])
`;

test.for([
  ['correlation', {}],
  ['relative', { relative: true }],
  ['trend', { variesWith: 'tested' }],
  ['two groups alone', { compareGroups: { column: 'tested', levels: ['0', '1'] } }],
  ['two adjusted groups', { compareGroups: { column: 'tested', levels: ['0', '1'] } }],
  ['visits', { compareGroups: { column: 'tested', levels: ['0', '1'] }, family: 'family' }],
])("maps, regions' p, scores and reanalyses match NumPy for %s", ([question, asked], context) => {
  const mask = wholeMask([10, 6, 2]);
  const random = new Random(8);
  const [age, noise] = [0, 1].map(() => range(COUNT).map(() => 40 + 10 * random.normal()));
  const isAdjusted = question !== 'two groups alone';
  const site = range(COUNT).map((subject) => (isAdjusted ? (subject >> 1) % 3 : 0));
  const family = range(COUNT).map((subject) => (asked.family ? subject >> 1 : subject));
  const tested = asked.variesWith ? noise : asked.compareGroups && range(COUNT).map((subject) => subject % 2);
  const isHigh = (subject) => !tested || tested[subject] > (asked.variesWith ? 40 : 0);
  const [weak, strong] = [0.1, 0.6].map((r, seed) =>
    simulatePairs(mask, { subjects: COUNT, seed, fwhm: 2, correlation: (voxel) => (voxel < 30 ? r : 0.1) }),
  );
  const pairs = range(COUNT).map((subject) =>
    (isHigh(subject) ? strong : weak)[subject].map((map) =>
      map.map((value) => value * (OUTLIERS.includes(subject) ? 2 : 1) + age[subject] / 50),
    ),
  );
  const design = designOf(
    COUNT,
    { ...(isAdjusted && { age, site }), ...(tested && { tested }), ...(asked.family && { family }) },
    { ...asked, ...(isAdjusted && { group: 'site' }) },
  );
  const study = studyOf(mask.grid, pairs, design);
  study.summary.outliers = OUTLIERS.map((subject) => design.subjects[subject].id);
  const regions = range(4).map((at) => mask.voxels.slice(25 * at, 25 * at + 25));
  const members = mask.voxels.slice(5, 40).reverse();
  const settings = { ...DEFAULT_SETTINGS, permutations: DRAWS, seed: SEED };
  const [ofMask, ofCluster] = Object.values(
    gatherEvidence(study, { design, settings }, [
      { kind: 'mask', members: mask.voxels, parts: regions.map((own, at) => ({ members: own, ofInterest: at < 3 })) },
      { kind: 'cluster', members },
    ]),
  );
  const { course = [], reanalyses } = ofCluster;
  const expected = python(context, IN_NUMPY, {
    ...{ pairs, question, site, family, tested, members, regions, outliers: OUTLIERS },
    covariates: isAdjusted ? [age] : [],
    ends: study.question.contrast?.ends ?? [],
    course: course.map(({ at }) => at),
    flips: range(DRAWS + 1).map((draw) => flipSigns(SEED, draw, new Set(family).size)),
  });

  const estimator = estimatorOf(study);
  if (question !== 'correlation') expectClose(estimator.plainMaps().sample_correlation, expected.map, 1e-4);
  const overall = expected.map.reduce((total, value) => total + value) / expected.map.length;
  expect(ofMask.whole.estimate).toBeCloseTo(asked.relative ? expected.level : overall, 4);
  expectClose(estimator.setScores()(regions[0]), expected.scores, 1e-4);
  expect(course.length).toBe(asked.variesWith ? 7 : 0);
  expectClose(
    course.map(({ estimate }) => estimate),
    expected.course,
    1e-4,
  );

  const tests = ofMask.whole.regions;
  if (!asked.relative) expect(ofMask.whole.p).toBeCloseTo(expected.p[0], 6);
  expectClose(
    tests.flatMap(({ p, pFwe }) => [p, pFwe ?? -1]),
    range(4).flatMap((at) => [expected.p[at + 1], at < 3 ? expected.corrected[at + 1] : -1]),
    1e-6,
  );
  expect(tests[0].p).toBeLessThan(0.1);

  expect(reanalyses.variants.map(({ subjects }) => subjects)).toEqual([
    ...[58, 60],
    ...(isAdjusted ? [20, 20, 20, 40, 40, 40] : []),
  ]);
  expectClose(
    reanalyses.variants.map(({ estimate }) => estimate),
    expected.variants,
    1e-3,
  );
  expectClose(
    reanalyses.spreads.flatMap(({ sds, slope }) => [...sds, slope]),
    expected.spreads,
    1e-4,
  );
});

test('a wider spread raises r and leaves the slope, and a site with one group has no estimate', () => {
  const mask = wholeMask([60, 50, 1]);
  const group = range(200).map((subject) => subject % 2);
  const site = group.map((own, subject) => (own === 1 && subject < 30 ? 'lone' : 'ab'[(subject >> 1) % 2]));
  const pairs = simulatePairs(mask, { subjects: 200 }).map(([x, noise], subject) => {
    const first = x.map((value) => value * (1 + group[subject]));
    return [first, first.map((value, voxel) => value / 2 + noise[voxel])];
  });
  const asked = { group: 'site', compareGroups: { column: 'group', levels: ['0', '1'] } };
  const design = designOf(200, { group, site }, asked);
  const study = studyOf(mask.grid, pairs, design);
  const [{ reanalyses }] = Object.values(
    gatherEvidence(study, { design }, [{ kind: 'cluster', members: mask.voxels }]),
  );
  const [narrow, wide] = reanalyses.spreads;
  expect(reanalyses.places).toBeLessThan(mask.voxels.length);
  expect(wide.sds[0] / narrow.sds[0]).toBeCloseTo(2, 1);
  expect(wide.slope / narrow.slope).toBeCloseTo(1, 1);
  const bySite = reanalyses.variants.filter(({ kind }) => kind === 'site');
  expect(bySite.filter(({ estimate }) => estimate === null).map(({ site }) => site)).toEqual(['lone']);
  for (const { estimate } of bySite.filter(({ site }) => site !== 'lone'))
    expect(estimate).toBeCloseTo(Math.SQRT1_2 - 1 / Math.sqrt(5), 1);
});

test("a subject's own values are the means and the correlation across a set's places", () => {
  const [pair] = simulatePairs(wholeMask([6, 6, 1]), { subjects: 1, correlation: () => 0.5 });
  const members = Int32Array.from(range(12), (at) => 3 * at);
  const own = pair.map((map) => Array.from(members, (place) => map[place]));
  const means = own.map((values) => values.reduce((total, value) => total + value) / 12);
  expectClose(ownValues({}, 0, pair, members), [...means, pearson(...own)], 1e-6);
});

test("a curved covariate spans SciPy's natural cubic splines on the same knots", (context) => {
  const random = new Random(2);
  const values = range(50).map(() => 50 + 15 * random.normal());
  const left = python(
    context,
    `
from scipy.interpolate import CubicSpline
t = np.array(data['values']); knots = np.quantile(t, [0.05, 0.35, 0.65, 0.95])
spline, inside = CubicSpline(knots, np.eye(4), bc_type='natural'), np.clip(t, knots[0], knots[-1])
wanted = spline(inside) + (t - inside)[:, None] * spline(inside, 1)
X = np.column_stack([np.ones(len(t)), t] + data['columns'])
result = [X.shape[1], abs(wanted - X @ np.linalg.lstsq(X, wanted, rcond=None)[0]).max()]`,
    { values, columns: splineColumns(values) },
  );
  expect(left[0]).toBe(4);
  expect(left[1]).toBeLessThan(1e-8);
  expect(splineColumns(range(50).map((at) => at % 2))).toBeNull();
});
