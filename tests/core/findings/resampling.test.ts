import { expect, test } from 'vitest';
import { carriersOf } from '../../../src/core/findings/cautions';
import { gatherEvidence } from '../../../src/core/findings/resampling';
import { Random } from '../../../src/core/numeric/random';
import { wholeMask } from '../../support/grids';
import { average, expectClose, pearson, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

function evidenceOf(mask, pairs, design, sets) {
  return Object.values(gatherEvidence(studyOf(mask.grid, pairs, design), { design }, sets));
}

const LEAVING_OUT = `
from scipy import stats
Y = np.array(data["pairs"])[:, :, data["members"]]; X = np.array(data["X"], float); units = np.array(data["units"])
def r(gone):
    kept = ~np.isin(units, gone)
    x, y = (Y[kept, k] - X[kept] @ np.linalg.lstsq(X[kept], Y[kept, k], rcond=None)[0] for k in (0, 1))
    return np.mean((x * y).sum(0) / np.sqrt((x * x).sum(0) * (y * y).sum(0)))
whole = r([]); left = np.array([r([unit]) for unit in np.unique(units)]); z = np.arctanh(left); G = len(z)
centre = G * np.arctanh(whole) - (G - 1) * z.mean(); d = (z - z.mean()) ** 2
reach = stats.t.ppf(0.975, min(G - 1, 2 * G * d.mean() ** 2 / d.var(ddof=1))) * np.sqrt((G - 1) * z.var())
furthest = np.abs(left - whole).argmax(); two = np.argsort(np.sign(whole) * left)[:2]
result = dict(numbers=[np.tanh(centre - reach), np.tanh(centre + reach), left[furthest], left[two[0]], r(two)], who=np.flatnonzero(units == furthest))`;

const AGES = range(24).map((subject) => 20 + ((subject * 7) % 31));
/** The last subject has a level of their own, and so a leverage of 1. */
const SITES = range(24).map((subject) => (subject === 23 ? 'c' : 'ab'[subject % 2]));
const FAMILIES = range(24).map((subject) => (subject < 9 ? Math.floor(subject / 3) : (subject >> 1) - 1));

test.for([
  ['no covariates', {}, {}],
  ['covariates', { age: AGES, site: SITES }, {}],
  [
    'covariates and families',
    { age: AGES, site: SITES, kin: FAMILIES },
    { family: 'kin', covariates: ['age', 'site'] },
  ],
])("intervals and influence are those of NumPy's refits, with %s", ([, columns, changes], context) => {
  const mask = wholeMask([6, 6, 5]);
  const pairs = simulatePairs(mask, { subjects: 24, fwhm: 2, correlation: () => -0.4 });
  const members = mask.voxels.filter((voxel) => voxel % 3 > 0).reverse();
  const [{ interval, influence }] = evidenceOf(mask, pairs, designOf(24, columns, changes), [
    { kind: 'cluster', members },
  ]);
  const X = range(24).map((at) => (columns.age ? [1, AGES[at], +(SITES[at] === 'b'), +(SITES[at] === 'c')] : [1]));
  const { numbers, who } = python(context, LEAVING_OUT, { pairs, members, X, units: columns.kin ?? range(24) });
  const correlations = [influence.furthest, ...influence.weakest].map(({ correlation }) => correlation);
  expectClose([interval.lower, interval.upper, ...correlations], numbers, 1e-5);
  expect(influence.furthest.subjects).toEqual(who);
});

test.each([0, 1, 2])('%i subjects who make a correlation are found', (count) => {
  const mask = wholeMask([5, 5, 4]);
  const pairs = simulatePairs(mask, { correlation: () => (count > 0 ? 0 : 0.5) });
  const culprits = [7, 19].slice(0, count);
  for (const subject of culprits) pairs[subject] = pairs[subject].map((map) => map.map((value) => value + 7));
  const [evidence] = evidenceOf(mask, pairs, designOf(30), [{ kind: 'cluster', members: mask.voxels }]);
  const sampleCorrelation = average(
    range(100).map((voxel) => pearson(...[0, 1].map((modality) => pairs.map((pair) => pair[modality][voxel])))),
  );
  const found = carriersOf({ evidence, sampleCorrelation })?.subjects ?? [];
  expect(found.sort((one, other) => one - other)).toEqual(culprits);
});

const STUDIES = 200;
/** Of four parcels, each a slab of 64 voxels. */
const TRUTHS = [0, 0.3, 0.6, -0.4];
const scaled = (pair, factor) => pair.map((map) => map.map((value) => factor * value));
const KINDS = {
  'smooth images': { subjects: 40, fwhm: 4 },
  'white noise': { subjects: 20 },
  'noisy subjects': {
    subjects: 60,
    fwhm: 4,
    change: (pair, random) => [scaled(pair, Math.exp(0.3 * random.normal()))],
  },
  'very noisy subjects': {
    subjects: 60,
    fwhm: 4,
    change: (pair, random) => [scaled(pair, Math.exp(0.5 * random.normal()))],
  },
  'a shared offset': {
    subjects: 40,
    truth: (correlation) => (correlation + 1) / 2,
    change(pair, random) {
      const offset = random.normal();
      return [pair.map((map) => map.map((value) => value + offset))];
    },
  },
  'five covariates': { subjects: 40, fwhm: 4, covariates: 5 },
  'two scans each': { subjects: 25, fwhm: 4, change: (pair) => [pair, scaled(pair, 1.1)], scans: 2 },
};

// The figures in docs/method/intervals.md, printed by: npx vitest run resampling -t cover --reporter verbose
test.for(Object.entries(KINDS))("parcels' intervals cover the truth, with %s", async ([, kind], { annotate }) => {
  const { subjects, fwhm, covariates = 0, scans = 1, change = (pair) => [pair], truth = (value) => value } = kind;
  const mask = wholeMask([8, 8, 4]);
  const sets = range(4).map((slab) => ({ kind: 'parcel', members: mask.voxels.slice(64 * slab, 64 * slab + 64) }));
  const count = subjects * scans;
  const covered = range(STUDIES).flatMap((seed) => {
    const random = new Random(seed, 1);
    const pairs = simulatePairs(mask, { subjects, seed, fwhm, correlation: (voxel) => TRUTHS[voxel >> 6] });
    const columns = Object.fromEntries(
      range(covariates).map((at) => [`c${at}`, range(count).map(() => random.normal())]),
    );
    const design =
      scans > 1
        ? designOf(count, { person: range(count).map((scan) => scan >> 1) }, { family: 'person', covariates: [] })
        : designOf(count, columns);
    const scanned = pairs.flatMap((pair) => change(pair, random));
    return evidenceOf(mask, scanned, design, sets).map(
      ({ interval }, slab) => +(interval.lower <= truth(TRUTHS[slab]) && truth(TRUTHS[slab]) <= interval.upper),
    );
  });
  await annotate(`${(100 * average(covered)).toFixed(1)}% of ${covered.length}`);
  expect(average(covered)).toBeGreaterThanOrEqual(0.91);
  expect(average(covered)).toBeLessThanOrEqual(0.98);
});
