import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { paceOf, withPace } from '../../../src/core/run/pace';
import { Tracker } from '../../../src/services/run/tracker';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

function started() {
  const tracker = new Tracker();
  tracker.expect({ load: 5, scales: 10, sample: 60, permute: 20, report: 10 });
  const work = (stage, share, seconds) => {
    if (stage) tracker.enter(stage);
    tracker.advance(share);
    vi.advanceTimersByTime(1000 * seconds);
    return tracker.progress();
  };
  return { tracker, work };
}

test('on a computer half as fast as forecast, the time left is the true one at every stage', () => {
  const { work } = started();
  const seen = [work('scales', 1, 20), work('sample', 0.5, 60), work(null, 0.5, 60), work('permute', 0.25, 10)];
  expect(seen.map(({ secondsLeft }) => Math.round(secondsLeft))).toEqual([180, 120, 60, 50]);
  expect(seen.map(({ share }) => Math.round(100 * share))).toEqual([17, 45, 72, 77]);
});

test("a finished run tells this computer's pace, unless it was resumed, and later forecasts follow it", () => {
  const { tracker, work } = started();
  Object.entries({ load: 99, scales: 20, sample: 120, permute: 40, report: 20 }).forEach(([stage, seconds]) =>
    work(stage, 1, seconds),
  );
  expect(tracker.pace()).toBeCloseTo(2, 6);
  tracker.restore(0.1);
  expect(tracker.pace()).toBeNull();
  const paces = withPace(withPace(withPace({}, 'one', 2), 'one', 8), 'other', 1);
  expect([paceOf({}, 'one'), paceOf(paces, 'one'), paceOf(paces, 'new')]).toEqual(
    [1, 4, 2].map((pace) => expect.closeTo(pace, 6)),
  );
});

test('blocks that settle late lengthen the sampling that is left, and hardly what follows it', () => {
  const { work } = started();
  work('scales', 1, 10);
  expect(work('sample', 0.5, 600).secondsLeft).toBeCloseTo(600 + 3 * 30, 3);
  work(null, 0.5, 600);
  expect(work('permute', 0.5, 10).secondsLeft).toBeCloseTo(10 + 3 * 10, 3);
});

test('neither restored work nor a pause counts towards the pace', () => {
  const { tracker, work } = started();
  work('scales', 1, 10);
  tracker.enter('sample');
  tracker.restore(0.5);
  tracker.setPaused(true);
  vi.advanceTimersByTime(1e6);
  tracker.setPaused(false);
  expect(work(null, 0.25, 15).secondsLeft).toBeCloseTo(15 + 30, 3);
});

test('the bar runs from 0 to 1, and does not move at all where one stage hands over to the next', () => {
  const seconds = fc.double({ min: 0.01, max: 1000, noNaN: true });
  const forecasts = fc.record({ load: seconds, scales: seconds, sample: seconds, permute: seconds, report: seconds });
  fc.assert(
    fc.property(forecasts, (forecast) => {
      const tracker = new Tracker();
      tracker.expect(forecast);
      let reached = 0;
      for (const stage of ['load', 'scales', 'sample', 'permute', 'report']) {
        tracker.enter(stage);
        expect(tracker.progress().share).toBe(reached);
        tracker.advance(1);
        reached = tracker.progress().share;
      }
      expect(reached).toBe(1);
    }),
  );
});
