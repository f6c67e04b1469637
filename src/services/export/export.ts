import { mkdtemp, chmod, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { withFile } from '../../contract/common/file-error';
import type { JobControl } from '../../contract/common/jobs';
import { describeProblem, InputError, toOutcome } from '../../contract/common/problem';
import type { FindingsRule } from '../../contract/run/findings';
import type { FigureStyle, FileSet } from '../../contract/tools/export';
import type { Findings } from '../../core/findings/findings';
import { plottedPlaces } from '../../core/publish/figures/plotted-places';
import type { Files } from '../../core/publish/files/run-files';
import { publicationOf, type Publication } from '../../core/publish/publication';
import type { RunFindings } from '../run/run-findings';
import type { RunFolder } from '../run/run-folder';
import { removeFolder, renamePath } from '../system/busy-files';
import { exists, makeFolder, saveFile } from '../system/files';
import { followSignals } from '../system/follow-signals';
import { Cancelled, withPool } from '../system/pool';
import { followUpFiles, readFollowUps } from './follow-ups';

async function requireFree(path: string): Promise<void> {
  if (await exists(path))
    throw new InputError({
      file: path,
      cause: 'This exists already, and an export replaces nothing.',
      remedy: 'Choose another name.',
    });
}

/** The folder appears whole or not at all. */
async function saveFolder(folder: string, files: Files, signal?: AbortSignal): Promise<void> {
  const parent = dirname(folder);
  await makeFolder(parent);
  const draft = await withFile(folder, () => mkdtemp(join(parent, `.${basename(folder)}-`)));
  try {
    for (const [name, content] of files) {
      if (signal?.aborted) throw new Cancelled();
      await saveFile(join(draft, name), content);
    }
    // A temporary folder is private; the export should be as open as its surroundings.
    await chmod(draft, (await stat(parent)).mode).catch(() => undefined);
    await requireFree(folder);
    await withFile(folder, () => renamePath(draft, folder));
  } finally {
    await removeFolder(draft);
  }
}

/** Exports of one run. The window and the command line both use this. */
export class Exporter {
  constructor(
    private readonly folder: RunFolder,
    private readonly run: RunFindings,
    private readonly rule: FindingsRule,
    private readonly style: FigureStyle,
  ) {}

  /** Without the images, all that the run has stored can still be shown. */
  async publication(): Promise<{ publication: Publication; notes: string[] }> {
    const { installation, results } = this.run;
    const { findings, problem: ofFindings } = await this.run.under(this.rule);
    const places = await toOutcome(() => this.run.evidenceFor(plottedPlaces(findings)));
    const problem = ofFindings ?? (places.ok ? null : places.problem);
    const { notes, ...followUps } = await readFollowUps(this.folder, results);
    const lack =
      'Where the run has not stored them, there are no scatter plots or intervals, since they need the images.';
    return {
      publication: {
        ...publicationOf(findings, results.traces, await installation.anatomy(), this.style),
        ...followUps,
        placeEvidence: places.ok ? places.value : {},
      },
      notes: problem ? [`${lack} ${describeProblem(problem)}`, ...notes] : notes,
    };
  }

  /** Writes a set of files into a new folder. The notes are for the user. */
  async save(set: FileSet, folder: string, control: JobControl = {}): Promise<{ findings: Findings; notes: string[] }> {
    await requireFree(folder);
    const { publication, notes } = await this.publication();
    const order = {
      publication,
      set,
      grid: this.run.results.storedGrid,
      followUpFiles: await followUpFiles(this.folder, publication),
    };
    const made = await followSignals(control, (signals) =>
      withPool(this.run.installation, { threads: 1, signal: control.signal }, (pool) =>
        pool.run('exportAll', { ...order, signals }),
      ),
    );
    await saveFolder(folder, made.files, control.signal);
    return { findings: publication.findings, notes: [...notes, ...made.notes] };
  }

  /** This names subjects, so it is never part of another export. */
  async saveSubjectValues(file: string, { replace = false } = {}): Promise<void> {
    if (!replace) await requireFree(file);
    const { findings, problem } = await this.run.under(this.rule);
    if (problem) throw new InputError(problem);
    await saveFile(file, await this.run.withImages((study, pool) => pool.run('subjectValues', { findings, study })));
  }
}
