// Slurm's own commands. None goes through a shell.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import { errorCode } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { JOB_KINDS, logPattern, scriptPath, type JobKind } from './scripts';

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

/**
 * A user's standing filters would hide jobs from us. The rest would make every job an array, wait for each to end or take
 * the errors out of the logs, and sbatch has no flag that takes them back.
 */
const UNWANTED = /^(SQUEUE_|SCANCEL_|SBATCH_(ARRAY_INX|WAIT|ERROR)$)/;

function slurm(program: string, words: string[], folder?: string): Promise<string> {
  // Slurm refuses a job that asks for memory twice.
  const asksMemory = words.some((word) => word.startsWith('--mem='));
  const isWanted = (name: string): boolean =>
    !UNWANTED.test(name) && !(asksMemory && name.startsWith('SBATCH_MEM_PER_'));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => isWanted(name)));
  // The queue to look at is the one that the jobs go to.
  if (env.SBATCH_CLUSTERS) env.SLURM_CLUSTERS = env.SBATCH_CLUSTERS;
  return new Promise((resolve, reject) => {
    execFile(program, words, { cwd: folder, env }, (error, output, complaint) => {
      if (!error) {
        resolve(output);
        return;
      }
      const absent = {
        cause: `Slurm's ${program} command is not on this computer.`,
        remedy: "Submit from Slurm's login node. To only plan the run here, add --plan-only.",
      };
      const refused = {
        cause: `Slurm refused: ${complaint.trim() || error.message}`,
        remedy:
          'Check the partition, account, time, memory and threads. Some centres need --memory none or --no-arrays.',
      };
      reject(new InputError(errorCode(error) === 'ENOENT' ? absent : refused));
    });
  });
}

/** A run's jobs are known by names made from its folder, so the queue itself is the record of what was submitted. */
async function jobName(folder: string, kind: JobKind): Promise<string> {
  const digest = createHash('sha256').update(await realpath(folder).catch(() => folder));
  return `tcgp-${kind}-${digest.digest('hex').slice(0, 12)}`;
}

/** The numbers of the run's jobs that are waiting or running. */
export async function queuedJobs(folder: string): Promise<string[]> {
  const names = await Promise.all(JOB_KINDS.map((kind) => jobName(folder, kind)));
  const listing = await slurm('squeue', [
    '--noheader',
    '--all',
    '--states=all',
    `--name=${names.join()}`,
    '--format=%F %T',
  ]);
  const jobs = [...listing.matchAll(/^\s*(\d+) (\w+)/gm)].filter(([, , state]) => !ENDED.test(state));
  return [...new Set(jobs.map(([, number]) => number))].sort((one, other) => Number(one) - Number(other));
}

/** Gives the job's number. `words` are for sbatch, and `given` for the script. */
export async function submitJob(folder: string, kind: JobKind, words: string[], given: string[] = []): Promise<string> {
  const name = await jobName(folder, kind);
  // Slurm reads the whole of a log's path as a pattern, the folder that a job starts in included.
  if (folder.includes('\\')) {
    const cause = 'Slurm cannot write logs to a path with a backslash in it.';
    throw new InputError({ file: folder, cause, remedy: 'Rename the folder.' });
  }
  const inArray = words.some((word) => word.startsWith('--array='));
  const log = `--output=${folder.replaceAll('%', '%%')}/${logPattern(kind, inArray)}`;
  const answer = await slurm(
    'sbatch',
    ['--parsable', `--job-name=${name}`, log, ...words, scriptPath(kind), ...given],
    folder,
  );
  // Some sites print a notice first.
  const number = /^(\d+)(;\S+)?$/m.exec(answer)?.[1];
  if (number !== undefined) return number;
  throw new InputError({
    cause: `Slurm gave no job number: ${answer.trim()}`,
    remedy: 'Look at the queue with squeue.',
  });
}

export async function cancelJobs(numbers: string[]): Promise<void> {
  // The last first, or it would start as soon as those before it had gone.
  for (const number of [...numbers].reverse()) await slurm('scancel', ['--quiet', number]);
}
