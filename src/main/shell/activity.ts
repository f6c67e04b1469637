import { powerSaveBlocker, type BrowserWindow } from 'electron';
import type { AppEvent } from '../../contract/views';

/** Shows progress on the taskbar, and keeps the computer awake while a run is going. */
export function activityReporter(window: BrowserWindow): (event: AppEvent) => void {
  let blocker: number | null = null;
  return (event) => {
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
