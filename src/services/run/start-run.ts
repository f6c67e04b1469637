import type { Progress } from '../../contract/run/progress';
import type { FittedBlock } from '../../core/posterior/block-fit';
import { needsScales } from '../../core/run/analysis-plan';
import type { LoadedStudy } from '../../core/study/study';
import type { Installation } from '../system/installation';
import { withPool, type Pool } from '../system/pool';
import { removeCopies } from '../working-copy/copy-files';
import type { LastStudy } from '../working-copy/last-study';
import { withScales } from '../working-copy/with-scales';
import { withStudy } from '../working-copy/with-study';
import { checkStudy, type StudyCheck } from './check-study';
import { claimRun, type RunOrder } from './claim';
import { completeRun, type RunResult } from './complete';
import { Tracker } from './tracker';

export type { RunResult };

export interface RunRequest extends RunOrder {
  threads: number;
  /** If it holds this study, the images are not read again. */
  studies?: LastStudy;
}

export interface RunListener {
  onProgress?(progress: Progress): void;
  /** The study has passed its checks, and fitting is about to begin. */
  onChecked?(check: StudyCheck): void;
  onBlock?(block: FittedBlock): void;
}

export interface RunHandle<Result = RunResult> {
  /** Rejects with an InputError for bad input, and with Cancelled after `cancel`. */
  result: Promise<Result>;
  pause(): void;
  resume(): void;
  /** Finished blocks stay in the folder, and the same request takes them up. */
  cancel(): void;
}

const PROGRESS_INTERVAL_MS = 200;

/** Gives work its threads, reports its progress, and lets it be paused and cancelled. */
export function launch<Result>(
  installation: Installation,
  threads: number,
  listener: RunListener,
  work: (pool: Pool, tracker: Tracker) => Promise<Result>,
): RunHandle<Result> {
  const tracker = new Tracker();
  const abort = new AbortController();
  const timer = setInterval(() => listener.onProgress?.(tracker.progress()), PROGRESS_INTERVAL_MS);
  const result = withPool(installation, { threads, signal: abort.signal }, (pool) => work(pool, tracker)).finally(() =>
    clearInterval(timer),
  );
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

/** The main job, from files to a finished run folder. The window and the command line both call this. */
export function startRun(installation: Installation, request: RunRequest, listener: RunListener = {}): RunHandle {
  return launch(installation, request.threads, listener, (pool, tracker) =>
    claimRun(installation, request, async ({ folder, lock, plan: { design, settings }, begin }) => {
      await removeCopies(folder.path);
      const analyse = async (loaded: LoadedStudy): Promise<RunResult> => {
        const check = await checkStudy(installation, pool, loaded, {
          ...request.design,
          settings,
          threads: request.threads,
        });
        const { plan, checkpoints } = await begin(check);
        listener.onChecked?.(check);
        tracker.expect(check.cost.seconds);
        tracker.enter('scales');
        const where = {
          needed: needsScales(check.analysis),
          settings,
          folder: folder.path,
          signals: tracker.signals,
        };
        return withScales(pool, check.study, where, (scales) => {
          const bases = request.studies?.bases.open(check, settings);
          const context = { ...check, scales, settings, pool, tracker, checkpoints, bases };
          return completeRun(installation, context, {
            folder,
            lock,
            plan,
            onBlock: (block) => listener.onBlock?.(block),
          });
        });
      };
      const reused = await request.studies?.ifKept(design, analyse);
      return reused ?? withStudy(pool, design, analyse, { folder: folder.path, signals: tracker.signals, settings });
    }),
  );
}
