import type { JobControl } from '../../contract/common/jobs';
import { createSignals, shareDone, type Signals } from '../../contract/common/signals';

const INTERVAL_MS = 200;

/** Reports, while the work goes on, the share that workers have pulsed into the signals. */
export async function followSignals<Value>(
  control: JobControl,
  work: (signals: Signals) => Promise<Value>,
): Promise<Value> {
  const signals = createSignals();
  const timer = setInterval(() => control.onProgress?.(shareDone(signals)), INTERVAL_MS);
  try {
    return await work(signals);
  } finally {
    clearInterval(timer);
  }
}
