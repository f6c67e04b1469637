import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { prepareAdjustment } from '../../../src/core/design/covariates';
import { chooseModel } from '../../../src/core/model/model-choice';
import { sequence } from '../../../src/core/numeric/arrays';
import { Random } from '../../../src/core/numeric/random';
import { stackRows } from '../../../src/core/study/image-stack';
import { permutedZMaps } from '../../../src/core/study/permutation';
import { wholeMask } from '../../support/grids';
import { expectClose, range, total } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { readPairs } from '../../support/small-study';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const mask = wholeMask([10, 9, 4]);
const random = new Random(1);
const age = range(30).map(() => 20 + 50 * random.uniform());
const site = range(30).map((subject) => ['north', 'south', 'East'][subject % 3]);
const scratch = scratchFolders();
const read = (pairs, userMask) => readPairs(scratch(), mask.grid, pairs, userMask);
const warnings = ({ summary }) => summary.problems.filter(({ severity }) => severity === 'warning');

describe('covariates', () => {
  const pairs = simulatePairs(mask).map((pair, subject) =>
    pair.map((map) => map.map((value) => 50 + value + 0.1 * age[subject] + (subject % 3))),
  );
  const design = designOf(30, { age, site });
  const study = studyOf(mask.grid, pairs, design);

  test("give NumPy's partial correlations and residuals", (context) => {
    const code = `
Y = np.array(data["pairs"]); site = np.array(data["site"])
X = np.column_stack([data["age"], *[site == name for name in set(site)]])
a, b = (y - X @ np.linalg.lstsq(X, y, rcond=None)[0] for y in (Y[:, 0], Y[:, 1]))
result = dict(z=np.arctanh((a * b).sum(0) / np.sqrt((a * a).sum(0) * (b * b).sum(0))), residuals=a[:, 0] / np.sqrt((a[:, 0]**2).sum() / 26))`;
    const expected = python(context, code, { pairs, age, site });
    expect(study.images[0].rowCount).toBe(26);
    expectClose(permutedZMaps(study, [sequence(26)])[0], expected.z, 1e-5);
    const rows = Float64Array.from(stackRows(study.images[0]), (row) => row[0]);
    expectClose(prepareAdjustment(design).residualiser.toSubjects(rows), expected.residuals, 1e-5);
  });

  test('are projected out with an orthonormal basis whose rows each stand for one subject', () => {
    const { residualiser } = prepareAdjustment(design);
    const basis = range(26).map((row) =>
      residualiser.toSubjects(Float64Array.from(range(26), (other) => Number(other === row))),
    );
    basis.forEach((vector, row) => {
      expectClose(
        basis.map((other) => total(other.map((value, subject) => value * vector[subject]))),
        range(26).map((other) => Number(other === row)),
        1e-12,
      );
      expect(vector[residualiser.rowSubjects[row]]).toBeGreaterThan(0.7);
    });
  });

  test.each([
    ['constant', { age: age.map(() => 3) }, /"age" is constant/],
    [
      'constant in another spelling',
      { age: age.map((_, subject) => (subject % 2 ? '3' : '3.0')) },
      /"age" is constant/,
    ],
    ['collinear', { age, months: age.map((years) => 12 * years + 3) }, /"months" is collinear.*"age"/],
    ['a category nested in another', { site, coast: site.map((name) => name === 'north') }, /"coast" is collinear/],
    ['missing', { age: age.with(4, 'n/a').with(6, '') }, /missing for 2 subjects: s5 and s7/],
    ['one bad cell', { age: age.with(2, '4O') }, /subject s3 has "4O"/],
    ['amounts with units', { age: age.map((years) => `${years} y`) }, /30 different values/],
    [
      'thousands or decimals',
      { volume: age.map((_, subject) => (subject % 2 ? `1,2${10 + subject}` : 900 + subject)) },
      /thousands/,
    ],
  ])('are refused when %s', (_, columns, message) => {
    expect(() => prepareAdjustment(designOf(30, columns))).toThrow(message);
  });

  test('take decimal commas, ignore the case of levels, and treat codes as told', () => {
    const columns = (values, changes) => prepareAdjustment(designOf(30, values, changes)).columnNames;
    expect(columns({ age: age.map((years) => years.toFixed(1).replace('.', ',')) })).toEqual(['age']);
    expect(columns({ sex: range(30).map((subject) => ['F', 'f', 'M'][subject % 3]) })).toEqual(['sex: M']);
    const codes = { site: range(30).map((subject) => subject % 3) };
    expect(columns(codes, { categorical: ['site'] })).toEqual(['site: 1', 'site: 2']);
    expect(prepareAdjustment(designOf(30, codes)).problems[0].remedy).toMatch(/categorical/);
  });

  test('warn of a level that one mistyped cell makes', () => {
    const { problems } = prepareAdjustment(designOf(30, { site: site.with(3, 'nroth') }));
    expect(problems.at(-1)).toMatchObject({
      severity: 'warning',
      cause: expect.stringMatching(/single subject.*"nroth"/),
    });
  });

  test('count against the number of subjects', () => {
    expect(() => prepareAdjustment(designOf(7))).toThrow(/Too few subjects: 7.*at least 8/);
    expect(() => prepareAdjustment(designOf(10, { age, site }))).toThrow(/at least 11/);
  });
});

describe('the mask', () => {
  function damagedPairs() {
    const pairs = simulatePairs(mask);
    pairs[3][1][0] = 0;
    pairs[0][0][1] = NaN;
    pairs[9][0][2] = Infinity;
    for (const pair of pairs) pair[1][3] = 0.1;
    for (const map of pairs.flat()) map[4] = 0;
    return pairs;
  }

  test('holds the voxels that are finite, not zero and not constant', async () => {
    const study = await read(damagedPairs());
    expect([...study.mask.voxels]).toEqual(range(360).slice(5));
    expect(study.summary.dropped).toEqual({ missing: 3, constant: 1 });
  });

  test("keeps zeros within the user's mask", async () => {
    const study = await read(
      damagedPairs(),
      Uint8Array.from(range(360), (voxel) => voxel < 7),
    );
    expect([...study.mask.voxels]).toEqual([0, 5, 6]);
    expect(study.summary.dropped).toEqual({ missing: 2, constant: 2 });
  });

  test('names the image that empties or shrinks it', async () => {
    const pairs = simulatePairs(mask);
    pairs[5][1].fill(0, 0, 100);
    expect(warnings(await read(pairs))).toMatchObject([
      { file: expect.stringMatching(/s6_2.nii$/), cause: expect.stringMatching(/removes 100 voxels/) },
    ]);
    pairs[5][1].fill(0);
    await expect(read(pairs)).rejects.toThrow(/s6_2.nii: The mask is empty/);
    expect(warnings(await read(pairs, new Uint8Array(360).fill(1)))[0].cause).toMatch(/s6.*is empty/);
  });
});

test('clean data raise no warning; repeated images and outliers do', async () => {
  const pairs = simulatePairs(mask);
  expect(warnings(await read(pairs))).toEqual([]);
  pairs[7][0] = pairs[2][0];
  pairs[11][1] = pairs[11][1].map((value) => 4 * value);
  const study = await read(pairs);
  expect(warnings(study)[0].cause).toMatch(/s8 .* repeats subject s3/);
  expect(study.summary.outliers).toEqual(['s12']);
});

test('smoothness matches the closed form for a Gaussian blur, and chooses the model', () => {
  const slice = wholeMask([50, 50, 1]);
  const summaryAt = (fwhm) => studyOf(slice.grid, simulatePairs(slice, { fwhm, subjects: 80 })).summary;
  const [white, smooth] = [summaryAt(0), summaryAt(3)];
  expectClose(
    smooth.smoothness[0].slice(0, 2),
    [0, 1].map(() => Math.exp((-2 * Math.LN2) / 9)),
    0.01,
  );
  expect(smooth.smoothness[1][2]).toBeNull();
  const chosen = (summary, model, methodVersion = 2) =>
    chooseModel({ question: { kind: 'correlation' }, mask: slice, summary }, { model, methodVersion });
  expect(chosen(white, 'auto').model).toBe('joint');
  expect(chosen({ ...white, familyCount: 12 }, 'auto').model).toBe('multiscale');
  expect(chosen(smooth, 'auto').model).toBe('multiscale');
  expect(chosen(smooth, 'auto', 1).model).toBe('marginal');
  for (const summary of [white, smooth])
    expect(chosen({ ...summary, familyCount: 12 }, 'auto', 1).reason).toMatchObject({
      severity: 'warning',
      cause: expect.stringContaining('relatives as independent'),
    });
  expect(chosen(smooth, 'joint')).toMatchObject({ model: 'joint', reason: { severity: 'warning' } });
});

test.each([1, 2, 3])(
  'in white noise, a white shared signal is told from a smooth one and from none (seed %i)',
  (seed) => {
    const mask = wholeMask([40, 40, 1]);
    const inside = (voxel) => voxel < 400;
    const model = (pairs) => chooseModel(studyOf(mask.grid, pairs), DEFAULT_SETTINGS).model;
    expect(model(simulatePairs(mask, { seed, correlation: (voxel) => 0.3 * inside(voxel) }))).toBe('multiscale');
    const noise = simulatePairs(mask, { seed });
    expect(model(noise)).toBe('joint');
    const random = new Random(seed, 1);
    const shared = noise.map((pair) => {
      const amplitude = 0.7 * random.normal();
      return pair.map((map) => map.map((value, voxel) => value + amplitude * (voxel < 120)));
    });
    expect(model(shared)).toBe('joint');
  },
);
