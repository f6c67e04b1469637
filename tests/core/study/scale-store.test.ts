import { fstatSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floats, withHeap } from '../../../src/core/numeric/heap';
import { packRows, unpackRows } from '../../../src/core/numeric/kernels';
import { scaleRules } from '../../../src/core/study/scales/scales';
import { mapMover, storeBytes } from '../../../src/core/study/scales/store';
import { wholeMask } from '../../support/grids';
import { range, total } from '../../support/numbers';
import { withScalesOf } from '../../support/scales';
import { designOf, simulatePairs, studyOf, withThirdImage } from '../../support/studies';

test('packing moves a value by at most 1/65,000 of the largest in its row, whatever their unit, and keeps zeros', () => {
  const row = fc.array(fc.oneof(fc.constant(0), fc.integer()), { minLength: 16, maxLength: 16 });
  const holds = fc.property(row, row, fc.integer({ min: -20, max: 20 }), (first, second, power) =>
    withHeap(() => {
      const [values, packed, back] = [32, 18, 32].map(floats);
      values.set([...first.map((value) => value * 10 ** power), ...second]);
      packRows(packed, values, 16);
      unpackRows(back, packed, 16);
      values.forEach((value, at) => {
        const largest = Math.max(...values.subarray(at & 16, (at & 16) + 16).map(Math.abs));
        expect(Math.abs(back[at] - value)).toBeLessThanOrEqual(value === 0 ? 0 : largest / 65_000);
      });
    }),
  );
  fc.assert(holds, { seed: 1, numRuns: 100 });
});

test.each([
  ['very smooth images', { fwhm: 8 }, 8],
  ['white images', { fwhm: 0 }, 10],
  ['a third image and a column in large units', { fwhm: 4, third: true }, 18],
])('the compact store holds the products of the full one to a thousandth, with %s', async (_, kind, bytes) => {
  const mask = wholeMask([32, 16, 4], [0, 0, 0], 3);
  const pairs = simulatePairs(mask, { subjects: 30, fwhm: kind.fwhm, correlation: () => 0.4 });
  const design = kind.third
    ? designOf(30, { income: range(30).map((at) => 1e6 * at) }, { variesWith: 'income' })
    : undefined;
  const plain = studyOf(mask.grid, pairs, design);
  const thirds = simulatePairs(mask, { seed: 2, fwhm: 3 }).map(([map]) => map);
  const study = kind.third ? withThirdImage(plain, pairs, thirds) : plain;
  const productsIn = ({ store }) => {
    expect(fstatSync(store.file.descriptor).size).toBeLessThanOrEqual(storeBytes(store));
    if (store.isPacked) expect(storeBytes(store) / 30 / 2048).toBeCloseTo(bytes, 1);
    return scaleRules(study).flatMap(({ products }, scale) =>
      store.products[scale].slice(0, products > 0 ? 2 : 1).map((layer) =>
        range(30).flatMap((subject) => {
          const map = floats(2048);
          mapMover(store)('read', layer, subject, [map]);
          return [...map];
        }),
      ),
    );
  };
  const [full, compact] = [await withScalesOf(study, productsIn, true, 2), await withScalesOf(study, productsIn)];
  const size = (values) => Math.sqrt(total(values.map((value) => value ** 2)));
  full.forEach((exact, layer) => {
    const error = size(compact[layer].map((value, at) => value - exact[at])) / size(exact);
    expect(error).toBeGreaterThan(0);
    expect(error).toBeLessThan(1e-3);
  });
});
