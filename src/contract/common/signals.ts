// Shared memory through which a busy worker reports progress and is paused, without returning to its event loop.

export type Signals = Int32Array;

const PAUSED = 0;
const DONE = 1;
/** Units of progress in a whole stage. */
const WHOLE = 2 ** 30;

let unreported = 0;

/** A counter through which workers share out numbered items. */
export type Turns = Int32Array;

export function createTurns(): Turns {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** The first of the next `count` items, which no other worker will be given. */
export function takeTurn(turns: Turns, count = 1): number {
  return Atomics.add(turns, 0, count);
}

export function createSignals(): Signals {
  return new Int32Array(new SharedArrayBuffer(8));
}

/** Adds a share of the stage to the work done. */
export function advance(signals: Signals, share: number): void {
  unreported += share * WHOLE;
  Atomics.add(signals, DONE, Math.floor(unreported));
  unreported %= 1;
}

/** For workers only: the same, after sleeping through any pause, so that a paused run's progress stands still. */
export function pulse(signals: Signals, share: number): void {
  while (isPaused(signals)) Atomics.wait(signals, PAUSED, 1);
  advance(signals, share);
}

export function shareDone(signals: Signals): number {
  return Math.min(1, Atomics.load(signals, DONE) / WHOLE);
}

export function resetShare(signals: Signals): void {
  Atomics.store(signals, DONE, 0);
}

export function isPaused(signals: Signals): boolean {
  return Atomics.load(signals, PAUSED) === 1;
}

export function setPaused(signals: Signals, paused: boolean): void {
  Atomics.store(signals, PAUSED, Number(paused));
  Atomics.notify(signals, PAUSED);
}

/** Work that several workers draw on until it is done. `share` is what all of it adds to the stage's progress. */
export interface SharedWork {
  turns: Turns;
  signals: Signals;
  share: number;
}

/** For workers only: does items until none is left, and gives each result with its item's number. */
export function inTurns<Result>(
  { turns, signals, share }: SharedWork,
  count: number,
  work: (item: number) => Result,
): [number, Result][] {
  const results: [number, Result][] = [];
  for (let item = takeTurn(turns); item < count; item = takeTurn(turns)) {
    results.push([item, work(item)]);
    pulse(signals, share / count);
  }
  return results;
}
