import { powerSaveBlocker, type BrowserWindow } from 'electron';
import type { AppEvent } from '../contract/window/views';

/** A job that has reported nothing for this long has ended. */
const JOB_SILENCE_MS = 60_000;

/** Shows a run's progress on the taskbar, and keeps the computer awake while a run or a job is going. */
export function activityReporter(window: BrowserWindow): (event: AppEvent) => void {
  let blocker: number | null = null;
  let jobTimer: NodeJS.Timeout | null = null;
  const followJob = (): void => {
    if (jobTimer) return void jobTimer.refresh();
    const jobBlocker = powerSaveBlocker.start('prevent-app-suspension');
    jobTimer = setTimeout(() => {
      powerSaveBlocker.stop(jobBlocker);
      jobTimer = null;
    }, JOB_SILENCE_MS).unref();
  };
  return (event) => {
    if (event.type === 'job') followJob();
    if (event.type === 'progress')
      window.setProgressBar(event.progress.share, { mode: event.progress.paused ? 'paused' : 'normal' });
    if (event.type !== 'runs') return;
    const states = event.runs.map(({ state }) => state);
    if (states.includes('running')) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
      return;
    }
    if (blocker !== null) powerSaveBlocker.stop(blocker);
    blocker = null;
    if (!states.includes('paused')) window.setProgressBar(-1);
  };
}
