import { fromOutcome, type Outcome } from '../../contract/common/problem';
import type { TaskInput, TaskName, TaskOutput } from '../../worker/tasks';
import { addressLimit, LimitTooLow, threadsThatFit } from './address-space';
import type { Installation } from './installation';
import { withThreads } from './threads';
import { Workers } from './workers';

export { defaultThreads } from './threads';

export class Cancelled extends Error {
  constructor() {
    super('The work was cancelled.');
  }
}

export interface Pool {
  readonly threads: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
}

/** Worker threads for one piece of work. They end at once if it is cancelled or fails, and may otherwise serve the next. */
export async function withPool<Value>(
  installation: Installation,
  options: { threads: number; signal?: AbortSignal },
  work: (pool: Pool) => Promise<Value>,
): Promise<Value> {
  const limit = addressLimit();
  const wanted = limit === null ? options.threads : Math.min(options.threads, threadsThatFit(limit));
  if (limit !== null && wanted === 0) throw new LimitTooLow(limit);
  return withThreads(wanted, async (threads) => {
    const workers = await Workers.hire({ file: installation.workerFile, threads, isTight: limit !== null });
    return withWorkers(workers, { ...options, threads }, work);
  });
}

async function withWorkers<Value>(
  workers: Workers,
  { threads, signal }: { threads: number; signal?: AbortSignal },
  work: (pool: Pool) => Promise<Value>,
): Promise<Value> {
  const stop = (): void => void workers.stop();
  // A fault may leave a thread's libraries in any state.
  const seen = { fault: false, end: false };
  const run = async <Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> => {
    if (seen.end || (workers.stopping ?? signal?.aborted)) throw new Cancelled();
    try {
      return fromOutcome((await workers.run(name, input)) as Outcome<TaskOutput<Name>>);
    } catch (error) {
      seen.fault = true;
      throw error;
    }
  };
  signal?.addEventListener('abort', stop);
  try {
    return await work({ threads, run });
  } catch (error) {
    seen.fault = true;
    throw signal?.aborted ? new Cancelled() : error;
  } finally {
    signal?.removeEventListener('abort', stop);
    seen.end = true;
    await (seen.fault ? workers.stop() : workers.release());
  }
}
