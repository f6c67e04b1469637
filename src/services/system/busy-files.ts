// Every rename and delete goes through here. On Windows and its network drives, both fail for as long as a virus
// scanner, an indexer or a syncing program has the file open, which is usually for a moment.
import { rename, rm, rmdir } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../contract/common/file-error';

/** Before each further try: about four seconds in all. */
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 500, 500, 500, 1000, 1000];
/** Windows gives these both for a file that is in use and for one that is forbidden. */
const BUSY = ['EBUSY', 'EPERM', ...(process.platform === 'win32' ? ['EACCES'] : [])];

export function isBusy(error: unknown): boolean {
  return BUSY.includes(errorCode(error) ?? '');
}

/** Not graceful-fs, which repeats only renames, and only those onto a name that is free. */
export async function whenFree<Value>(work: () => Promise<Value>): Promise<Value> {
  for (const pause of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
    await sleep(pause);
  }
  return work();
}

export function renamePath(from: string, to: string): Promise<void> {
  return whenFree(() => rename(from, to));
}

/** One that is not there is no fault. */
export function removeFile(file: string): Promise<void> {
  return whenFree(() => rm(file, { force: true }));
}

/** With all that it holds. */
export function removeFolder(folder: string): Promise<void> {
  return whenFree(() => rm(folder, { recursive: true, force: true }));
}

/** Fails if it holds anything. */
export function removeEmptyFolder(folder: string): Promise<void> {
  return whenFree(() => rmdir(folder));
}
