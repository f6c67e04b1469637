import { expect, test } from 'vitest';
import { meansOppose } from '../../../src/core/findings/group-estimates';

const rising = { points: [[-1, -1], [0, 0.4], null, [1, 0.8]] };

test.each([
  [{ sampleCorrelation: -0.4 }, true],
  [{ sampleCorrelation: 0.4 }, false],
  [{ sampleCorrelation: -0.05 }, false],
  [{ sampleCorrelation: -0.4, groupCorrelations: [0.6, 0.2] }, false],
  [{ sampleCorrelation: 0.1, groupCorrelations: [-0.4, -0.3] }, true],
  [{ sampleCorrelation: -0.4, evidence: undefined }, false],
])('means that rise contradict %j: %s', (set, expected) => {
  expect(meansOppose({ evidence: rising, ...set })).toBe(expected);
});
