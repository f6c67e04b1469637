import { afterEach, expect, test, vi } from 'vitest';
import { createSignals, pulse, setPaused, shareDone } from '../../../src/contract/common/signals';

afterEach(() => vi.restoreAllMocks());

test('work that was under way when the pause began is counted only once the run goes on', () => {
  const signals = createSignals();
  pulse(signals, 0.25);
  setPaused(signals, true);
  const whileAsleep = [];
  vi.spyOn(Atomics, 'wait').mockImplementation(() => {
    whileAsleep.push(shareDone(signals));
    // The first waking is a false one.
    setPaused(signals, whileAsleep.length < 2);
    return 'ok';
  });
  pulse(signals, 0.5);
  expect([...whileAsleep, shareDone(signals)]).toEqual([0.25, 0.25, 0.75]);
});
