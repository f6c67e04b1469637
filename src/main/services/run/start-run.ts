import type { Progress } from '../../../contract/progress';
import { RUN_FORMAT_VERSION, type RunPlan, type RunRecord } from '../../../contract/run';
import type { Settings } from '../../../contract/settings';
import type { Cluster } from '../../../core/inference/clusters';
import type { FittedBlock } from '../../../core/inference/diagnostics';
import { sum } from '../../../core/numeric/arrays';
import { KERNEL_FLAVOUR } from '../../../core/numeric/kernels';
import { checkStudy, type StudyCheck } from '../check-study';
import { makeFolder } from '../files';
import { PRODUCT, type Installation } from '../installation';
import { withPool, type Pool } from '../pool';
import type { DesignedStudy } from '../study-source';
import { withLock } from './lock';
import { RunFolder } from './run-folder';
import { fitBlocks, testByPermutation } from './stages';
import { Tracker } from './tracker';

export interface RunRequest extends DesignedStudy {
  settings: Settings;
  folder: string;
  threads: number;
  overwrite: boolean;
}

export interface RunListener {
  onProgress?(progress: Progress): void;
  /** The study has passed its checks, and fitting is about to begin. */
  onChecked?(check: StudyCheck): void;
  onBlock?(block: FittedBlock): void;
}

export interface RunResult {
  record: RunRecord;
  clusters: Cluster[];
}

export interface RunHandle {
  /** Rejects with an InputError for bad input, and with Cancelled after `cancel`. */
  result: Promise<RunResult>;
  pause(): void;
  resume(): void;
  /** Finished blocks stay in the folder, and the same request takes them up. */
  cancel(): void;
}

const PROGRESS_INTERVAL_MS = 200;

async function analyse(
  installation: Installation,
  pool: Pool,
  request: RunRequest,
  tracker: Tracker,
  listener: RunListener,
): Promise<RunResult> {
  const { source, design, settings, problems, overwrite } = request;
  const folder = new RunFolder(request.folder);
  await folder.requireWritable(design, overwrite);
  const loaded = await pool.run('loadStudy', { design, signals: tracker.signals });
  const check = await checkStudy(installation, pool, loaded, request);
  const { study, inputs, analysis, cost } = check;
  analysis.problems.unshift(...problems);
  const software = { ...PRODUCT, kernels: KERNEL_FLAVOUR };
  const plan: RunPlan = {
    formatVersion: RUN_FORMAT_VERSION,
    software,
    folder: folder.path,
    settings,
    source,
    design,
    sourceChecks: problems,
    inputs,
  };

  await makeFolder(folder.path);
  return withLock(folder.path, async () => {
    // Another process may have finished a run here while the images were being read.
    await folder.requireWritable(design, overwrite);
    const context = { ...check, settings, pool, tracker, checkpoints: await folder.begin(plan, overwrite) };
    listener.onChecked?.(check);
    tracker.expect(cost.seconds);
    tracker.enter('sample');
    const { blocks, basisShare } = await fitBlocks(context, (block) => listener.onBlock?.(block));
    tracker.enter('permute');
    const signedLogP = settings.permutations > 0 ? await testByPermutation(context) : null;
    tracker.enter('report');
    const work = { plan, study, analysis, blocks, signedLogP };
    const concluded = await pool.run('finishRun', { work, template: await installation.template() });
    await folder.saveFiles(concluded.files);

    const spent = tracker.seconds();
    const rounded = (value: number): number => Math.round(value * 1000) / 1000;
    const seconds = {
      load: rounded(spent.load),
      basis: rounded(spent.sample * basisShare),
      sample: rounded(spent.sample * (1 - basisShare)),
      permute: rounded(spent.permute),
      total: rounded(sum(Object.values(spent))),
    };
    const record = { ...concluded.record, finished: new Date().toISOString(), seconds };
    await folder.finish(record);
    return { record, clusters: concluded.clusters };
  });
}

/** The main job, from files to a finished run folder. The window and the command line both call this. */
export function startRun(installation: Installation, request: RunRequest, listener: RunListener = {}): RunHandle {
  const tracker = new Tracker();
  const abort = new AbortController();
  const timer = setInterval(() => listener.onProgress?.(tracker.progress()), PROGRESS_INTERVAL_MS);
  const result = withPool(installation, { threads: request.threads, signal: abort.signal }, (pool) =>
    analyse(installation, pool, request, tracker, listener),
  ).finally(() => clearInterval(timer));
  return {
    result,
    pause: () => tracker.setPaused(true),
    resume: () => tracker.setPaused(false),
    cancel: () => {
      abort.abort();
      tracker.setPaused(false);
    },
  };
}
