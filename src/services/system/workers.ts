// Sets of worker threads. A new thread takes a second or two to load and compile its code, so a set that has done its
// work waits a few minutes for more.
import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { closeGate, createGate } from '../../contract/common/stop-gate';
import { SMALL_WORKER } from './address-space';

/** A thread that died inside the gate never comes out. */
const LONGEST_GATE_MS = 5000;
/** A thread's memory does not shrink, so it is given back after this long without work. */
export const LONGEST_WAIT_MS = 5 * 60_000;

interface Order {
  file: string;
  threads: number;
  /** Whether the process's address space is limited. */
  isTight: boolean;
}

/** At most one set of a single thread and one of several, by whether it has a single one. */
const waiting = new Map<boolean, Workers>();
let dismissals = 0;

export class Workers {
  /** Set as soon as the threads are told to stop. */
  stopping: Promise<void> | undefined;
  private readonly piscina: Piscina;
  private readonly gate = createGate();
  private readonly dismissalsAtStart = dismissals;
  private running = 0;
  private timer: NodeJS.Timeout | undefined;

  /** The waiting set if it fits the order, and else a new one in its place. */
  static async hire(order: Order): Promise<Workers> {
    const spare = waiting.get(order.threads === 1);
    waiting.delete(order.threads === 1);
    clearTimeout(spare?.timer);
    if (spare?.order.file === order.file && spare.order.threads === order.threads && !spare.stopping) return spare;
    await spare?.stop();
    return new Workers(order);
  }

  private constructor(private readonly order: Order) {
    const { file, threads, isTight } = order;
    this.piscina = new Piscina({
      filename: file,
      minThreads: threads,
      maxThreads: threads,
      ...(isTight && { resourceLimits: SMALL_WORKER }),
    });
    // A worker that dies between tasks is replaced; one that dies during a task fails that task.
    this.piscina.on('error', () => undefined);
  }

  async run(name: string, input: unknown): Promise<unknown> {
    this.running++;
    try {
      return await this.piscina.run({ name, input, gate: this.gate });
    } finally {
      this.running--;
      // A cancelled task is rejected before its thread has stopped, and until then it may still write.
      await this.stopping;
    }
  }

  stop(): Promise<void> {
    clearTimeout(this.timer);
    return (this.stopping ??= this.destroy());
  }

  /** After work in which nothing went wrong. Waiting threads do not keep the process alive. */
  async release(): Promise<void> {
    const { threads, isTight } = this.order;
    const mayWait = !isTight && !this.stopping && this.running === 0 && this.dismissalsAtStart === dismissals;
    if (!mayWait || waiting.has(threads === 1)) return this.stop();
    waiting.set(threads === 1, this);
    this.timer = setTimeout(() => {
      waiting.delete(threads === 1);
      void this.stop();
    }, LONGEST_WAIT_MS).unref();
  }

  private async destroy(): Promise<void> {
    for (let waited = 0; !closeGate(this.gate) && waited < LONGEST_GATE_MS; waited++) await sleep(1);
    await this.piscina.destroy();
  }
}

/** Ends the threads that wait, and those at work once they are done, since their memory may hold subjects' values. */
export async function dismissWorkers(): Promise<void> {
  const spares = [...waiting.values()];
  waiting.clear();
  dismissals++;
  await Promise.all(spares.map((spare) => spare.stop()));
}
