import { InputError, messageOf, type Problem } from '../../contract/common/problem';
import { selectVoxels } from '../../contract/run/maps';
import type { AppEvent, RunState, RunView } from '../../contract/window/views';
import { circumstancesOf } from '../../core/analysis/resolve';
import { fitsOf } from '../../core/posterior/block-fit';
import { describeRuns } from '../../core/run/describe-runs';
import { kindOfWork } from '../../core/run/pace';
import { startRun, type RunHandle, type RunListener } from '../run/start-run';
import type { Installation } from '../system/installation';
import { Cancelled, defaultThreads } from '../system/pool';
import type { LastStudy } from '../working-copy/last-study';
import type { ProjectFolder } from './project-folder';

interface Active {
  number: number;
  paused: boolean;
  cancelled: boolean;
  handle?: RunHandle;
}

/** What outlasts a run: the images that the checks have read, and how fast this computer has been. */
interface Lasting {
  studies: LastStudy;
  notePace: (kind: string, pace: number) => Promise<void>;
}

function failureOf(error: unknown): Problem | null {
  if (error instanceof Cancelled) return null;
  if (error instanceof InputError) return error.problem;
  return {
    severity: 'error',
    cause: `The run stopped unexpectedly: ${messageOf(error)}`,
    remedy: 'Try again. Finished parts are kept.',
  };
}

/** A project's runs, one at a time and each on every core. */
export class RunQueue {
  private waiting: number[] = [];
  private active: Active | null = null;
  private draining: Promise<void> | null = null;
  private announcing: Promise<void> = Promise.resolve();

  constructor(
    private readonly installation: Installation,
    private readonly project: ProjectFolder,
    private readonly emit: (event: AppEvent) => void,
    private readonly lasting?: Lasting,
  ) {}

  get busy(): boolean {
    return this.draining !== null;
  }

  /** Queues a new, stopped or failed run, or lets a paused one go on. */
  async resume(number: number): Promise<void> {
    this.project.run(number);
    const finished = (await this.project.runFolder(number).state()) === 'finished';
    if (this.active?.number === number && !this.active.cancelled) {
      this.active.paused = false;
      this.active.handle?.resume();
    } else if (!finished && !this.waiting.includes(number)) {
      this.waiting.push(number);
      this.draining ??= this.drain();
    }
    await this.announce();
  }

  pause(number: number): Promise<void> {
    if (this.active?.number === number) {
      this.active.paused = true;
      this.active.handle?.pause();
    }
    return this.announce();
  }

  cancel(number: number): Promise<void> {
    this.waiting = this.waiting.filter((other) => other !== number);
    if (this.active?.number === number) {
      this.active.cancelled = true;
      this.active.handle?.cancel();
    }
    return this.announce();
  }

  async stop(): Promise<void> {
    this.waiting = [];
    if (this.active) await this.cancel(this.active.number);
    await this.draining;
  }

  isGoing(number: number): boolean {
    return this.goingState(number) !== null;
  }

  views(): Promise<RunView[]> {
    const { runs } = this.project.content;
    const described = describeRuns(runs);
    return Promise.all(
      runs.map(async ({ number, name, created, design, settings, failure }, at) => {
        const going = this.goingState(number);
        const onDisk = await this.project.runFolder(number).state();
        const state = going ?? (onDisk === 'finished' ? 'finished' : failure ? 'failed' : 'stopped');
        return {
          number,
          name: name ?? null,
          ...described[at],
          hasFiles: onDisk !== 'absent',
          created,
          state,
          subjectCount: design.subjects.length,
          circumstances: circumstancesOf(design),
          settings,
          failure: state === 'failed' ? failure : null,
        };
      }),
    );
  }

  private goingState(number: number): RunState | null {
    if (this.active?.number === number) return this.active.paused ? 'paused' : 'running';
    return this.waiting.includes(number) ? 'queued' : null;
  }

  /** In order, so that the last event always holds the latest state. */
  announce(): Promise<void> {
    return (this.announcing = this.announcing.then(async () =>
      this.emit({ type: 'runs', folder: this.project.path, runs: await this.views() }),
    ));
  }

  private async drain(): Promise<void> {
    for (let number = this.waiting.shift(); number !== undefined; number = this.waiting.shift()) {
      this.active = { number, paused: false, cancelled: false };
      await this.announce();
      const failure = await this.execute(this.active).then(() => null, failureOf);
      // If even this cannot be saved, as on a full disk, the window still shows it.
      await this.project.annotate(number, { failure }).catch(() => undefined);
      this.active = null;
    }
    this.draining = null;
    await this.announce();
  }

  private async execute(active: Active): Promise<void> {
    const { number: run } = active;
    const { design, settings, problems, census, tableSha256 } = this.project.run(run);
    const source = await this.project.sourceOf(run);
    if (active.cancelled) throw new Cancelled();
    const listener: RunListener = {
      onProgress: (progress) => this.emit({ type: 'progress', run, progress }),
      onChecked: ({ study: { mask }, analysis }) =>
        this.emit({
          type: 'fitting',
          run,
          mask: { ...mask, voxels: mask.voxels.slice() },
          isMni: analysis.isMni,
        }),
      onBlock: ({ members, fit }) => {
        const selections = fitsOf(fit).map(({ maps }) => selectVoxels(maps, settings.pipThreshold));
        this.emit({
          type: 'block',
          run,
          members,
          correlations: fit.maps.sample_correlation.map((value, voxel) =>
            selections.some((selected) => selected[voxel]) ? value : 0,
          ),
        });
      },
    };
    const request = {
      source,
      design,
      settings,
      problems,
      census,
      tableSha256,
      folder: this.project.runFolder(run).path,
      threads: defaultThreads(),
      overwrite: false,
      studies: this.lasting?.studies,
    };
    active.handle = startRun(this.installation, request, listener);
    if (active.paused) active.handle.pause();
    const { record, pace } = await active.handle.result;
    if (pace !== null) await this.lasting?.notePace(kindOfWork(record.model, record.study), pace);
  }
}
