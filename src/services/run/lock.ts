// Locks that hold between hosts on a shared file system. A lock is a file that reads pid@host@machine@token, which
// its holder writes again every few seconds. One that falls silent is taken over, and its holder then writes no more.
// Not proper-lockfile: it judges silence by each host's own clock, does not say who holds a lock, so that a killed
// run could not be resumed at once, and has no parts that can be held together.
import { randomUUID } from 'node:crypto';
import { open, readdir, readFile, readlink, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { removeFile, whenFree } from '../system/busy-files';

const LOCK = '.lock';
const HEARTBEAT_MS = 10_000;
export const SILENCE_MS = 120_000;
/** How long a holder may take between making the file and writing its name. */
const NAMELESS_MS = 3000;
const POLL_MS = 250;

/** The texts of the locks that this process holds or is taking. */
const ownLocks = new Set<string>();

export interface Lock {
  /** Fails if the lock has been taken over, as it may be while a laptop sleeps. Call it before each write. */
  require(): Promise<void>;
}

export interface LockOptions {
  /** Locks only this part of the work. Different parts can be held together, but none beside the whole. */
  part?: string;
  /** How long to wait for other holders. */
  patienceMs?: number;
}

/** Process numbers mean the same only within one boot of one host, and on Linux within one container. */
async function machineId(): Promise<string> {
  const parts = [readFile('/proc/sys/kernel/random/boot_id', 'utf8'), readlink('/proc/self/ns/pid')];
  return (await Promise.all(parts.map((part) => part.catch(() => '')))).join('').replace(/\W/g, '');
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

async function withHandle<Value>(
  file: string,
  flags: string,
  work: (handle: FileHandle) => Promise<Value>,
): Promise<Value> {
  // Windows refuses to open or make a file that is still being removed.
  const handle = await whenFree(() => open(file, flags));
  try {
    return await work(handle);
  } finally {
    await handle.close();
  }
}

/** Null if there is no lock. It is opened afresh, which makes a network drive check what it has cached. */
async function readLock(file: string): Promise<{ text: string; written: number } | null> {
  try {
    return await withHandle(file, 'r', async (handle) => ({
      text: await handle.readFile('utf8'),
      written: (await handle.stat()).mtimeMs,
    }));
  } catch (error) {
    if (['ENOENT', 'ESTALE'].includes(errorCode(error) ?? '')) return null;
    throw error;
  }
}

/** The time by the clock that stamps the folder's files, which need not agree with this host's. */
async function folderTime(folder: string): Promise<number> {
  const probe = join(folder, `.clock-${randomUUID()}`);
  try {
    return await withHandle(probe, 'wx', async (handle) => (await handle.stat()).mtimeMs);
  } finally {
    await removeFile(probe);
  }
}

/** The host of a live holder, 'dead' for a lock that may be taken over, or 'free'. */
async function holderOf(file: string): Promise<{ host: string } | 'dead' | 'free'> {
  for (let waited = 0; ; waited += POLL_MS) {
    const lock = await readLock(file);
    if (!lock) return 'free';
    const [pid, host = '', machine, token] = lock.text.split('@') as [string, string?, string?, string?];
    const named = /^[1-9]\d*$/.test(pid);
    const isHere = named && host === hostname() && (token === undefined || machine === (await machineId()));
    // Windows soon gives a dead process's number to another, which may be this one.
    const isAlive = (): boolean => (Number(pid) === process.pid ? ownLocks.has(lock.text) : isRunning(Number(pid)));
    if (isHere && !isAlive()) return 'dead';
    // Without a token it is the lock of a release that has no heartbeat.
    if (named && token === undefined) return { host };
    const silence = (await folderTime(dirname(file))) - lock.written;
    if (named) return silence > SILENCE_MS ? 'dead' : { host };
    if (Math.max(silence, waited) > NAMELESS_MS) return 'dead';
    await sleep(POLL_MS);
  }
}

async function create(file: string, text: string): Promise<boolean> {
  try {
    await withHandle(file, 'wx', (handle) => handle.writeFile(text));
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Clears a dead lock under a lock of its own, or two who found it dead could remove each other's new one. */
async function liveHolder(file: string, text: string): Promise<{ host: string } | null> {
  const holder = await holderOf(file);
  if (holder !== 'dead') return holder === 'free' ? null : holder;
  const guard = `${file}.takeover`;
  const rival = await take(guard, text);
  if (rival) return rival;
  try {
    const latest = await holderOf(file);
    if (latest === 'dead') await removeFile(file);
    return typeof latest === 'string' ? null : latest;
  } finally {
    await removeFile(guard);
  }
}

/** Null once the lock is ours, and otherwise its holder. */
async function take(file: string, text: string): Promise<{ host: string } | null> {
  while (!(await create(file, text))) {
    const holder = await liveHolder(file, text);
    if (holder) return holder;
  }
  return null;
}

/** Each side takes its own lock and then looks for the other's, so the whole and a part cannot both get through. */
async function takeAlone(folder: string, name: string, text: string): Promise<{ host: string; file: string } | null> {
  const file = join(folder, name);
  const holder = await take(file, text);
  if (holder) return { ...holder, file };
  const rivals = name === LOCK ? (await readdir(folder)).filter((other) => /^\.lock-[\w-]+$/.test(other)) : [LOCK];
  for (const rival of rivals.map((other) => join(folder, other))) {
    const live = await liveHolder(rival, text);
    if (!live) continue;
    await removeFile(file);
    return { ...live, file: rival };
  }
  return null;
}

async function holding<Value>(
  folder: string,
  text: string,
  work: (lock: Lock) => Promise<Value>,
  { part, patienceMs = 0 }: LockOptions,
): Promise<Value> {
  const name = part === undefined ? LOCK : `${LOCK}-${part}`;
  const file = join(folder, name);
  for (const end = Date.now() + patienceMs; ;) {
    const rival = await withFile(folder, () => takeAlone(folder, name, text));
    if (!rival) break;
    if (Date.now() < end) {
      // For a random time, so that two who keep each other out do not stay in step.
      await sleep(POLL_MS * (1 + 4 * Math.random()));
      continue;
    }
    throw new InputError({
      file: folder,
      cause: `Another process is writing this run${rival.host === hostname() ? '' : `, on ${rival.host}`}.`,
      remedy: `Wait for it to end. If none is running, try again in two minutes, or delete ${rival.file}.`,
    });
  }

  const isOurs = async (): Promise<boolean> => (await readLock(file))?.text === text;
  // Written and not touched, so that the file system's own clock stamps it.
  const beat = (): Promise<unknown> =>
    withHandle(file, 'r+', async (handle) => (await handle.readFile('utf8')) === text && handle.write(text, 0));
  const heart = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS).unref();
  try {
    return await work({
      async require() {
        if (await withFile(folder, isOurs)) return;
        const cause = 'Another process has taken over this run, or its folder was moved.';
        throw new InputError({ file: folder, cause, remedy: 'Resume the run once no other process is writing it.' });
      },
    });
  } finally {
    clearInterval(heart);
    // A lock that cannot be removed falls silent, and is no reason to fail work that is done.
    if (await isOurs().catch(() => false)) await removeFile(file).catch(() => undefined);
  }
}

/** Keeps other processes out of a folder while `work` runs. A lock left by a dead process here is taken over at once. */
export async function withLock<Value>(
  folder: string,
  work: (lock: Lock) => Promise<Value>,
  options: LockOptions = {},
): Promise<Value> {
  const text = [process.pid, hostname(), await machineId(), randomUUID()].join('@');
  ownLocks.add(text);
  return holding(folder, text, work, options).finally(() => ownLocks.delete(text));
}
