import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../contract/common/problem';
import { listed } from '../contract/common/wording';
import {
  SLURM_OPTION_NAMES,
  SLURM_OPTIONS,
  DEFAULT_SLURM_OPTIONS,
  parseSlurmOption,
  type SlurmOptionName,
  type SlurmOptions,
} from '../contract/run/slurm';
import { storedOrder, tidyFinished, type RunOrder } from '../services/run/claim';
import { RunFolder } from '../services/run/run-folder';
import { gatherJob, prepareJob, shardJob, type Job } from '../services/slurm/jobs';
import { JOB_KINDS, LOG_FOLDER, type JobKind } from '../services/slurm/scripts';
import { describeShards } from '../services/slurm/shards';
import { cancelRun, locateImages, planForSlurm, submitRun, type Submission } from '../services/slurm/submit';
import type { Installation } from '../services/system/installation';
import { followResult, followWork } from './follow-run';
import { addSettingOptions, settingsFrom, type SettingOptions } from './setting-options';
import { addStudyOptions, designFrom, type StudyOptions } from './study-options';
import { problemLine } from './terminal';

type Options = StudyOptions &
  SettingOptions &
  Partial<SlurmOptions> & {
    data?: string;
    planOnly?: true;
    cancel?: true;
    overwrite?: true;
    job?: JobKind;
    shard?: string;
  };

function slurmOption(name: SlurmOptionName): Option {
  const usual = DEFAULT_SLURM_OPTIONS[name];
  const help = SLURM_OPTIONS[name].help + (usual === '' ? '' : ` (default: as last time, at first ${usual})`);
  return new Option(`--${name} <${typeof usual === 'number' ? 'number' : 'text'}>`, help)
    .helpGroup('Slurm:')
    .argParser((text) => {
      const parsed = parseSlurmOption(name, text);
      if ('fault' in parsed) throw new InvalidArgumentError(parsed.fault);
      return parsed.value;
    });
}

/** This very program, so that the jobs need nothing on their PATH. */
function ownCommand(): string[] {
  return [
    ...('electron' in process.versions ? ['env', 'ELECTRON_RUN_AS_NODE=1'] : []),
    process.execPath,
    process.argv[1],
  ];
}

async function doJob(kind: JobKind, job: Job, shard: number): Promise<void> {
  if (kind === 'gather') return followResult(job.folder.path, (listener) => gatherJob(job, listener));
  if (kind === 'shard' && !(Number.isInteger(shard) && shard >= 0 && shard < job.shards))
    throw new InputError({
      cause: 'This script was not told which shard it is.',
      remedy: 'Start it with "tcgp submit".',
    });
  await followWork((listener) => (kind === 'prepare' ? prepareJob(job, listener) : shardJob(job, shard)));
  console.log(kind === 'prepare' ? 'The images are prepared.' : `Shard ${shard} is done.`);
}

function describeSubmission(submission: Submission, folder: string): string {
  if ('queued' in submission)
    return `This run is still in the queue (job ${listed(submission.queued)}), so nothing was submitted or changed.`;
  const { jobs, shards } = submission;
  const computing = jobs.shard.length > 1 ? `Jobs ${listed(jobs.shard)} compute` : `Job ${listed(jobs.shard)} computes`;
  return [
    `Job ${jobs.prepare} prepares the images.`,
    ...(jobs.shard.length === 0
      ? []
      : [`${computing} ${shards.length > 1 ? 'shards' : 'shard'} ${describeShards(shards)}.`]),
    `Job ${jobs.gather} gathers the results.`,
    `Logs go to ${folder}/${LOG_FOLDER}. Once the jobs have ended, submit again to see whether anything is left to do.`,
  ].join('\n');
}

async function newOrder(installation: Installation, folder: RunFolder, options: Options): Promise<RunOrder> {
  const settings = settingsFrom(options);
  const designed = await designFrom(installation, options);
  for (const problem of designed.problems) console.error(problemLine(problem));
  return { ...designed, settings, folder: folder.path, overwrite: options.overwrite ?? false };
}

/** False if the run is finished. */
async function hasWorkLeft(folder: RunFolder): Promise<boolean> {
  const state = await folder.state();
  if (state === 'unfinished') return true;
  if (state === 'absent') {
    const remedy = 'Name the study as for "tcgp analyze", or use "Prepare for Slurm" in the app.';
    throw new InputError({ file: folder.path, cause: 'There is no run to submit here.', remedy });
  }
  await tidyFinished(folder);
  console.log(`The run in ${folder.path} is already finished.`);
  return false;
}

/** `planning` holds the flags given that describe a new run. */
async function submit(
  installation: Installation,
  folder: RunFolder,
  options: Options,
  planning: string[],
): Promise<void> {
  const isNew = (options.subjects ?? options.image1 ?? options.image2) !== undefined;
  if (planning.length > 0 && (!isNew || options.cancel)) {
    const remedy = "A run's study and settings are fixed once it is planned. To plan one, name its images too.";
    throw new InputError({ file: folder.path, cause: `${planning[0]} is only for planning a new run.`, remedy });
  }
  if (!isNew && !(await hasWorkLeft(folder))) return;
  if (options.cancel) {
    const jobs = await cancelRun(folder);
    const stopped = jobs.length > 0 ? `Cancelled job ${listed(jobs)}.` : 'No job of this run was in the queue.';
    console.log(`${stopped} Its working copy of the images is removed, and its finished parts are kept.`);
    return;
  }
  if (options.job) {
    const { threads, shards } = { ...DEFAULT_SLURM_OPTIONS, ...options };
    return doJob(options.job, { installation, folder, threads, shards }, Number(options.shard || NaN));
  }
  const order = isNew
    ? await newOrder(installation, folder, options)
    : await locateImages(await storedOrder(folder), options.data);
  const given = [...SLURM_OPTION_NAMES, 'arrays' as const].filter((name) => options[name] !== undefined);
  const request = {
    order,
    changes: Object.fromEntries(given.map((name) => [name, options[name]])),
    command: ownCommand(),
  };
  if (!options.planOnly) {
    console.log(describeSubmission(await submitRun(installation, request), folder.path));
    return;
  }
  await planForSlurm(installation, request);
  console.log(`Planned a run in ${folder.path}. Start it under Slurm with "tcgp submit" and that folder.`);
}

export function submitCommand(installation: Installation): Command {
  const command = new Command('submit')
    .description('Run under Slurm. Name a study to plan a new run, or only a folder to submit what it lacks.')
    .argument('<folder>', "The run's folder, which every node must be able to reach.");
  addSettingOptions(addStudyOptions(command).option('--overwrite', 'Replace a run that is already there.'));
  const planOptions = [...command.options];
  for (const name of SLURM_OPTION_NAMES) command.addOption(slurmOption(name));
  return command
    .addOption(
      new Option('--arrays', 'Submit the shards as one job array. This undoes --no-arrays.').helpGroup('Slurm:'),
    )
    .addOption(new Option('--no-arrays', 'Submit each shard as a job of its own.').helpGroup('Slurm:'))
    .option('--data <folder>', 'Where the images of a run planned elsewhere are now.')
    .option('--plan-only', 'Write the plan and the scripts, and submit nothing.')
    .addOption(
      new Option('--cancel', "Stop the run's jobs and remove its working copy of the images.").conflicts('planOnly'),
    )
    .addOption(new Option('--job <kind>').choices(JOB_KINDS).hideHelp())
    .addOption(new Option('--shard <number>').hideHelp())
    .action((path: string, options: Options) => {
      const given = planOptions.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
      return submit(
        installation,
        new RunFolder(path),
        options,
        given.map((option) => `--${option.name()}`),
      );
    });
}
