import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { fromOutcome, type Outcome } from '../../contract/common/problem';
import { closeGate, createGate } from '../../contract/common/stop-gate';
import type { TaskInput, TaskName, TaskOutput } from '../../worker/tasks';
import { addressLimit, LimitTooLow, SMALL_WORKER, threadsThatFit } from './address-space';
import type { Installation } from './installation';
import { withThreads } from './threads';

export { defaultThreads } from './threads';

/** A thread that died inside the gate never comes out. */
const LONGEST_GATE_MS = 5000;

export class Cancelled extends Error {
  constructor() {
    super('The work was cancelled.');
  }
}

export interface Pool {
  readonly threads: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
}

/** Worker threads for one piece of work. They end with it, or at once if it is cancelled, and free their memory. */
export async function withPool<Value>(
  installation: Installation,
  options: { threads: number; signal?: AbortSignal },
  work: (pool: Pool) => Promise<Value>,
): Promise<Value> {
  const limit = addressLimit();
  const wanted = limit === null ? options.threads : Math.min(options.threads, threadsThatFit(limit));
  if (limit !== null && wanted === 0) throw new LimitTooLow(limit);
  return withThreads(wanted, (threads) => withWorkers(installation, { ...options, threads, limit }, work));
}

async function withWorkers<Value>(
  installation: Installation,
  { threads, signal, limit }: { threads: number; signal?: AbortSignal; limit: number | null },
  work: (pool: Pool) => Promise<Value>,
): Promise<Value> {
  const piscina = new Piscina({
    filename: installation.workerFile,
    minThreads: threads,
    maxThreads: threads,
    ...(limit !== null && { resourceLimits: SMALL_WORKER }),
  });
  let stopping: Promise<void> | undefined;
  const gate = createGate();
  const destroy = async (): Promise<void> => {
    for (let waited = 0; !closeGate(gate) && waited < LONGEST_GATE_MS; waited++) await sleep(1);
    await piscina.destroy();
  };
  const stop = (): void => void (stopping ??= destroy());
  // A worker that dies between tasks is replaced; one that dies during a task fails that task.
  piscina.on('error', () => undefined);
  signal?.addEventListener('abort', stop);
  try {
    return await work({
      threads,
      run: async <Name extends TaskName>(name: Name, input: TaskInput<Name>) => {
        if (stopping ?? signal?.aborted) throw new Cancelled();
        // A cancelled task is rejected before its thread has stopped, and until then it may still write.
        const outcome: unknown = await piscina.run({ name, input, gate }).finally(() => stopping);
        return fromOutcome(outcome as Outcome<TaskOutput<Name>>);
      },
    });
  } catch (error) {
    throw signal?.aborted ? new Cancelled() : error;
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await stopping;
  }
}
