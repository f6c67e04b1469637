// The file that holds a loaded study's images. They are subject data, so it is private and short-lived.
import { randomUUID } from 'node:crypto';
import { close, fsync, open } from 'node:fs';
import { readdir, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import type { CopyFile } from '../../core/study/working-copy/layout';
import { removeFile } from '../system/busy-files';

const PREFIX = '.tcgp-images-';
export const COPY_NAME = /^\.tcgp-images-[\da-f-]{36}$/;
const OWNER_ONLY = 0o600;
/** Left free for a run's parts and results. */
const SPARE_BYTES = 10e6;
/** Linux's code for a file system that lives in memory. */
const TMPFS = 0x01021994;

/**
 * The names of this process's open copies that it has removed already. Windows may list such a file until it is closed,
 * and refuses to remove it a second time.
 */
const removedWhileOpen = new Set<string>();
/** What is left to do for a working copy once it is closed, by its descriptor. */
const afterClosing = new Map<number, () => unknown>();

export function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export async function requireSpace(folder: string, bytes: number): Promise<void> {
  // Some network drives do not say. There a full disk is met while writing.
  const disk = await statfs(folder).catch(() => null);
  if (!disk || disk.blocks === 0 || disk.bavail * disk.bsize >= bytes + SPARE_BYTES) return;
  const elsewhere =
    folder === (await scratchFolder())
      ? `set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to a folder`
      : 'move the run to a folder';
  throw new InputError({
    file: folder,
    cause: `The disk is too full. A working copy of the images needs ${describeBytes(bytes + SPARE_BYTES)}, and ${describeBytes(disk.bavail * disk.bsize)} is free.`,
    remedy: `Free some space, or ${elsewhere} on another disk. Finished parts of a run are kept.`,
  });
}

/** For work that has no run folder: the temporary folder, unless that is by default in memory. */
export async function scratchFolder(): Promise<string> {
  const usual = tmpdir();
  if (process.platform !== 'linux' || process.env.TMPDIR) return usual;
  const [here, onDisk] = await Promise.all([usual, '/var/tmp'].map((folder) => statfs(folder).catch(() => null)));
  return here?.type === TMPFS && onDisk ? '/var/tmp' : usual;
}

async function openFile(folder: string, name: string, flags: string): Promise<CopyFile> {
  const descriptor = await withFile(folder, () => promisify(open)(join(folder, name), flags, OWNER_ONLY));
  return { descriptor, folder, closed: new Int32Array(new SharedArrayBuffer(4)) };
}

/** A working copy that keeps a name, so that other processes can open it. `removeCopies` must follow. */
export async function createNamedCopy(folder: string): Promise<{ file: CopyFile; name: string }> {
  const name = PREFIX + randomUUID();
  return { file: await openFile(folder, name, 'wx+'), name };
}

export function openNamedCopy(folder: string, name: string): Promise<CopyFile> {
  return openFile(folder, name, 'r');
}

/** A working copy whose name is removed while it is still empty, so the system frees it however this process ends. */
export async function createCopy(folder: string): Promise<CopyFile> {
  const { file, name } = await createNamedCopy(folder);
  const remove = (): Promise<boolean> =>
    removeFile(join(folder, name)).then(
      () => true,
      () => false,
    );
  removedWhileOpen.add(name);
  const removed = await remove();
  afterClosing.set(file.descriptor, async () => {
    // Some network drives remove no file while it is open.
    if (!removed) await remove();
    removedWhileOpen.delete(name);
  });
  return file;
}

/** Makes what has been written visible to other hosts. A network drive may report a full disk only now. */
export function flushCopy({ descriptor, folder }: CopyFile): Promise<void> {
  return withFile(folder, () => promisify(fsync)(descriptor));
}

export async function closeCopy({ descriptor, closed }: CopyFile): Promise<void> {
  if (Atomics.exchange(closed, 0, 1) !== 0) return;
  const finish = afterClosing.get(descriptor);
  afterClosing.delete(descriptor);
  await promisify(close)(descriptor).catch(() => undefined);
  await finish?.();
}

export async function withCopy<Value>(folder: string, work: (file: CopyFile) => Promise<Value>): Promise<Value> {
  const file = await createCopy(folder);
  try {
    return await work(file);
  } finally {
    await closeCopy(file);
  }
}

/** The paths of the copies in a folder that have kept their names. */
export async function namedCopies(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => COPY_NAME.test(name) && !removedWhileOpen.has(name)).map((name) => join(folder, name));
}

/** Removes the named copies in a folder that no other process is using. */
export async function removeCopies(folder: string): Promise<void> {
  for (const file of await namedCopies(folder)) await withFile(folder, () => removeFile(file));
}
