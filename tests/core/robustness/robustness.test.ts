import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { emptyMaps, POSTERIOR_MAPS } from '../../../src/contract/run/maps';
import { blendBlocks } from '../../../src/core/posterior/blend';
import { counterparts, followClusters } from '../../../src/core/robustness/follow-clusters';
import { neighbouringPriors, variedSettings } from '../../../src/core/robustness/neighbouring-priors';
import { gather } from '../../../src/core/space/values';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';

function mapsOf(signs) {
  return {
    ...emptyMaps(POSTERIOR_MAPS, signs.length),
    pip_positive: Float32Array.from(signs, (sign) => sign > 0),
    pip_negative: Float32Array.from(signs, (sign) => sign < 0),
    correlation_mean: Float32Array.from(signs, (sign) => sign / 2),
  };
}

test('a cluster is followed when it splits, grows or changes sign', () => {
  const clusters = [
    { sign: 'positive', members: Int32Array.of(1, 2, 3, 4) },
    { sign: 'negative', members: Int32Array.of(8, 9) },
  ];
  const followed = { mask: wholeMask([10, 1, 1]), rule: DEFAULT_SETTINGS, clusters };
  expect(counterparts(followed, mapsOf([0, 1, 0, 1, 1, 1, 1, 0, 1, 1]))).toEqual([
    { voxels: 5, pieces: 2, center: [7.6, 0, 0], overlap: 6 / 9, retained: 0.75, meanCorrelation: 0.5 },
    { voxels: 0, pieces: 0, center: null, overlap: 0, retained: 0, meanCorrelation: null },
  ]);
});

test('fitting only the blocks that a cluster reaches gives what fitting all of them would', async () => {
  const mask = wholeMask([4, 3, 6]);
  const blocks = range(12).map((block) => ({
    members: Int32Array.from(range(6), (at) => 6 * block + at),
    shares: null,
  }));
  const signs = fc.array(fc.constantFrom(0, 0, 0, 1, 1, -1), { minLength: 72, maxLength: 72 });
  const counts = new Set();
  await fc.assert(
    fc.asyncProperty(signs, fc.constantFrom('6', '18', '26'), async (selected, connectivity) => {
      const clusters = [{ sign: 'positive', members: Int32Array.of(0, 1, 5) }];
      const followed = { mask, blocks, clusters, rule: { ...DEFAULT_SETTINGS, connectivity } };
      const maps = mapsOf(selected);
      const fit = async (index) => ({
        maps: Object.fromEntries(POSTERIOR_MAPS.map((name) => [name, gather(maps[name], blocks[index].members)])),
      });
      const join = (fitted) =>
        blendBlocks(
          72,
          fitted.map((block) => ({ ...block, ...block.fit })),
        );
      const result = await followClusters(followed, fit, join);
      expect(result.counterparts).toEqual(counterparts(followed, maps));
      counts.add(result.blocksFitted);
    }),
    { seed: 1 },
  );
  expect([counts.has(1), counts.has(12)]).toEqual([true, true]);
});

const runOf = (model, changes, smallestCorrelation = null) => ({
  model,
  settings: { ...DEFAULT_SETTINGS, ...changes },
  resolved: { smallestCorrelation },
});

test.for([
  [runOf('joint', { thresholdPrior: 'quantile' }), 'thresholdQuantile 0.73, thresholdQuantile 0.77'],
  [runOf('joint', { thresholdPrior: 'quantile', thresholdQuantile: 0.99 }), 'thresholdQuantile 0.97'],
  [runOf('joint', {}), 'thresholdInSds 1.75, thresholdInSds 2.25, thresholdLower 0.05, thresholdLower 0.2'],
  [runOf('joint', { thresholdInSds: 0, thresholdLower: 3 }), 'thresholdLower 1.5'],
  [runOf('joint', { thresholdPrior: 'exponential', thresholdInSds: 0 }), 'thresholdRate 0.5, thresholdRate 2'],
  [runOf('marginal', {}, 0.5), 'smallestCorrelation 0.413, smallestCorrelation 0.596'],
])('the neighbours suit the run and stay in bounds (%#)', ([run, expected]) => {
  expect(
    neighbouringPriors(run)
      .map(({ setting, value }) => `${setting} ${value}`)
      .join(', '),
  ).toBe(expected);
});

test('a variation always changes the prior that is fitted', () => {
  const minMax = runOf('joint', { thresholdPrior: 'min-max' });
  expect(variedSettings(minMax, neighbouringPriors(minMax)[0])).toMatchObject({
    thresholdPrior: 'quantile',
    thresholdQuantile: 0.1,
  });
  expect(() => variedSettings(runOf('marginal', {}), { setting: 'thresholdRate', value: 2 })).toThrow(/no part of/);
  expect(() => variedSettings(minMax, { setting: 'kernelRange', value: 0 })).toThrow(/must be a number from 0.5/);
});
