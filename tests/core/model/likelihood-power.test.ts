import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { jointCorrelation } from '../../../src/core/model/joint-likelihood';
import { marginalCorrelation, marginalScale } from '../../../src/core/model/marginal-likelihood';
import { prepareBlock } from '../../../src/core/model/prepare-block';
import { Random } from '../../../src/core/numeric/random';
import { wholeMask } from '../../support/grids';
import { pearson, range } from '../../support/numbers';
import { simulatePairs, studyOf } from '../../support/studies';

const mask = wholeMask([24, 24, 1]);

function powerOf(pairs) {
  const job = {
    study: studyOf(mask.grid, pairs),
    model: 'marginal',
    settings: DEFAULT_SETTINGS,
    index: 0,
    members: mask.voxels,
    cells: [1, 1, 1],
  };
  return prepareBlock(job).marginal.power;
}

test('the power is 1 for white noise', () => {
  expect(powerOf(simulatePairs(mask, { subjects: 60 }))).toBeGreaterThan(0.92);
});

test('the power is near a quarter when every voxel is repeated four times', () => {
  const repeat = (map) => map.map((_, voxel) => map[((voxel % 24) & ~1) + 24 * (Math.floor(voxel / 24) & ~1)]);
  const power = powerOf(simulatePairs(mask, { subjects: 60 }).map((pair) => pair.map(repeat)));
  expect(power).toBeGreaterThan(0.23);
  expect(power).toBeLessThan(0.33);
});

test('a stated smallest correlation is what the threshold maps to', () => {
  expect(marginalCorrelation(marginalScale(50, 0.3), 2.5)).toBeCloseTo(0.3, 12);
  expect(marginalCorrelation(0.2, -3)).toBeCloseTo(Math.tanh(-0.6), 12);
});

test("the joint model's correlation is that of data drawn from it", () => {
  const random = new Random(1);
  const shared = range(100_000).map(() => 0.8 * random.normal());
  const first = shared.map((value) => value + Math.sqrt(0.5) * random.normal());
  const second = shared.map((value) => -value + Math.sqrt(2) * random.normal());
  expect(jointCorrelation(-0.8, 0.5, 2)).toBeCloseTo(pearson(first, second), 1.7);
});
