import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyMaps, POSTERIOR_MAPS, selectVoxels } from '../../../src/contract/run/maps';
import { withLastWord } from '../../../src/core/posterior/last-word';
import { domainOf } from '../../../src/core/space/domain';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';

/** A fit along a line of voxels that is sure of these correlations. */
function fitOf(correlations, pip = 1) {
  return {
    ...emptyMaps(POSTERIOR_MAPS, correlations.length),
    pip_positive: Float32Array.from(correlations, (r) => pip * (r > 0)),
    pip_negative: Float32Array.from(correlations, (r) => pip * (r < 0)),
    correlation_mean: Float32Array.from(correlations, (r) => pip * r),
  };
}

function joined({
  z,
  whole = z.map(() => 0),
  finer = z.map(() => 0),
  confirmed = z.map(() => 0),
  backing,
  precision,
  pip,
}) {
  const neighbours = domainOf(wholeMask([z.length, 1, 1])).neighbours(6);
  return withLastWord(
    { whole: fitOf(whole, pip), finer: fitOf(finer, pip) },
    {
      z: Float32Array.from(z),
      precisions: Float64Array.from(z, () => precision),
      confirmed: Int8Array.from(confirmed),
      backing,
      neighbours,
    },
  );
}

const selected = (given) => [...selectVoxels(joined(given), 0.5)];

test('the half of a ring that lies outside a solid region is dropped, and its inside is kept', () => {
  const z = [0, 0, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0, 0];
  const finer = [0.3, 0.3, 0.3, 0, 0, 0, 0, 0.3, 0.3, 0.3];
  const whole = [0, 0.3, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0, 0];
  expect(selected({ z, whole, finer, precision: 56 })).toEqual(z.map(Math.sign));
});

test('a finer fit decides in a small study, and the data of each place in a large one', () => {
  const given = { z: [0.3, 0.05, 0.3], finer: [0.3, 0.3, 0.3] };
  expect(selected({ ...given, precision: 56 })).toEqual([1, 1, 1]);
  expect(selected({ ...given, precision: 600 })).toEqual([1, 0, 1]);
});

test('the PIP of a place in a solid region follows the ratio of two normal densities', () => {
  const [precision, level, own] = [100, 0.3, 0.14];
  const density = (centre) => Math.exp(-0.5 * precision * (own - centre) ** 2);
  const odds = (density(level) / density(0)) * Math.exp(0.5);
  const { pip_positive } = joined({ z: [0.3, own, 0.3], whole: Array(3).fill(Math.tanh(level)), precision });
  expect(pip_positive[1]).toBeCloseTo(odds / (1 + odds), 5);
});

test('a clear place that the fits miss is added only inside a set that the test confirms with its sign', () => {
  const z = [0.5, 0.5, 0.5, -0.5, 0.1];
  expect(selected({ z, confirmed: [1, 0, -1, -1, 1], precision: 150 })).toEqual([1, 0, 0, -1, 0]);
});

test('a finding at a finer scale does not vouch for a broad fit around it that the whole scale leaves unconfirmed', () => {
  const upTo = (count, value = 1) => range(12).map((place) => (place < count ? value : 0));
  const given = { z: upTo(12, 0.7), whole: upTo(12, 0.5), finer: upTo(2, 0.5), precision: 14 };
  expect(selected({ ...given, confirmed: upTo(2), backing: upTo(0) })).toEqual(upTo(2));
  expect(selected({ ...given, confirmed: upTo(4), backing: upTo(4) })).toEqual(upTo(12));
  // A region that the test does not touch stays selected, and unconfirmed.
  expect(selected({ ...given, backing: upTo(0) })).toEqual(upTo(12));
});

test('whatever the fits say, the maps are probabilities and no selected place is clearly of the other sign', () => {
  const line = (value) => fc.array(value, { minLength: 12, maxLength: 12 });
  const correlation = fc.integer({ min: -99, max: 99 }).map((percent) => percent / 100);
  const fit = line(fc.oneof(fc.constant(0), correlation));
  const study = fc.record({
    z: line(correlation),
    whole: fit,
    finer: fit,
    confirmed: line(fc.constantFrom(-1, 0, 1)),
    precision: fc.integer({ min: 2, max: 50_000 }),
    pip: fc.constantFrom(0.3, 0.6, 1),
  });
  fc.assert(
    fc.property(study, (given) => {
      const maps = joined(given);
      const signs = selectVoxels(maps, 0.5);
      for (const place of range(12)) {
        expect(maps.pip_positive[place] + maps.pip_negative[place]).toBeLessThanOrEqual(1 + 1e-6);
        expect(Math.abs(maps.correlation_mean[place])).toBeLessThan(1);
        expect(maps.correlation_sd[place]).toBeGreaterThanOrEqual(0);
        expect(signs[place] * given.z[place] * Math.sqrt(given.precision)).toBeGreaterThan(-2);
      }
      const opposite = (values) => values.map((value) => -value);
      const { z, whole, finer, confirmed } = given;
      const mirror = { z: opposite(z), whole: opposite(whole), finer: opposite(finer), confirmed: opposite(confirmed) };
      selected({ ...given, ...mirror }).forEach((sign, place) =>
        expect(Math.abs((sign + signs[place]) * z[place])).toBe(0),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});
