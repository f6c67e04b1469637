import { readdir, readFile } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { DEFAULT_SETTINGS } from '../../contract/analysis/settings';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { designForMethod, storedProjectSchema } from '../../contract/project/migrations';
import {
  emptySetup,
  PROJECT_FILE,
  PROJECT_FORMAT_VERSION,
  type Project,
  type ProjectRun,
  type RunOrder,
} from '../../contract/project/project';
import type { StudyDesign, StudySource } from '../../contract/study/study';
import { matchCovariateImages } from '../../core/cohort/pairing/covariate-image';
import { isPaired, usedColumns } from '../../core/cohort/setup';
import { COVARIATE_IMAGE_COLUMNS } from '../../core/cohort/tables/subjects-table';
import { toCsv } from '../../core/formats/csv';
import { designPaths, pathsIn, relocate, relocatePlan } from '../inputs/relocate';
import { withLock } from '../run/lock';
import { RunFolder } from '../run/run-folder';
import { removeFolder } from '../system/busy-files';
import { exists, missingAmong, readStored, saveFile, saveJson } from '../system/files';
import { withProjectPaths } from './paths';

function blankProject(folder: string): Project {
  return {
    formatVersion: PROJECT_FORMAT_VERSION,
    folder,
    data: emptySetup(),
    settings: { ...DEFAULT_SETTINGS },
    atlas: null,
    runs: [],
  };
}

/** A subjects table that gives `tcgp analyze` this very design. */
function subjectsCsv(design: StudyDesign, folder: string): string {
  const columns = usedColumns(design);
  const rows = design.subjects.map(({ id, images, covariateImage: third, values }) => [
    id,
    ...images.map(({ path }) => relative(folder, path)),
    ...images.map(({ volume }) => (volume === null ? null : volume + 1)),
    ...columns.map((name) => values[name]),
    ...(third ? [relative(folder, third.path), third.volume === null ? null : third.volume + 1] : []),
  ]);
  const ofThird = design.covariateImageName === undefined ? [] : COVARIATE_IMAGE_COLUMNS;
  return toCsv(['id', 'image1', 'image2', 'volume1', 'volume2', ...columns, ...ofThird], rows);
}

/** An open project. A folder from the command line opens as one too, with a single run and nothing saved. */
export class ProjectFolder {
  private saving: Promise<unknown> = Promise.resolve();
  /** The file's text as it was last read or written here. */
  private known: string | null = null;

  private constructor(
    readonly path: string,
    public content: Project,
    /** Set for a folder from the command line. */
    readonly standaloneSource: StudySource | null = null,
    /** Where it lay when it was last saved. */
    readonly formerPath = path,
  ) {}

  static async requireVacant(folder: string): Promise<void> {
    if (!(await exists(join(folder, PROJECT_FILE))) && (await new RunFolder(folder).state()) === 'absent') return;
    const remedy = 'Open it, or choose another name.';
    throw new InputError({ file: folder, cause: 'There is already a project or a run here.', remedy });
  }

  static async create(folder: string): Promise<ProjectFolder> {
    await ProjectFolder.requireVacant(folder);
    const project = new ProjectFolder(resolve(folder), blankProject(resolve(folder)));
    await project.save();
    return project;
  }

  /** Opening writes nothing, so a project on a read-only drive can be looked at. */
  static async open(chosen: string): Promise<ProjectFolder> {
    const folder = resolve(chosen);
    if (await exists(join(folder, PROJECT_FILE))) {
      const stored = await readStored(join(folder, PROJECT_FILE), storedProjectSchema, PROJECT_FORMAT_VERSION);
      const project = new ProjectFolder(
        folder,
        await relocate((move) => withProjectPaths({ ...stored, folder }, move), stored.folder, folder),
        null,
        stored.folder,
      );
      project.known = await project.storedText();
      return project;
    }
    const run = new RunFolder(folder);
    const state = await run.state();
    if (state === 'absent') {
      const remedy = `Choose the folder that holds ${PROJECT_FILE}, or one written by "tcgp analyze".`;
      throw new InputError({ file: folder, cause: 'There is no project here.', remedy });
    }
    const record = state === 'finished' ? await run.readRecord() : null;
    const { source, design, settings, sourceChecks, census } = await relocatePlan(
      record ?? (await run.readPlan()),
      folder,
    );
    const only = {
      number: 1,
      created: record?.finished ?? '',
      design,
      settings,
      problems: sourceChecks,
      census,
      failure: null,
    };
    return new ProjectFolder(folder, { ...blankProject(folder), runs: [only] }, source);
  }

  get name(): string {
    return basename(this.path);
  }

  private get file(): string {
    return join(this.path, PROJECT_FILE);
  }

  /** Whether its folder has been moved or deleted since it was opened. */
  async isLost(): Promise<boolean> {
    return !(await exists(this.standaloneSource ? this.path : this.file));
  }

  /** Writing would otherwise make the folder anew, without the runs. */
  private async requireInPlace(): Promise<void> {
    if (!(await this.isLost())) return;
    throw new InputError({
      file: this.path,
      cause: "The project's folder has been moved or deleted, so nothing can be saved.",
      remedy: 'Open the project where it is now, which keeps your latest changes, or put it back.',
    });
  }

  private storedText(): Promise<string | null> {
    return readFile(this.file, 'utf8').catch(() => null);
  }

  /** A second server, or the app beside a server, may have the project open too. Its edits and runs are not saved over. */
  private async save(): Promise<void> {
    if (((await this.storedText()) ?? this.known) !== this.known)
      throw new InputError({
        file: this.file,
        cause: 'The project has been changed elsewhere since it was opened here, so nothing was saved.',
        remedy: 'Close it and open it again, and keep it open in one place only.',
      });
    await saveJson(this.file, this.content);
    this.known = await this.storedText();
  }

  /** Saves follow one another in order, each atomic. */
  async update(changes: Partial<Project>): Promise<void> {
    this.content = { ...this.content, ...changes };
    if (this.standaloneSource) return;
    const save = this.saving.then(() => this.requireInPlace()).then(() => this.save());
    this.saving = save.catch(() => undefined);
    await save;
  }

  async whenSaved(): Promise<void> {
    await this.saving;
  }

  run(number: number): ProjectRun {
    const run = this.content.runs.find((each) => each.number === number);
    if (!run) throw new InputError({ cause: `The project has no run ${number}.` });
    return run;
  }

  runFolder(number: number): RunFolder {
    const path = this.standaloneSource ? this.path : join(this.path, 'runs', `run-${number}`);
    return new RunFolder(path, this.content.runs.find((run) => run.number === number)?.design);
  }

  async addRun(order: RunOrder): Promise<number> {
    if (this.standaloneSource)
      throw new InputError({ cause: 'A folder from the command line holds one run.', remedy: 'Start a new project.' });
    await this.requireInPlace();
    // Folders that the project file does not list, as after restoring it from a backup, keep their numbers.
    const onDisk = (await readdir(join(this.path, 'runs')).catch(() => [])).map((name) =>
      Number(/^run-(\d+)$/.exec(name)?.[1] ?? 0),
    );
    const number =
      1 + Math.max(this.content.highestDeleted ?? 0, ...onDisk, ...this.content.runs.map((run) => run.number));
    const design = { ...designForMethod(order.design, order.settings), atlas: this.content.atlas ?? undefined };
    await this.update({
      runs: [...this.content.runs, { ...order, design, number, created: new Date().toISOString(), failure: null }],
    });
    return number;
  }

  /** What a run was asked to do never changes. */
  annotate(number: number, notes: Partial<Pick<ProjectRun, 'failure' | 'name' | 'rule'>>): Promise<void> {
    return this.update({ runs: this.content.runs.map((run) => (run.number === number ? { ...run, ...notes } : run)) });
  }

  async deleteRun(number: number): Promise<void> {
    if (this.standaloneSource)
      throw new InputError({
        cause: 'A folder from the command line holds one run.',
        remedy: 'Delete the folder itself.',
      });
    await this.requireInPlace();
    const folder = this.runFolder(this.run(number).number);
    if (await exists(folder.path)) {
      await folder.requireNoInput(this.paths());
      // Taking the lock shows that no other process is at work there.
      await withLock(folder.path, () => Promise.resolve());
      await withFile(folder.path, () => removeFolder(folder.path));
    }
    const { runs, highestDeleted = 0 } = this.content;
    await this.update({
      runs: runs.filter((run) => run.number !== number),
      highestDeleted: Math.max(number, highestDeleted),
    });
  }

  /** How the command line would name a run's study. Writes the run's subjects table, as its files now lie. */
  async sourceOf(number: number): Promise<StudySource> {
    if (this.standaloneSource) return this.standaloneSource;
    await this.requireInPlace();
    const { path } = this.runFolder(number);
    const subjects = join(path, 'subjects.csv');
    await saveFile(subjects, subjectsCsv(this.run(number).design, path));
    return { subjects };
  }

  paths(): string[] {
    return pathsIn((move) => withProjectPaths(this.content, move));
  }

  /** The files that the next run would read. A folder from the command line has only its own run's. */
  neededFiles(): string[] {
    const { data, atlas, runs } = this.content;
    if (this.standaloneSource) return designPaths(runs[0].design);
    const thirds = matchCovariateImages(data)?.images;
    const needed = [
      ...data.rows
        .flatMap((row, at) => (row.included && isPaired(row) ? [...row.images, thirds?.[at]] : []))
        .map((image) => image?.path),
      ...[data.mask, data.table?.path, data.subjectsTable, atlas?.image, atlas?.names],
      ...(data.surfaces ?? []),
    ];
    return [...new Set(needed)].filter((path) => typeof path === 'string');
  }

  missingFiles(): Promise<string[]> {
    return missingAmong(this.neededFiles());
  }
}
