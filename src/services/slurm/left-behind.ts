// Working copies that no job is left to remove, as after a plain "scancel". They hold subjects' data.
import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { sum } from '../../core/numeric/arrays';
import { RunFolder } from '../run/run-folder';
import { removeFile } from '../system/busy-files';
import { exists, saveFile } from '../system/files';
import { namedCopies } from '../working-copy/copy-files';
import { queuedJobs } from './slurm';

export interface LeftBehind {
  folder: RunFolder;
  files: string[];
  bytes: number;
  /** False where Slurm cannot be asked, so that jobs may still be using them. */
  jobsEnded: boolean;
}

/** It has a file for each unfinished run that this user has submitted, which holds the path of the run's folder. */
function notesFolder(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'tcgp/submitted');
}

/** A home that cannot be written is no reason to hold up a submission. */
export async function noteSubmitted({ path }: RunFolder): Promise<void> {
  const name = createHash('sha256').update(path).digest('hex').slice(0, 16);
  await saveFile(join(notesFolder(), name), path).catch(() => undefined);
}

/** Forgets those that can leave nothing behind any more. */
async function submittedFolders(): Promise<RunFolder[]> {
  const folders: RunFolder[] = [];
  for (const name of await readdir(notesFolder()).catch(() => [])) {
    const note = join(notesFolder(), name);
    const path = await readFile(note, 'utf8').catch(() => '');
    if (path === '') continue;
    const folder = new RunFolder(path);
    if ((await folder.state()) === 'unfinished' || (await namedCopies(path)).length > 0) folders.push(folder);
    else await removeFile(note).catch(() => undefined);
  }
  return folders;
}

async function leftIn(folder: RunFolder): Promise<LeftBehind | null> {
  if (!(await exists(folder.slurmFile)) || (await namedCopies(folder.path)).length === 0) return null;
  const queued = await queuedJobs(folder.path).catch(() => null);
  // Listed after the queue is asked, since the last job may have removed them and ended in the meantime.
  const files = await namedCopies(folder.path);
  if (queued?.length || files.length === 0) return null;
  const sizes = await Promise.all(files.map(async (file) => (await stat(file).catch(() => null))?.size ?? 0));
  return { folder, files, bytes: sum(sizes), jobsEnded: queued !== null };
}

/** Looks in the runs that this user has submitted, and in those of `paths` that are runs. */
export async function findLeftBehind(paths: string[]): Promise<LeftBehind[]> {
  const all = [...(await submittedFolders()), ...paths.map((path) => new RunFolder(path))];
  const found: LeftBehind[] = [];
  for (const folder of new Map(all.map((each) => [each.path, each])).values()) {
    const left = await leftIn(folder);
    if (left) found.push(left);
  }
  return found;
}
