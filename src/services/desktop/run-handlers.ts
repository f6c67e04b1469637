import { join } from 'node:path';
import { InputError, toOutcome } from '../../contract/common/problem';
import { withCurrentMethod } from '../../contract/project/migrations';
import type { RunOrder } from '../../contract/project/project';
import { RERUNS } from '../../core/analysis/reruns';
import { NO_QUESTION } from '../../core/analysis/resolve';
import { isParcellationName } from '../../core/formats/image-names';
import { commandLine, rerunCommands } from '../../core/publish/files/command-line';
import { judgeSpace } from '../../core/space/atlas/template-space';
import { readOwnAtlas } from '../inputs/own-atlas';
import { freePath } from '../system/files';
import { Cancelled, withPool } from '../system/pool';
import { IMAGE_EXTENSIONS, type Handlers } from './handlers';
import { openRun } from './open-run';
import type { Session } from './session';

export function runHandlers(
  session: Session,
): Handlers<
  | 'startRun'
  | 'getFirstMap'
  | 'pauseRun'
  | 'resumeRun'
  | 'cancelRun'
  | 'renameRun'
  | 'deleteRun'
  | 'saveRule'
  | 'getResults'
  | 'getEvidence'
  | 'confirmAgain'
  | 'runAgain'
  | 'askRelative'
  | 'pickAtlas'
  | 'clearAtlas'
  | 'setAtlasProbability'
  | 'showRun'
> {
  const { installation, host } = session;

  async function repeat(run: number, change: (order: RunOrder) => Partial<RunOrder>): Promise<number> {
    const { project, queue } = session.current;
    const { design, settings, problems, census, tableSha256 } = project.run(run);
    const order = { design, settings, problems, census, tableSha256 };
    const number = await project.addRun({ ...order, ...change(order) });
    await queue.resume(number);
    return number;
  }

  return {
    async startRun(order) {
      await session.requireCurrent(order);
      const { project, queue } = session.current;
      const number = await project.addRun(order);
      await queue.resume(number);
      return number;
    },

    // From the copy that the window's checks made, while the run makes its own. The run reports any fault.
    async getFirstMap(number) {
      const { design, settings } = session.current.project.run(number);
      const outcome = await toOutcome(() =>
        session.studies.use(design, async ({ study }, pool) => ({
          mask: { ...study.mask, voxels: study.mask.voxels.slice() },
          isMni: judgeSpace(study, settings.space).isMni,
          plain: await pool.run('plainMap', study),
        })),
      );
      return outcome.ok ? outcome.value : null;
    },

    pauseRun: (number) => session.current.queue.pause(number),
    resumeRun: (number) => session.current.queue.resume(number),
    cancelRun: (number) => session.current.queue.cancel(number),

    async renameRun({ run, name }) {
      const { project, queue } = session.current;
      await project.annotate(run, { name: name.trim() || undefined });
      await queue.announce();
    },

    async deleteRun(number) {
      const { project, queue } = session.current;
      const question = {
        message: `Delete run ${number}?`,
        detail: `Its folder, ${project.runFolder(number).path}, is removed for good, with all that is in it. Your images are not touched.`,
        action: 'Delete',
        refusal: 'Keep it',
      };
      if (!(await host.confirm(question))) return;
      if (queue.isGoing(number) || session.jobs.busy)
        throw new InputError({
          cause: `Run ${number} may be in use.`,
          remedy: 'Wait for the work that is going, or cancel it.',
        });
      await project.deleteRun(number);
      await queue.announce();
    },

    // On a read-only drive the rule cannot be saved, and lasts until the project is closed.
    saveRule: ({ run, rule }) => session.current.project.annotate(run, { rule }).catch(() => undefined),

    async getResults(number) {
      const { project } = session.current;
      const { design, rule } = project.run(number);
      const folder = project.runFolder(number);
      const opened = await openRun(session, number, { afresh: true });
      const { results } = opened.findings;
      const { record } = results;
      const { labelling, problem, ...reading } = opened.labels;
      const labels = labelling && { ...labelling, ...reading, regionNames: [...labelling.regionNames] };
      // On a read-only drive the subjects table cannot be brought up to date, and the stored one stands.
      const source = await project.sourceOf(number).catch(() => record.source);
      const shell = process.platform === 'win32' ? 'powershell' : 'posix';
      const command = commandLine(source, design, record.settings, await freePath(`${folder.path}-again`), shell);
      return {
        ...results,
        ownLabels: undefined,
        labels,
        atlasProblem: problem,
        brodmann: await opened.findings.brodmann(),
        rule: rule ?? record.settings,
        command,
        rerunCommands: rerunCommands(folder.path, shell),
      };
    },

    async getEvidence({ run, sets }) {
      const { findings } = await openRun(session, run);
      const count = findings.results.mask.voxels.length;
      const all = sets.flatMap((set) => [set, ...(set.parts ?? [])]);
      if (all.some(({ members }) => members.length === 0 || members.some((place) => place < 0 || place >= count)))
        throw new Error('Malformed request: getEvidence.');
      return findings.evidenceFor(sets).catch((error: unknown) => {
        if (error instanceof Cancelled) return null;
        throw error;
      });
    },

    confirmAgain: (run) => repeat(run, ({ settings }) => ({ settings: RERUNS.confirm.settings(settings) })),
    runAgain: (run) => repeat(run, ({ settings }) => ({ settings: RERUNS.rerun.settings(settings) })),
    askRelative: (run) =>
      repeat(run, ({ design, settings }) => ({
        design: { ...design, ...NO_QUESTION, relative: true },
        settings: { ...withCurrentMethod(settings), model: 'auto', test: 'sign-flip' },
      })),

    async pickAtlas() {
      const { project } = session.current;
      const image = (
        await session.choose({
          title: "Choose the atlas's image of labels or probabilities",
          kind: 'file',
          extensions: IMAGE_EXTENSIONS,
        })
      ).at(0);
      if (image === undefined) return false;
      // A surface's parcellation holds its own names, and is checked against the run that it labels.
      if (isParcellationName(image)) {
        await project.update({ atlas: { image, names: null } });
        return true;
      }
      const question = { title: 'Choose its list of region names (cancel to use numbers)', kind: 'file' } as const;
      const atlas = { image, names: (await session.choose(question)).at(0) ?? null };
      await withPool(installation, { threads: 1 }, (pool) => readOwnAtlas(pool, atlas));
      await project.update({ atlas });
      return true;
    },

    clearAtlas: () => session.current.project.update({ atlas: null }),

    setAtlasProbability(probability) {
      const { project } = session.current;
      const { atlas } = project.content;
      return project.update({ atlas: atlas && { ...atlas, probability } });
    },

    showRun({ run, what }) {
      const { project } = session.current;
      const { path } = project.runFolder(project.run(run).number);
      return host.open(what === 'report' ? join(path, 'report.html') : path);
    },
  };
}
