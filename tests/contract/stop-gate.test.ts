import { expect, test, vi } from 'vitest';
import { closeGate, createGate, insideGate } from '../../src/contract/common/stop-gate';

test('threads may be stopped only while none is inside the gate, and none enters once it is closed', () => {
  const gate = createGate();
  expect(insideGate(gate, () => closeGate(gate))).toBe(false);
  expect(closeGate(gate)).toBe(true);
  const work = vi.fn();
  vi.spyOn(Atomics, 'wait').mockImplementationOnce(() => {
    throw new Error('stopped');
  });
  expect(() => insideGate(gate, work)).toThrow('stopped');
  expect([work.mock.calls.length, closeGate(gate)]).toEqual([0, true]);
});
