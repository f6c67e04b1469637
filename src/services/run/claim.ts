// Taking a folder for a run: the checks, the lock and the plan, in the order that loses nothing.
import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Settings } from '../../contract/analysis/settings';
import { withFile } from '../../contract/common/file-error';
import { InputError, type Problem } from '../../contract/common/problem';
import { designForMethod, withMethodDefaults } from '../../contract/project/migrations';
import { RUN_FORMAT_VERSION, type RunPlan } from '../../contract/run/run';
import { requireSettings } from '../../core/analysis/capabilities';
import { circumstancesOf } from '../../core/analysis/resolve';
import { KERNEL_FLAVOUR } from '../../core/numeric/kernels';
import { relocatePlan } from '../inputs/relocate';
import type { DesignedStudy } from '../inputs/study-source';
import { tableChecksum } from '../inputs/table-file';
import { removeEmptyFolder } from '../system/busy-files';
import { PRODUCT, type Installation } from '../system/installation';
import type { StudyCheck } from './check-study';
import type { Checkpoints } from './checkpoints';
import { engineOf } from './engine';
import { withLock, type Lock } from './lock';
import { RunFolder } from './run-folder';

export interface RunOrder extends DesignedStudy {
  settings: Settings;
  folder: string;
  overwrite: boolean;
}

export interface Claim {
  folder: RunFolder;
  lock: Lock;
  /** Without the images' checksums, unless an earlier attempt found them. */
  plan: RunPlan;
  /** Call once the study has been read and checked. Only now is an earlier run replaced. */
  begin: (check: StudyCheck) => Promise<{ plan: RunPlan; checkpoints: Checkpoints }>;
}

/** Before any file has been read. Settings that this study cannot have are refused. */
export function planOf({ source, design, settings, problems, census, folder }: RunOrder): RunPlan {
  requireSettings(settings, circumstancesOf(design));
  return {
    formatVersion: RUN_FORMAT_VERSION,
    software: { ...PRODUCT, kernels: KERNEL_FLAVOUR },
    folder: resolve(folder),
    settings: withMethodDefaults(settings),
    source,
    design: designForMethod(design, settings),
    sourceChecks: problems,
    census,
    inputs: [],
  };
}

/** The order that takes up a folder's unfinished run, with its files where they are now. */
export async function storedOrder(folder: RunFolder): Promise<RunOrder> {
  const { source, design, settings, sourceChecks, census } = await relocatePlan(
    await folder.readPlan(),
    folder.path,
    folder.located,
  );
  return { source, design, settings, problems: sourceChecks, census, folder: folder.path, overwrite: false };
}

/** Clears up after a process that was killed just as it finished. A folder that is busy or read-only is left alone. */
export async function tidyFinished(folder: RunFolder): Promise<void> {
  // A damaged record, or a newer release's, is refused before anything beside it is touched.
  await folder.readRecord();
  await withLock(folder.path, async () => {
    if ((await folder.state()) === 'finished') await folder.tidy();
  }).catch(() => undefined);
}

function changedTable({ design: { table }, tableSha256 }: RunPlan, now: string | undefined): Problem[] {
  if (table === null || now === undefined || now === tableSha256) return [];
  const cause = 'The table has changed since the run began. The run keeps the subjects and values that it began with.';
  return [{ severity: 'warning', file: table, cause, remedy: 'To use the changes, start a new run.' }];
}

/** Removes the folders from `folder` up to `top`, as far as they are empty. */
async function removeEmpty(folder: string, top: string): Promise<void> {
  for (let path = folder; path.length >= top.length; path = dirname(path)) await removeEmptyFolder(path);
}

/**
 * Does work under the folder's lock. A new run's plan is saved first, so that it can be resumed however early it
 * stops. If its input then proves bad, no trace of it is left.
 */
export async function claimRun<Value>(
  installation: Installation,
  order: RunOrder,
  work: (claim: Claim) => Promise<Value>,
  patienceMs = 0,
): Promise<Value> {
  const { design, problems, overwrite } = order;
  const folder = new RunFolder(order.folder);
  await folder.requireWritable(design, overwrite);
  const engine = await engineOf(installation);
  const tableNow = await tableChecksum(design.table);
  const asked = planOf(order);

  const claimed = async (lock: Lock): Promise<Value> => {
    // Another process may have finished a run here in the meantime.
    await folder.requireWritable(design, overwrite);
    const earlier = await folder.earlierPlan(asked, overwrite);
    const { settings, inputs: known } = earlier ?? asked;
    const plan = {
      ...asked,
      design: designForMethod(design, settings),
      settings,
      inputs: known,
      tableSha256: earlier?.tableSha256 ?? order.tableSha256 ?? tableNow,
    };
    const trial = { onProbation: !earlier && (!overwrite || (await folder.state()) === 'absent') };
    if (trial.onProbation) await folder.begin(plan, overwrite);
    const begin: Claim['begin'] = async ({ inputs, analysis }) => {
      trial.onProbation = false;
      analysis.problems.unshift(...problems, ...changedTable(plan, tableNow));
      const whole = { ...plan, inputs };
      return { plan: whole, checkpoints: await folder.begin(whole, overwrite, { engine, lock }) };
    };
    try {
      return await work({ folder, lock, plan, begin });
    } catch (error) {
      // A fault of the folder's own, such as a full disk, is no reason to forget the run.
      if (trial.onProbation && error instanceof InputError && error.problem.file !== folder.path) await folder.tidy();
      throw error;
    }
  };

  const made = await withFile(folder.path, () => mkdir(folder.path, { recursive: true }));
  try {
    return await withLock(folder.path, claimed, { patienceMs });
  } catch (error) {
    if (made !== undefined) await removeEmpty(folder.path, made).catch(() => undefined);
    throw error;
  }
}
