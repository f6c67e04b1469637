// Planning a run, and handing it to Slurm. Of the images, only the headers and the first are read.
import { resolve } from 'node:path';
import { InputError } from '../../contract/common/problem';
import type { InputFile } from '../../contract/run/run';
import type { SlurmOptions } from '../../contract/run/slurm';
import { designPaths, withDesignPaths } from '../inputs/relocate';
import { findMoved, subjectsByFile, type Found } from '../project/find-moved';
import { claimRun, planOf, type Claim, type RunOrder } from '../run/claim';
import { withLock } from '../run/lock';
import { RunFolder } from '../run/run-folder';
import { missingAmong } from '../system/files';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';
import { removeCopies } from '../working-copy/copy-files';
import { PATIENCE_MS } from './jobs';
import { noteSubmitted } from './left-behind';
import { readSlurmOptions, resourceFlags, saveScripts, type JobKind } from './scripts';
import { describeShards, missingShards, readLayout } from './shards';
import { cancelJobs, queuedJobs, submitJob } from './slurm';

export interface SlurmOrder {
  order: RunOrder;
  /** They are laid over those that the run has already. */
  changes: Partial<SlurmOptions>;
  /** The words that start tcgp on Slurm's nodes. */
  command: string[];
  /** The images' checksums, if they have been read here. The first job then verifies their copies. */
  inputs?: InputFile[];
}

/** Their numbers. The shards have one array, or a job each. */
interface SubmittedJobs {
  prepare: string;
  shard: string[];
  gather: string;
}

export type Submission = { queued: string[] } | { jobs: SubmittedJobs; shards: number[] };

/** The order with its missing images found below a folder, by the ends of their paths. One not found is refused. */
export async function locateImages(order: RunOrder, dataFolder?: string): Promise<RunOrder> {
  const paths = designPaths(order.design);
  const missing = await missingAmong(paths);
  if (missing.length === 0) return order;
  // The first job verifies the checksums.
  const search = {
    known: paths,
    missing,
    ids: subjectsByFile(order.design),
    checksums: new Map<string, Set<string>>(),
  };
  const moves = dataFolder === undefined ? new Map<string, Found>() : await findMoved(search, resolve(dataFolder));
  const lost = missing.filter((path) => !moves.has(path));
  if (lost.length === 0)
    return { ...order, design: withDesignPaths(order.design, (path) => moves.get(path)?.path ?? path) };
  const others = lost.length > 1 ? ` The same holds for ${lost.length - 1} more.` : '';
  throw new InputError({
    file: lost[0],
    cause:
      (dataFolder === undefined ? 'The file does not exist.' : `No single file in ${dataFolder} matches this.`) +
      others,
    remedy: 'Copy the images with the folders that they are in, and name the copy with --data.',
  });
}

async function savePlan(
  installation: Installation,
  { order, changes, command, inputs }: SlurmOrder,
  { folder, plan }: Claim,
): Promise<SlurmOptions> {
  const options = { ...(await readSlurmOptions(folder)), ...changes };
  // A fault in the headers or the covariates is better found now than after a wait in the queue.
  if (!inputs) await withPool(installation, { threads: 1 }, (pool) => pool.run('surveyStudy', order.design));
  await folder.begin({ ...plan, inputs: inputs ?? plan.inputs }, order.overwrite);
  await saveScripts(folder, options, command);
  return options;
}

/** Writes the plan and the scripts, and needs no Slurm. */
export function planForSlurm(installation: Installation, request: SlurmOrder): Promise<SlurmOptions> {
  return claimRun(installation, request.order, (claim) => savePlan(installation, request, claim));
}

/** All or none. The gathering job follows however the others end, since it is what removes the working copy. */
async function submitJobs(folder: string, options: SlurmOptions, shards: number[]): Promise<SubmittedJobs> {
  const numbers: string[] = [];
  // The scripts say the same, but SBATCH_ variables in the user's environment count for more than a script does.
  const submit = async (kind: JobKind, words: string[], given?: string[]): Promise<string> => {
    numbers.push(await submitJob(folder, kind, [...resourceFlags(options), ...words], given));
    return numbers[numbers.length - 1];
  };
  try {
    const prepare = await submit('prepare', []);
    const after = [`--dependency=afterok:${prepare}`, '--kill-on-invalid-dep=yes'];
    if (!options.arrays) for (const shard of shards) await submit('shard', after, [String(shard)]);
    else if (shards.length > 0) await submit('shard', [`--array=${describeShards(shards)}`, ...after]);
    const gather = await submit('gather', [`--dependency=afterany:${numbers.join(':')}`]);
    return { prepare, shard: numbers.slice(1, -1), gather };
  } catch (error) {
    await cancelJobs(numbers).catch(() => undefined);
    throw error;
  }
}

/** Submits whatever is still to do, unless earlier jobs of this run are still in the queue. */
export async function submitRun(installation: Installation, request: SlurmOrder): Promise<Submission> {
  const { order } = request;
  const folder = new RunFolder(order.folder);
  // Asked before the lock is taken, since running jobs hold that, and again under it, against a second submitter.
  const queued = await queuedJobs(folder.path);
  if (queued.length > 0) {
    if (order.overwrite) {
      const remedy = 'Stop them first, with "tcgp submit --cancel".';
      throw new InputError({
        file: folder.path,
        cause: 'Jobs of the run that is here are still in the queue.',
        remedy,
      });
    }
    await folder.earlierPlan(planOf(order), false);
    return { queued };
  }
  return claimRun(installation, order, async (claim) => {
    const since = await queuedJobs(folder.path);
    if (since.length > 0) return { queued: since };
    const options = await savePlan(installation, request, claim);
    const shards = await missingShards(folder, await readLayout(folder), options.shards);
    await noteSubmitted(folder);
    return { jobs: await submitJobs(folder.path, options, shards), shards };
  });
}

/** Stops the run's jobs and removes its working copy. Finished parts stay. Gives the jobs' numbers. */
export async function cancelRun(folder: RunFolder): Promise<string[]> {
  const queued = await queuedJobs(folder.path);
  await cancelJobs(queued);
  await withLock(folder.path, () => removeCopies(folder.path), { patienceMs: queued.length > 0 ? PATIENCE_MS : 0 });
  return queued;
}
