import { readdir, rm, rmdir } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../contract/problem';
import {
  RUN_FORMAT_VERSION,
  runPlanSchema,
  runRecordSchema,
  type InputFile,
  type RunPlan,
  type RunRecord,
} from '../../../contract/run';
import type { StudyDesign } from '../../../contract/study';
import { exists, readStored, saveFile, saveJson } from '../files';
import { designPaths } from '../relocate';
import { Checkpoints } from './checkpoints';

const OUTPUTS = ['run.json', 'maps', 'clusters.csv', 'regions.csv', 'traces.json', 'report.html', 'checkpoints'];
const OVERWRITE = 'Choose another folder, or add --overwrite to replace it.';

/** What decides the results. Where the files are does not. */
function essence({ settings, design: { subjects, covariates, categorical, group } }: RunPlan): unknown {
  return [
    settings,
    covariates,
    categorical,
    group,
    subjects.map(({ id, images, values }) => [id, values, images.map(({ volume }) => volume)]),
  ];
}

export function requireUnchanged(inputs: InputFile[], earlier: InputFile[]): void {
  const changed = inputs.find(({ sha256 }, index) => sha256 !== earlier.at(index)?.sha256);
  if (!changed) return;
  throw new InputError({
    file: changed.path,
    cause: 'The file has changed since the run began.',
    remedy: 'Restore it, or start a new run.',
  });
}

/** A run on disk. It is unfinished while it has checkpoints, and finished once it has run.json. */
export class RunFolder {
  readonly path: string;
  private readonly recordFile: string;
  private readonly checkpointFolder: string;
  private readonly planFile: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.recordFile = join(this.path, 'run.json');
    this.checkpointFolder = join(this.path, 'checkpoints');
    this.planFile = join(this.checkpointFolder, 'plan.json');
  }

  async state(): Promise<'finished' | 'unfinished' | 'absent'> {
    return (await exists(this.recordFile)) ? 'finished' : (await exists(this.planFile)) ? 'unfinished' : 'absent';
  }

  readRecord(): Promise<RunRecord> {
    return readStored(this.recordFile, runRecordSchema, RUN_FORMAT_VERSION);
  }

  readPlan(): Promise<RunPlan> {
    return readStored(this.planFile, runPlanSchema, RUN_FORMAT_VERSION);
  }

  /** Refuses a folder in which a run would replace an input or, unless asked to, anything else. */
  async requireWritable(design: StudyDesign, overwrite: boolean): Promise<void> {
    const inputs = designPaths(design).concat(design.table ?? []);
    const inside = inputs.find((input) => OUTPUTS.includes(relative(this.path, input).split(sep)[0]));
    if (inside !== undefined) {
      throw new InputError({
        file: inside,
        cause: 'This input lies where the results would be written.',
        remedy: 'Choose another output folder.',
      });
    }
    const state = await this.state();
    if (overwrite || state === 'unfinished') return;
    if (state === 'finished')
      throw new InputError({ file: this.path, cause: 'The folder already holds a finished run.', remedy: OVERWRITE });
    for (const name of OUTPUTS) {
      const file = join(this.path, name);
      if (name === 'checkpoints' || !(await exists(file))) continue;
      throw new InputError({ file, cause: 'The results would replace this.', remedy: OVERWRITE });
    }
  }

  /** Starts the run, or takes up an unfinished one with the same plan. */
  async begin(plan: RunPlan, overwrite: boolean): Promise<Checkpoints> {
    if (!overwrite && (await this.state()) === 'unfinished') {
      const earlier = await this.readPlan();
      if (!isDeepStrictEqual(essence(earlier), essence(plan)) || earlier.inputs.length !== plan.inputs.length) {
        const cause = 'The folder holds an unfinished run with other subjects or settings.';
        throw new InputError({ file: this.path, cause, remedy: `Finish it with "tcgp resume". ${OVERWRITE}` });
      }
      requireUnchanged(plan.inputs, earlier.inputs);
    } else {
      await this.dropCheckpoints();
    }
    await saveJson(this.planFile, plan);
    await rm(this.recordFile, { force: true });
    return new Checkpoints(this.checkpointFolder);
  }

  async saveFiles(files: Map<string, Uint8Array | string>): Promise<void> {
    await Promise.all([...files].map(([name, content]) => saveFile(join(this.path, name), content)));
  }

  async finish(record: RunRecord): Promise<void> {
    await saveJson(this.recordFile, record);
    await this.dropCheckpoints();
  }

  /** Removes only what we wrote there, in case the folder is also the user's. */
  private async dropCheckpoints(): Promise<void> {
    const names = await readdir(this.checkpointFolder).catch(() => []);
    const ours = names.filter((name) => /^(plan|block-\d+|permutations-\d+)\.json(\.\d+)?$/.test(name));
    await Promise.all(ours.map((name) => rm(join(this.checkpointFolder, name), { force: true })));
    await rmdir(this.checkpointFolder).catch(() => undefined);
  }
}
