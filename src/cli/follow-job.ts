import type { JobControl } from '../contract/common/jobs';
import { onInterrupt, ProgressBar } from './terminal';

/** Shows long work's progress on standard error, and stops it on an interrupt. */
export async function followJob<Value>(
  status: string,
  work: (control: Required<JobControl>) => Promise<Value>,
): Promise<Value> {
  const abort = new AbortController();
  const bar = new ProgressBar();
  onInterrupt(() => abort.abort());
  try {
    return await work({ signal: abort.signal, onProgress: (share) => bar.update(share, status) });
  } finally {
    bar.hide();
  }
}
