import type { JobName } from '../contract/common/jobs';
import type { AppEvent } from '../contract/window/views';

/** The events that a page which was away needs, to show the run and the jobs as they stand. */
export class Recap {
  private progress: Extract<AppEvent, { type: 'progress' }> | null = null;
  private map: Extract<AppEvent, { type: 'fitting' | 'block' }>[] = [];
  private readonly jobs = new Map<JobName, AppEvent>();

  get events(): AppEvent[] {
    return [...this.map, ...(this.progress ? [this.progress] : []), ...this.jobs.values()];
  }

  note(event: AppEvent): void {
    if (event.type === 'job') this.jobs.set(event.name, event);
    else if (event.type === 'progress') this.progress = event;
    else if (event.type === 'fitting') this.map = [event];
    else if (event.type === 'block') this.map.push(event);
    else if (event.type === 'runs') {
      const active = event.runs.find(({ state }) => state === 'running' || state === 'paused')?.number;
      if (this.progress?.run !== active) this.progress = null;
      if (this.map.at(0)?.run !== active) this.map = [];
    }
  }
}
