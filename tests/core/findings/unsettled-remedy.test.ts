import { describe, expect, it } from 'vitest';
import { unsettledRemedy } from '../../../src/core/findings/unsettled-remedy';

const defaults = { iterations: null, chains: 4, longest: 3000, kernelRangeMm: 5.53 };
const [slow, apart] = [[{ rHat: 1.08 }], [{ rHat: 1.01 }, { rHat: null }, { rHat: 2.17 }]];

describe('the advice for a sampler that has not settled', () => {
  it.each([{ chains: 2 }, { iterations: 200, longest: 200 }])('is the defaults after %o', (change) => {
    expect(unsettledRemedy({ ...defaults, ...change }, apart)).toMatch(/4 chains.*left automatic/);
  });

  it('is longer chains while they only move slowly', () => {
    expect(unsettledRemedy(defaults, slow)).toContain('more than the 3,000 iterations');
    expect(unsettledRemedy({ ...defaults, longest: 520 }, apart)).toContain('more than the 520 iterations');
  });

  it('does not send back to the automatic rule one who took that advice', () => {
    const longer = { ...defaults, iterations: 10_000, longest: 10_000 };
    expect(unsettledRemedy(longer, slow)).toContain('more than the 10,000 iterations');
  });

  it.each([null, 10_000])('is a shorter range once long chains keep apart (iterations: %s)', (iterations) => {
    const sampling = { ...defaults, iterations, longest: iterations ?? 3000 };
    expect(unsettledRemedy(sampling, apart)).toContain('shorter than 5.53 mm');
  });
});
