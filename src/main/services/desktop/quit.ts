import { setTimeout as sleep } from 'node:timers/promises';
import { JOB_NAMES } from '../../../contract/jobs';
import type { Session } from './session';

const JOB_QUESTION = {
  message: 'A calculation is still running.',
  detail: 'If you stop it, it will have to start again.',
  action: 'Stop and quit',
};

/** Stops all work, if the user agrees. False if they want to keep something going, and then nothing is stopped. */
export async function prepareToQuit(session: Session): Promise<boolean> {
  const { jobs, host } = session;
  if (jobs.busy && !(await host.confirm(JOB_QUESTION))) return false;
  if (!(await session.close())) return false;
  // A cancelled job still has its unfinished files to remove.
  while (jobs.busy) {
    jobs.cancel(...JOB_NAMES);
    await sleep(20);
  }
  return true;
}
