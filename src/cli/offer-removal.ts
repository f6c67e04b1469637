import { createInterface } from 'node:readline';
import { messageOf } from '../contract/common/problem';
import { withLock } from '../services/run/lock';
import { findLeftBehind, type LeftBehind } from '../services/slurm/left-behind';
import { quoted } from '../services/slurm/scripts';
import { describeBytes, removeCopies } from '../services/working-copy/copy-files';

/** A command that was typed and left alone goes on after this long. */
const ANSWER_MS = 30_000;

/** Only where someone is there to answer. */
async function agrees(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY || !process.stdout.isTTY) return false;
  process.stderr.write(`${question} [y/N] `);
  const lines = createInterface({ input: process.stdin, signal: AbortSignal.timeout(ANSWER_MS) });
  const answer = await new Promise<string>((resolve) => lines.once('line', resolve).once('close', () => resolve('')));
  lines.close();
  return /^y(es)?$/i.test(answer.trim());
}

async function offer({ folder, files, bytes, jobsEnded }: LeftBehind): Promise<void> {
  const what = `a working copy of subjects' images (${describeBytes(bytes)})`;
  const opening = jobsEnded ? `Slurm jobs that were stopped have left ${what}` : `Slurm jobs have made ${what}`;
  console.error([`Warning: ${opening}:`, ...files].join('\n  '));
  if (!jobsEnded) console.error('  Slurm cannot be asked from here. If the jobs have ended, delete it.');
  else if (await agrees("  Remove it? The run's finished parts are kept.")) {
    await withLock(folder.path, () => removeCopies(folder.path));
    console.error('  Removed.');
  } else console.error(`  To remove it and keep the run's finished parts: tcgp submit ${quoted(folder.path)} --cancel`);
}

/** Tells of working copies that Slurm jobs have left. Nothing that goes wrong here holds up the command. */
export async function offerRemoval(paths: string[]): Promise<void> {
  for (const left of await findLeftBehind(paths).catch(() => []))
    await offer(left).catch((error: unknown) => console.error(`  It was not removed. ${messageOf(error)}`));
}
