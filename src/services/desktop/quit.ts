import { setTimeout as sleep } from 'node:timers/promises';
import { JOB_NAMES } from '../../contract/common/jobs';
import { JOB_QUESTION, type Session } from './session';

/** Stops all work, if the user agrees. False if they want to keep something going, and then nothing is stopped. */
export async function prepareToQuit(session: Session): Promise<boolean> {
  const { jobs, host } = session;
  if (jobs.busy && !(await host.confirm({ ...JOB_QUESTION, action: 'Stop and quit' }))) return false;
  if (!(await session.close({ jobsMayStop: true }))) return false;
  await stopWork(session);
  return true;
}

/** Stops all work without asking. Finished parts are kept. */
export async function stopWork(session: Session): Promise<void> {
  const { jobs } = session;
  await session.close({ jobsMayStop: true, runMayStop: true });
  // A cancelled job still has its unfinished files to remove.
  while (jobs.busy) {
    jobs.cancel(...JOB_NAMES);
    await sleep(20);
  }
}
