import { advance, createSignals, isPaused, resetShare, setPaused, shareDone } from '../../contract/common/signals';
import { STAGES, type Progress, type Stage } from '../../contract/run/progress';
import { sum } from '../../core/numeric/arrays';

const ORDER = Object.keys(STAGES) as Stage[];
/** The part of the bar given to reading, whose length cannot be forecast before it ends. */
const LOAD_SHARE = 0.08;
/** A stage far over its forecast has had more to do, as when blocks settle late, and says little about the next. */
const MOST_CARRIED_PACE = 3;
/** A shorter run is mostly the starting of threads. */
const LEAST_TELLING_SECONDS = 3;

function perStage(): Record<Stage, number> {
  return { load: 0, scales: 0, sample: 0, permute: 0, report: 0 };
}

/** Turns the workers' signals into progress, and keeps time with pauses left out. */
export class Tracker {
  readonly signals = createSignals();
  private stage: Stage = 'load';
  private forecast: Record<Stage, number> | null = null;
  private readonly spent = perStage();
  private lastTick = performance.now();
  /** The share of each stage that checkpoints supplied, which says nothing about the pace. */
  private readonly restored = perStage();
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
    this.restored[this.stage] += share;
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

  /** Seconds taken per second forecast, after reading. Null for a run that was resumed, or too short to judge by. */
  pace(): number | null {
    const { forecast } = this;
    if (!forecast || sum(Object.values(this.restored)) > 0) return null;
    const [taken, expected] = [this.seconds(), forecast].map((seconds) =>
      sum(ORDER.slice(1).map((stage) => seconds[stage])),
    );
    return expected >= LEAST_TELLING_SECONDS ? taken / expected : null;
  }

  progress(): Progress {
    const { stage, forecast } = this;
    const paused = isPaused(this.signals);
    const inStage = shareDone(this.signals);
    if (stage === 'load' || !forecast) return { stage, share: LOAD_SHARE * inStage, secondsLeft: null, paused };
    const begun = ORDER.slice(1, ORDER.indexOf(stage) + 1);
    const left = (1 - inStage) * forecast[stage];
    const later = sum(ORDER.slice(begun.length + 1).map((each) => forecast[each]));
    const total = sum(ORDER.slice(1).map((each) => forecast[each]));
    // Summed in the stages' order, so that rounding cannot move the bar back as a stage begins.
    const done = sum(begun.map((each) => (each === stage ? inStage : 1) * forecast[each]));
    const share = LOAD_SHARE + (1 - LOAD_SHARE) * (done / total);

    const seconds = this.seconds();
    // Seconds taken per second forecast, once there is enough to judge by.
    const paceOver = (stages: Stage[]): number | null => {
      const elapsed = sum(stages.map((each) => seconds[each]));
      const worked = sum(stages.map((each) => ((each === stage ? inStage : 1) - this.restored[each]) * forecast[each]));
      return elapsed > 1.5 && worked > 0.002 * total ? elapsed / worked : null;
    };
    const overall = paceOver(begun);
    if (overall === null) return { stage, share, secondsLeft: null, paused };
    const carried = Math.min(overall, MOST_CARRIED_PACE);
    // A stage's first moments show no progress, and would make it seem endless.
    const own = inStage - this.restored[stage] > 0.1 || seconds[stage] > 20 ? paceOver([stage]) : null;
    return { stage, share, secondsLeft: left * (own ?? carried) + later * carried, paused };
  }

  private tick(): void {
    const now = performance.now();
    if (!isPaused(this.signals)) this.spent[this.stage] += (now - this.lastTick) / 1000;
    this.lastTick = now;
  }
}
