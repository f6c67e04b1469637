import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { asEarlierReleases, storedPlanSchema, storedRecordSchema } from '../../contract/project/migrations';
import { EVIDENCE_FILE } from '../../contract/run/findings';
import {
  RUN_FORMAT_VERSION,
  runPlanSchema,
  type InputFile,
  type RunPlan,
  type RunRecord,
} from '../../contract/run/run';
import type { StudyDesign } from '../../contract/study/study';
import { designPaths, withDesignPaths } from '../inputs/relocate';
import { allEnded } from '../system/all-ended';
import { removeEmptyFolder, removeFile, removeFolder, renamePath } from '../system/busy-files';
import { draftedName, exists, FileInUse, freePath, readStored, saveFile, saveJson } from '../system/files';
import { inputWithin } from '../system/same-place';
import { removeCopies } from '../working-copy/copy-files';
import { Checkpoints, type Writer } from './checkpoints';

const OUTPUTS = [
  'run.json',
  'maps',
  'clusters.csv',
  'regions.csv',
  'peaks.csv',
  'parcels.csv',
  'sets.csv',
  'overall.csv',
  EVIDENCE_FILE,
  'traces.json',
  'report.html',
  'checkpoints',
];
/** What other commands work out from a finished run, and which would mislead beside another. */
const DERIVED = { sensitivity: 'sensitivity.json', compare: 'compare.json' };
const CHECKPOINT = /^(plan|prepared|layout|block-\d+|permutations-\d+|seconds-[\w-]+)\.json(\.\d+)?$/;
const OVERWRITE = 'Choose another folder, or add --overwrite to replace it.';

/** The parts of a plan that decide its results, which the paths of its files do not. */
function essence(plan: RunPlan): unknown {
  // As it would be read back, so that a default and an absent field count alike.
  const { settings, design } = runPlanSchema.parse(JSON.parse(JSON.stringify(plan)));
  return [settings, { ...withDesignPaths(design, () => 'anywhere'), table: null, modalityNames: null, atlas: null }];
}

async function removeWhere(folder: string, test: (name: string) => boolean): Promise<void> {
  const names = (await readdir(folder).catch(() => [])).filter(test);
  await withFile(folder, () => allEnded(names.map((name) => removeFile(join(folder, name)))));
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
  /** Present once the run has been prepared for Slurm. */
  readonly slurmFile: string;
  private readonly recordFile: string;
  readonly checkpointFolder: string;
  private readonly planFile: string;

  /** `located` is the run's design as an open project has it, with the paths that Locate files has found. */
  constructor(
    path: string,
    readonly located?: StudyDesign,
  ) {
    this.path = resolve(path);
    this.slurmFile = join(this.path, 'cluster', 'options.json');
    this.recordFile = join(this.path, 'run.json');
    this.checkpointFolder = join(this.path, 'checkpoints');
    this.planFile = join(this.checkpointFolder, 'plan.json');
  }

  async state(): Promise<'finished' | 'unfinished' | 'absent'> {
    return (await exists(this.recordFile)) ? 'finished' : (await exists(this.planFile)) ? 'unfinished' : 'absent';
  }

  readRecord(): Promise<RunRecord> {
    return readStored(this.recordFile, storedRecordSchema, RUN_FORMAT_VERSION);
  }

  readPlan(): Promise<RunPlan> {
    return readStored(this.planFile, storedPlanSchema, RUN_FORMAT_VERSION);
  }

  /** The checksums that the run recorded, under the paths that its files have now. None if it has not read them. */
  async recordedInputs(): Promise<InputFile[]> {
    const stored = await this.readRecord()
      .catch(() => this.readPlan())
      .catch(() => null);
    if (!stored) return [];
    const [before, now] = [stored.design, this.located ?? stored.design].map(designPaths);
    const places = new Map(before.map((path, at) => [path, now.at(at) ?? path]));
    return stored.inputs.map(({ path, sha256 }) => ({ path: places.get(path) ?? path, sha256 }));
  }

  async requireNoInput(inputs: string[]): Promise<void> {
    const file = await inputWithin(inputs, [this.path]);
    if (file !== undefined)
      throw new InputError({ file, cause: "This input lies in the run's folder.", remedy: 'Move it elsewhere first.' });
  }

  /** Refuses a folder in which a run would replace an input or, unless asked to, anything else. */
  async requireWritable(design: StudyDesign, overwrite: boolean): Promise<void> {
    const inputs = designPaths(design).concat(design.table ?? []);
    const state = await this.state();
    const replaced = overwrite && state === 'finished' ? [...OUTPUTS, ...(await this.derived())] : OUTPUTS;
    const inside = await inputWithin(
      inputs,
      replaced.map((name) => join(this.path, name)),
    );
    if (inside !== undefined) {
      throw new InputError({
        file: inside,
        cause: 'This input lies where the results would be written.',
        remedy: 'Choose another output folder.',
      });
    }
    if (overwrite || state === 'unfinished') return;
    if (state === 'finished')
      throw new InputError({ file: this.path, cause: 'The folder already holds a finished run.', remedy: OVERWRITE });
    for (const name of OUTPUTS) {
      const file = join(this.path, name);
      if (name === 'checkpoints' || !(await exists(file))) continue;
      throw new InputError({ file, cause: 'The results would replace this.', remedy: OVERWRITE });
    }
  }

  /**
   * The unfinished run that this plan would take up, if there is one. One with another plan is refused, unless it
   * never got as far as reading its images and is not meant for Slurm.
   */
  async earlierPlan(plan: RunPlan, overwrite: boolean): Promise<RunPlan | null> {
    if (overwrite || (await this.state()) !== 'unfinished') return null;
    const earlier = await this.readPlan().catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({
        ...error.problem,
        remedy: `${error.problem.remedy ?? ''} To start afresh here, add --overwrite.`,
      });
    });
    if ([plan, ...asEarlierReleases(plan, earlier)].some((each) => isDeepStrictEqual(essence(earlier), essence(each))))
      return earlier;
    if (earlier.inputs.length === 0 && !(await exists(this.slurmFile))) return null;
    const cause = 'The folder holds an unfinished run with other subjects or settings.';
    throw new InputError({ file: this.path, cause, remedy: `Finish it with "tcgp resume". ${OVERWRITE}` });
  }

  /** Whether this very plan has been run to its end here. */
  async holdsFinished(plan: RunPlan): Promise<boolean> {
    return (await this.state()) === 'finished' && isDeepStrictEqual(essence(await this.readRecord()), essence(plan));
  }

  /** Starts the run, or takes up an unfinished one with the same plan. */
  async begin(plan: RunPlan, overwrite: boolean, writer?: Writer): Promise<Checkpoints> {
    await writer?.lock?.require();
    const earlier = await this.earlierPlan(plan, overwrite);
    if (!earlier) await this.dropCheckpoints();
    else if (earlier.inputs.length > 0) requireUnchanged(plan.inputs, earlier.inputs);
    await saveJson(this.planFile, plan);
    if (await exists(this.recordFile)) {
      await withFile(this.path, async () => {
        for (const name of await this.derived()) await removeFolder(join(this.path, name));
        await this.retireExports();
        await removeFile(this.recordFile);
      });
    }
    return new Checkpoints(this.checkpointFolder, writer);
  }

  async saveFiles(files: Map<string, Uint8Array | string>): Promise<void> {
    await allEnded([...files].map(([name, content]) => saveFile(join(this.path, name), content))).catch(
      (error: unknown) => {
        if (!(error instanceof FileInUse)) throw error;
        const then =
          'resume the run, in the app or with "tcgp resume". Its results are kept, and need only be written.';
        throw new FileInUse(error.problem.file ?? this.path, then);
      },
    );
  }

  async finish(record: RunRecord): Promise<void> {
    await saveJson(this.recordFile, record);
    // The run is whole. What cannot be removed now goes when it is next resumed or submitted.
    await this.tidy().catch(() => undefined);
  }

  /** Removes the checkpoints, and whatever a killed process left behind. */
  async tidy(): Promise<void> {
    await removeCopies(this.path);
    await removeWhere(this.path, (name) => OUTPUTS.includes(draftedName(name) ?? ''));
    await removeWhere(join(this.path, 'maps'), (name) => /\.(nii\.gz|gii|dscalar\.nii)$/.test(draftedName(name) ?? ''));
    await this.dropCheckpoints();
  }

  /** An export may be in a paper already, so it is kept, under a name that cannot pass for the new run's. */
  private async retireExports(): Promise<void> {
    for (const name of await readdir(this.path))
      if (/^export(-\d+)?$/.test(name) && (await exists(join(this.path, name, 'everything.zip'))))
        await renamePath(join(this.path, name), await freePath(join(this.path, 'replaced-run-export')));
  }

  /** Known by their records, so that a user's own folder of the same name is safe. */
  private async derived(): Promise<string[]> {
    const names: string[] = [];
    for (const [name, record] of Object.entries(DERIVED))
      if (await exists(join(this.path, name, record))) names.push(name);
    return names;
  }

  /** Removes only what we wrote there, in case the folder is also the user's. */
  private async dropCheckpoints(): Promise<void> {
    // The plan goes last, so that no part is ever left to be taken for another plan's.
    await removeWhere(
      this.checkpointFolder,
      (name) => name !== 'plan.json' && CHECKPOINT.test(draftedName(name) ?? name),
    );
    await removeFile(this.planFile);
    await removeEmptyFolder(this.checkpointFolder).catch(() => undefined);
  }
}
