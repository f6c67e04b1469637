import { InputError } from '../../contract/common/problem';
import type { RunOrder } from '../../contract/project/project';
import type { FileQuestion } from '../../contract/window/questions';
import type { ProjectView } from '../../contract/window/views';
import { designPaths } from '../inputs/relocate';
import { tableChecksum } from '../inputs/table-file';
import { FileWatch } from '../project/file-watch';
import type { ProjectFolder } from '../project/project-folder';
import { RunQueue } from '../project/run-queue';
import type { Installation } from '../system/installation';
import { threadLimits } from '../system/threads';
import { dismissWorkers } from '../system/workers';
import { LastStudy } from '../working-copy/last-study';
import { Grants } from './grants';
import type { Host } from './host';
import { Jobs } from './jobs';
import { Preferences } from './preferences';

/** The jobs that end with their project. */
const PROJECT_JOBS = ['compare', 'robustness', 'kernel', 'export'] as const;
export const JOB_QUESTION = {
  message: 'A calculation is still running.',
  detail: 'If you stop it, it will have to start again. Only a simulation keeps its finished studies.',
  action: 'Stop and close',
  refusal: 'Keep running',
};

interface Opened {
  project: ProjectFolder;
  queue: RunQueue;
  files: FileWatch;
}

/** What the window's requests act on: at most one open project, with its queue. */
export class Session {
  readonly grants = new Grants();
  readonly preferences: Preferences;
  readonly studies: LastStudy;
  readonly jobs = new Jobs((event) => this.host.emit(event));
  private opened: Opened | null = null;

  constructor(
    readonly installation: Installation,
    readonly host: Host,
  ) {
    this.preferences = new Preferences(host.preferencesFile);
    this.studies = new LastStudy(installation);
    void this.preferences.read().then(({ threads }) => (threadLimits.preferred = threads));
  }

  /** Whether a run or a job is going. */
  get busy(): boolean {
    return this.jobs.busy || this.opened?.queue.busy === true;
  }

  get current(): Opened {
    if (!this.opened) throw new InputError({ cause: 'No project is open.' });
    return this.opened;
  }

  /** The open project, if its folder has been moved or deleted. */
  async lostProject(): Promise<ProjectFolder | null> {
    const project = this.opened?.project;
    return project && (await project.isLost()) ? project : null;
  }

  /** Refuses an order that names a file which was not chosen, or whose table has changed since the window read it. */
  async requireCurrent({ design, tableSha256 }: RunOrder): Promise<void> {
    this.grants.require(designPaths(design));
    if (design.table === null || tableSha256 === undefined) return;
    this.grants.require([design.table]);
    if ((await tableChecksum(design.table)) === tableSha256) return;
    const remedy = 'Look over the new values, and run again.';
    throw new InputError({
      file: design.table,
      cause: 'The table has changed since it was read, so no run was started.',
      remedy,
    });
  }

  async choose(question: FileQuestion): Promise<string[]> {
    return this.grants.add(await this.host.choose(question));
  }

  /** False if a run or a job is going and the user wants to keep it going. */
  async close({ jobsMayStop = false, runMayStop = false } = {}): Promise<boolean> {
    if (!this.opened) return true;
    const { project, queue } = this.opened;
    const question = {
      message: 'An analysis is still running.',
      detail: 'Its finished parts are kept, and you can resume it later.',
      action: 'Stop and close',
      refusal: 'Keep running',
    };
    if (!jobsMayStop && this.jobs.anyGoing(PROJECT_JOBS) && !(await this.host.confirm(JOB_QUESTION))) return false;
    if (!runMayStop && queue.busy && !(await this.host.confirm(question))) return false;
    this.jobs.cancel(...PROJECT_JOBS);
    await queue.stop();
    await project.whenSaved();
    this.opened = null;
    this.studies.clear();
    this.grants.clear();
    await dismissWorkers();
    return true;
  }

  /** Makes a project the open one. The one before must have been closed. */
  async adopt(project: ProjectFolder): Promise<void> {
    this.opened = {
      project,
      queue: new RunQueue(this.installation, project, (event) => this.host.emit(event), {
        studies: this.studies,
        notePace: (kind, pace) => this.preferences.addPace(kind, pace),
      }),
      files: new FileWatch(project),
    };
    this.grants.add(project.paths());
    await this.preferences.addRecent(project.path);
  }

  async view(): Promise<ProjectView | null> {
    if (!this.opened) return null;
    const { project, queue } = this.opened;
    const { data, settings } = project.content;
    const missingFiles = await project.missingFiles();
    return {
      folder: project.path,
      name: project.name,
      standalone: project.standaloneSource !== null,
      data,
      settings,
      missingFiles,
      runs: await queue.views(),
    };
  }
}
