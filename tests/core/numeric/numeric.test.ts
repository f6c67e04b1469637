import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantile } from '../../../src/core/numeric/arrays';
import { RadixSorter } from '../../../src/core/numeric/radix-sort';
import { Random } from '../../../src/core/numeric/random';
import { ranksOf } from '../../../src/core/numeric/ranks';
import { logBesselK } from '../../../src/core/numeric/special';
import { massOverPeak, truncatedNormal } from '../../../src/core/numeric/truncated-normal';
import { expectClose, KS_LIMIT, pearson, range, scaledKs, total } from '../../support/numbers';
import { python } from '../../support/outside';

test.each([
  ['uniform', (random) => random.uniform(), () => 0, 0, 1],
  ['normal', (random) => random.normal(), (x) => (-x * x) / 2, -8, 8],
  ['exponential', (random) => random.exponential(), (x) => -x, 0, 25],
  ['gamma(1.5)', (random) => random.gamma(1.5), (x) => 0.5 * Math.log(x) - x, 0, 30],
  ['gamma(25)', (random) => random.gamma(25), (x) => 24 * Math.log(x) - x, 0, 90],
])('%s draws follow their density', (_, draw, logDensity, lower, upper) => {
  const random = new Random(1);
  expect(
    scaledKs(
      range(50_000).map(() => draw(random)),
      logDensity,
      lower,
      upper,
    ),
  ).toBeLessThan(KS_LIMIT);
});

test('a stream depends on its whole name and on nothing else', () => {
  const draws = (...name) => {
    const random = new Random(...name);
    return range(10_000).map(() => random.uniform());
  };
  expect(draws(1, 2, 3)).toEqual(draws(1, 2, 3));
  for (const other of [
    [1, 2, 4],
    [1, 3, 2],
    [2, 2, 3],
    [1, 2, 3, 0],
  ]) {
    expect(Math.abs(pearson(draws(1, 2, 3), draws(...other)))).toBeLessThan(0.04);
  }
});

test('every order of a shuffle is equally likely', () => {
  const counts = new Map();
  for (const index of range(24_000)) {
    const values = Int32Array.of(0, 1, 2, 3);
    new Random(5, index).shuffle(values);
    counts.set(values.join(), (counts.get(values.join()) ?? 0) + 1);
  }
  expect(counts.size).toBe(24);
  expect(total([...counts.values()].map((count) => (count - 1000) ** 2 / 1000))).toBeLessThan(57);
});

test.each([
  [-1, 2],
  [-0.3, 0.2],
  [0, Infinity],
  [-Infinity, 1],
  [2, 2.001],
  [40, Infinity],
  [-300.01, -300],
  [5, 5.1],
  [1, 1.019],
])('the truncated normal on (%d, %d) has the right mass and draws', (lower, upper) => {
  const nearest = Math.min(upper, Math.max(lower, 0));
  const reach = 12 / Math.max(1, Math.abs(nearest) / 3);
  const [from, to] = [Math.max(lower, nearest - reach), Math.min(upper, nearest + reach)];
  const logDensity = (x) => (nearest * nearest - x * x) / 2;
  const step = (to - from) / 200_000;
  const mass = step * total(range(200_000).map((cell) => Math.exp(logDensity(from + (cell + 0.5) * step))));
  expect(massOverPeak(lower, upper) / mass).toBeCloseTo(1, 6);
  const random = new Random(2);
  expect(
    scaledKs(
      range(20_000).map(() => truncatedNormal(random, lower, upper)),
      logDensity,
      from,
      to,
    ),
  ).toBeLessThan(KS_LIMIT);
});

test('Bessel K matches SciPy over orders and arguments', (context) => {
  const points = [0.05, 0.5, 1, 2.3, 10, 50].flatMap((order) => [0.01, 0.4, 3, 40, 600].map((x) => [order, x]));
  const expected = python(
    context,
    'from scipy.special import kve\nresult = [np.log(kve(n, x)) - x for n, x in data]',
    points,
  );
  expectClose(
    points.map(([order, x]) => logBesselK(order, x)),
    expected,
    1e-9,
  );
});

test('the radix sort orders any keys', () => {
  fc.assert(
    fc.property(fc.array(fc.float({ noNaN: true }), { maxLength: 900, size: 'max' }), (keys) => {
      const sorter = new RadixSorter(new Float32Array(keys.length + 5).subarray(2));
      sorter.keys.set(keys);
      const sorted = [...sorter.sort(keys.length).subarray(0, keys.length)].map((index) => keys[index] + 0);
      expect(sorted).toEqual([...new Float64Array(keys).sort()].map((key) => key + 0));
    }),
  );
});

test('quantiles interpolate between order statistics', () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([10, 1, 4, 2], share))).toEqual([1, 1.75, 3, 10]);
});

test('a rank counts the smaller values and half of the ties, also where only double precision tells them apart', () => {
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    fc.nat(5),
    fc.nat(5).map((step) => 1 + step * 1e-12),
  );
  fc.assert(
    fc.property(fc.array(value, { maxLength: 200, size: 'max' }), (values) => {
      const count = (isCounted) => values.filter(isCounted).length;
      expect([...ranksOf(Float64Array.from(values))]).toEqual(
        values.map((own) => count((other) => other < own) + (count((other) => other === own) + 1) / 2),
      );
    }),
  );
});
