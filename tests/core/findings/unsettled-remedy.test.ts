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
    expect(unsettledRemedy({ ...defaults, longest: 520 }, apart)).toContain('at least 3,000 iterations');
  });

  it.each([240, 520, 2999, 3000, 60_000])('never leads back to the automatic rule, from %i iterations', (longest) => {
    const advised = Number(/[\d,]{3,}/.exec(unsettledRemedy({ ...defaults, longest }, slow))[0].replace(',', ''));
    const followed = { ...defaults, iterations: advised, longest: advised };
    expect(unsettledRemedy(followed, slow)).toMatch(/^Run again with more than/);
  });

  it.each([null, 10_000])('is a shorter range once long chains keep apart (iterations: %s)', (iterations) => {
    const sampling = { ...defaults, iterations, longest: iterations ?? 3000 };
    expect(unsettledRemedy(sampling, apart)).toContain('shorter than 5.53 mm');
  });
});
