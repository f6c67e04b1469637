import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_BAND } from '../../../src/contract/tools/falff';
import { falffNames } from '../../../src/core/falff/names';
import { BATCH_VOXELS, Spectrum } from '../../../src/core/falff/spectrum';
import { requireOptions, timingOf, timingWarnings } from '../../../src/core/falff/timing';
import { withHeap } from '../../../src/core/numeric/heap';
import { Random } from '../../../src/core/numeric/random';
import { expectClose, normals, range } from '../../support/numbers';
import { python } from '../../support/outside';

test('the spectrum matches NumPy at even, odd and prime lengths', (context) => {
  const lengths = [...range(45).map((extra) => 10 + extra), 197, 202, 405, 1200];
  const cases = lengths.map((volumeCount) => ({
    timing: { volumeCount, first: 2, last: Math.floor(volumeCount / 3) },
    values: normals(new Random(volumeCount), volumeCount).map((noise, time) => noise + 3 - time / 10),
  }));
  const expected = python(
    context,
    `
from scipy.signal import detrend
amplitudes = [abs(np.fft.rfft(detrend(case['values']))) for case in data]
result = [a[2:case['timing']['last'] + 1].sum() / a[1:].sum() for a, case in zip(amplitudes, data)]`,
    cases,
  );
  const actual = cases.map(({ timing, values }, at) =>
    withHeap(() => {
      const spectrum = new Spectrum(timing);
      values.forEach((value, time) => (spectrum.series.values[time * BATCH_VOXELS + at] = value));
      return spectrum.fractions().falff[at];
    }),
  );
  expectClose(actual, expected, 1e-5);
});

const USUAL = { band: DEFAULT_BAND, repetitionTime: null };
const seriesOf = (changes) => ({
  path: 'a.nii',
  volumeCount: 250,
  repetitionTime: 2,
  timeUnitStated: true,
  ...changes,
});

test('both ends of the band are included, however the TR was rounded', () => {
  for (const repetitionTime of [0.8, Math.fround(0.8), 0.799_999_9])
    expect(timingOf(seriesOf({ repetitionTime }), USUAL)).toMatchObject({ first: 2, last: 16 });
});

test.for([
  [{ repetitionTime: null }, /gives no repetition time/],
  [{ repetitionTime: 2000 }, /2000 s, which is not plausible/],
  [{ repetitionTime: 0.002 }, /not plausible/],
  [{ timeUnitStated: false }, /without a unit/],
])('a doubtful TR is asked for: %o', ([changes, message]) => {
  expect(() => timingOf(seriesOf(changes), USUAL)).toThrow(message);
  expect(timingOf(seriesOf(changes), { ...USUAL, repetitionTime: 3 }).repetitionTime).toBe(3);
});

test('impossible bands and series are refused, and doubtful ones noted', () => {
  expect(() => requireOptions({ ...USUAL, repetitionTime: 720 })).toThrow(/not milliseconds/);
  expect(() => requireOptions({ ...USUAL, band: { low: 0.1, high: 0.01 } })).toThrow(/higher frequency/);
  expect(() => timingOf(seriesOf({ volumeCount: 1 }), USUAL)).toThrow(/1 volume, too few/);
  expect(() => timingOf(seriesOf({ volumeCount: 12, repetitionTime: 0.5 }), USUAL)).toThrow(/no frequency/);
  expect(() => timingOf(seriesOf(), { ...USUAL, band: { low: 0, high: 0.3 } })).toThrow(/ends at 0.25 Hz/);
  const causes = (series, options = USUAL) => timingWarnings(series.map(seriesOf), options).map(({ cause }) => cause);
  expect(causes([{}, {}])).toEqual([]);
  expect(causes([{}, { repetitionTime: 1, volumeCount: 50 }]).join()).toMatch(/one cycle.*different TRs.*exactly 1 s/);
  expect(causes([{}], { ...USUAL, repetitionTime: 3 }).join()).toMatch(/in place of the headers' 2 s/);
});

test.for([
  [['/d/sub-01/func/sub-01_bold.nii.gz', '/d/sub-02/func/sub-02_bold.nii'], 'sub-01_bold sub-02_bold'],
  [['/d/100307/Results/rest.nii.gz', '/d/100408/Results/rest.nii.gz'], '100307_rest 100408_rest'],
  [['C:\\d\\anna\\a.nii', 'C:\\d\\ben\\b.nii'], 'anna_a ben_b'],
  [['/d/sub-07/func/rest.nii'], 'sub-07_rest'],
  [['/d/CON01/rest.nii'], 'CON01_rest'],
  [['/d/01/01/rest.nii', '/d/02/01/rest.nii'], '01_rest 02_rest'],
  [['/d/pre/sub-01.nii', '/d/post/sub-01.nii'], 'pre_sub-01 post_sub-01'],
  [['/d/a.nii', '/d/A.nii.gz'], 'a A_copy2'],
  [['/study/anna/rest.nii.gz'], 'anna_rest'],
  [['/study/anna/func/rest_bold.nii.gz'], 'anna_rest_bold'],
  [['/study/scans/anna.nii.gz'], 'anna'],
])('names keep the subject: %j', ([paths, expected]) => {
  expect(falffNames(paths)).toEqual(expected.split(' ').map((name) => `${name}_falff`));
});

test('no two names are alike, even where case is ignored', () => {
  const part = fc.constantFrom('a', 'A', 'b', 'a_b', 'a_copy2', 'sub-1');
  const path = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => `/${parts.join('/')}.nii`);
  fc.assert(
    fc.property(fc.uniqueArray(path), (paths) => {
      expect(new Set(falffNames(paths).map((name) => name.toLowerCase())).size).toBe(paths.length);
    }),
    { seed: 1 },
  );
});
