import type { JobControl, JobName } from '../../contract/common/jobs';
import type { AppEvent } from '../../contract/window/views';

/** The window's long work besides runs. */
export class Jobs {
  private readonly going = new Map<JobName, AbortController>();

  constructor(private readonly emit: (event: AppEvent) => void) {}

  get busy(): boolean {
    return this.going.size > 0;
  }

  anyGoing(names: readonly JobName[]): boolean {
    return names.some((name) => this.going.has(name));
  }

  /** Null if it was cancelled, or if another job of its name took its place. */
  async run<Value>(name: JobName, work: (control: Required<JobControl>) => Promise<Value>): Promise<Value | null> {
    this.cancel(name);
    const abort = new AbortController();
    this.going.set(name, abort);
    try {
      return await work({ signal: abort.signal, onProgress: (share) => this.emit({ type: 'job', name, share }) });
    } catch (error) {
      if (abort.signal.aborted) return null;
      throw error;
    } finally {
      if (this.going.get(name) === abort) this.going.delete(name);
    }
  }

  cancel(...names: JobName[]): void {
    for (const name of names) this.going.get(name)?.abort();
  }
}
