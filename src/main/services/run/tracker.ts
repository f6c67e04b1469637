import { STAGES, type Progress, type Stage } from '../../../contract/progress';
import { advance, createSignals, isPaused, resetShare, setPaused, shareDone } from '../../../contract/signals';
import { sum } from '../../../core/numeric/arrays';

const ORDER = Object.keys(STAGES) as Stage[];
/** The part of the bar given to reading, whose length cannot be forecast before it ends. */
const LOAD_SHARE = 0.08;

/** Turns the workers' signals into progress, and keeps time with pauses left out. */
export class Tracker {
  readonly signals = createSignals();
  private stage: Stage = 'load';
  private forecast: Record<Stage, number> | null = null;
  private readonly spent: Record<Stage, number> = { load: 0, scales: 0, sample: 0, permute: 0, report: 0 };
  private lastTick = performance.now();
  /** Forecast seconds of work that checkpoints supplied, which say nothing about the pace. */
  private restored = 0;
  private wake: () => void = () => undefined;
  private running: Promise<void> = Promise.resolve();

  expect(forecast: Record<Stage, number>): void {
    this.forecast = forecast;
  }

  enter(stage: Stage): void {
    this.tick();
    this.stage = stage;
    resetShare(this.signals);
  }

  advance(share: number): void {
    advance(this.signals, share);
  }

  restore(share: number): void {
    this.advance(share);
    this.restored += share * (this.forecast?.[this.stage] ?? 0);
  }

  setPaused(paused: boolean): void {
    if (paused === isPaused(this.signals)) return;
    this.tick();
    setPaused(this.signals, paused);
    if (paused) this.running = new Promise((wake) => (this.wake = wake));
    else this.wake();
  }

  /** Holds back work that does not pause by itself. */
  whenRunning(): Promise<void> {
    return this.running;
  }

  seconds(): Record<Stage, number> {
    this.tick();
    return { ...this.spent };
  }

  progress(): Progress {
    const { stage, forecast } = this;
    const paused = isPaused(this.signals);
    const inStage = shareDone(this.signals);
    if (stage === 'load' || !forecast) return { stage, share: LOAD_SHARE * inStage, secondsLeft: null, paused };
    const total = sum(ORDER.slice(1).map((each) => forecast[each]));
    const done = sum(ORDER.slice(1, ORDER.indexOf(stage)).map((each) => forecast[each])) + inStage * forecast[stage];
    const seconds = this.seconds();
    const elapsed = sum(Object.values(seconds)) - seconds.load;
    const worked = done - this.restored;
    const secondsLeft = elapsed > 1.5 && worked > 0.002 * total ? ((total - done) * elapsed) / worked : null;
    return { stage, share: LOAD_SHARE + ((1 - LOAD_SHARE) * done) / total, secondsLeft, paused };
  }

  private tick(): void {
    const now = performance.now();
    if (!isPaused(this.signals)) this.spent[this.stage] += (now - this.lastTick) / 1000;
    this.lastTick = now;
  }
}
