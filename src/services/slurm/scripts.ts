// What a run keeps for Slurm, in `cluster/`: its options and its three job scripts.
import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import {
  SLURM_FORMAT_VERSION,
  DEFAULT_SLURM_OPTIONS,
  storedSlurmOptionsSchema,
  type SlurmOptions,
} from '../../contract/run/slurm';
import type { RunFolder } from '../run/run-folder';
import { exists, makeFolder, readStored, saveFile, saveJson } from '../system/files';

export const JOB_KINDS = ['prepare', 'shard', 'gather'] as const;
export type JobKind = (typeof JOB_KINDS)[number];

export const LOG_FOLDER = 'cluster/logs';

/** Relative to the run's folder, in which every job starts. So no script names it, and it can be moved. */
export function scriptPath(kind: JobKind): string {
  return `cluster/${kind}.sh`;
}

export function logPattern(kind: JobKind, inArray: boolean): string {
  return `${LOG_FOLDER}/${kind}-${inArray ? '%A-%a' : '%j'}.log`;
}

export function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** What each job asks of Slurm, as flags of sbatch. */
export function resourceFlags({ partition, account, time, memory, threads }: SlurmOptions): string[] {
  const mem = memory.toLowerCase() === 'none' ? '' : memory;
  const asked = { partition, account, time, mem, nodes: 1, ntasks: 1, 'cpus-per-task': threads };
  return Object.entries(asked).flatMap(([name, value]) => (value === '' ? [] : `--${name}=${value}`));
}

/** `command` is the words that start tcgp on Slurm's nodes. */
export function jobScript(kind: JobKind, options: SlurmOptions, command: string[]): string {
  const { threads, shards } = options;
  const inArray = kind === 'shard' && options.arrays;
  const shard = kind === 'shard' ? ` --shard "${inArray ? '$SLURM_ARRAY_TASK_ID' : '$1'}"` : '';
  return [
    '#!/bin/sh',
    ...[...resourceFlags(options), `--output=${logPattern(kind, inArray)}`].map((flag) => `#SBATCH ${flag}`),
    '# Written by "tcgp submit", which writes it again each time. It starts in the folder of the run.',
    `exec ${command.map(quoted).join(' ')} submit . --job ${kind}${shard} --shards ${shards} --threads ${threads}`,
    '',
  ].join('\n');
}

/** Those that the run was last prepared with, or else the defaults. */
export async function readSlurmOptions(folder: RunFolder): Promise<SlurmOptions> {
  if (await exists(folder.slurmFile))
    return readStored(folder.slurmFile, storedSlurmOptionsSchema, SLURM_FORMAT_VERSION);
  for (const file of JOB_KINDS.map((kind) => join(folder.path, scriptPath(kind)))) {
    if (await exists(file))
      throw new InputError({
        file,
        cause: 'A job script would replace this.',
        remedy: 'Move it, or choose another folder.',
      });
  }
  return DEFAULT_SLURM_OPTIONS;
}

export async function saveScripts(folder: RunFolder, options: SlurmOptions, command: string[]): Promise<void> {
  await saveJson(folder.slurmFile, { formatVersion: SLURM_FORMAT_VERSION, ...options });
  await makeFolder(join(folder.path, LOG_FOLDER));
  for (const kind of JOB_KINDS) await saveFile(join(folder.path, scriptPath(kind)), jobScript(kind, options, command));
}
