import { readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode, withFile } from '../../../contract/file-error';
import { InputError } from '../../../contract/problem';

/** A process on another machine cannot be asked, so it counts as alive. */
function holderIsAlive(holder: string): boolean {
  const [pid, host] = holder.split('@');
  if (!/^[1-9]\d*$/.test(pid)) return false;
  if (host !== hostname()) return true;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Keeps other processes out of a folder while `work` runs. A lock left by a dead process is taken over at once. */
export async function withLock<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  const file = join(folder, '.lock');
  const take = async (): Promise<boolean> => {
    try {
      await writeFile(file, `${process.pid}@${hostname()}`, { flag: 'wx' });
      return true;
    } catch (error) {
      if (errorCode(error) === 'EEXIST') return false;
      throw error;
    }
  };
  await withFile(folder, async () => {
    if (await take()) return;
    // The holder may have made the file and not yet written its name.
    await new Promise((wake) => setTimeout(wake, 100));
    if (!holderIsAlive(await readFile(file, 'utf8').catch(() => ''))) await rm(file, { force: true });
    if (await take()) return;
    throw new InputError({
      file: folder,
      cause: 'Another process is writing this run.',
      remedy: `Wait for it to end. If none is running, delete ${file}.`,
    });
  });
  try {
    return await work();
  } finally {
    await rm(file, { force: true });
  }
}
