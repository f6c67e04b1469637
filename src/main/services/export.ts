import { mkdtemp, chmod, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { FigureStyle } from '../../contract/export';
import { withFile } from '../../contract/file-error';
import type { JobControl } from '../../contract/jobs';
import { describeProblem, InputError, toOutcome } from '../../contract/problem';
import type { StudyDesign } from '../../contract/study';
import type { Labelling } from '../../core/inference/atlas';
import type { ClusterRule } from '../../core/findings/clusters';
import type { PublicationSource } from '../../core/publish/compose';
import type { Files } from '../../core/publish/run-files';
import type { Study } from '../../core/study/study';
import { removeFolder, renamePath } from './busy-files';
import { exists, makeFolder, saveFile } from './files';
import { followSignals } from './follow-signals';
import type { Installation } from './installation';
import { Cancelled, withPool } from './pool';
import type { StoredResults } from './run/read-results';
import { requireUnchanged } from './run/run-folder';
import type { StudyCache } from './study-cache';

export interface ExportOrder {
  results: StoredResults;
  /** With the images' present paths. */
  design: StudyDesign;
  labelling: Labelling | null;
  rule: ClusterRule;
  style: FigureStyle;
}

export type ExportControl = JobControl;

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
    private readonly installation: Installation,
    private readonly studies: StudyCache,
    private readonly order: ExportOrder,
  ) {}

  /** Without the images, everything but the scatter plots can still be made. */
  async source(): Promise<{ source: PublicationSource; notes: string[] }> {
    const whole = await toOutcome(() => this.sourceWithScatters());
    if (whole.ok) return { source: whole.value, notes: [] };
    const note = `There are no scatter plots, since they need the images. ${describeProblem(whole.problem)}`;
    return { source: await this.sourceWith(null), notes: [note] };
  }

  async sourceWith(study: Study | null): Promise<PublicationSource> {
    const {
      results: { record, mask, maps, traces },
      labelling,
      rule,
      style,
    } = this.order;
    const findings = { mask, maps, permutations: record.settings.permutations };
    return { record, findings, traces, labelling, rule, style, study, template: await this.installation.template() };
  }

  /** Writes every figure, table and report into a new folder, and gives notes for the user. */
  async saveAll(folder: string, control: ExportControl = {}): Promise<string[]> {
    await requireFree(folder);
    const { source, notes } = await this.source();
    const made = await followSignals(control, (signals) =>
      withPool(this.installation, { threads: 1, signal: control.signal }, (pool) =>
        pool.run('exportAll', { source, grid: this.order.results.storedGrid, signals }),
      ),
    );
    await saveFolder(folder, made.files, control.signal);
    return [...notes, ...made.notes];
  }

  /** This names subjects, so it is never part of another export. */
  async saveSubjectValues(file: string, { replace = false } = {}): Promise<void> {
    if (!replace) await requireFree(file);
    const source = await this.sourceWithScatters();
    const table = await withPool(this.installation, { threads: 1 }, (pool) =>
      pool.run('subjectValues', { source, design: this.order.design }),
    );
    await saveFile(file, table);
  }

  private async sourceWithScatters(): Promise<PublicationSource> {
    const source = await this.sourceWith(null);
    const scatters = await this.studies.hold(this.order.design, ({ study, inputs }) => {
      requireUnchanged(inputs, this.order.results.record.inputs);
      return withPool(this.installation, { threads: 1 }, (pool) => pool.run('clusterScatters', { study, source }));
    });
    return { ...source, scatters };
  }
}
