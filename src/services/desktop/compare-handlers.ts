import { dirname, join } from 'node:path';
import type { JobControl } from '../../contract/common/jobs';
import { describeStopped, type SimulationView } from '../../contract/tools/simulation';
import type { COMPARE_REQUESTS, KeptSimulation } from '../../contract/window/requests/compare';
import { compareRun, comparisonFolder, readComparison } from '../follow-ups/compare';
import { readResults } from '../run/read-results';
import type { RunFolder } from '../run/run-folder';
import { saveSimulation } from '../simulation/save-simulation';
import type { SimulationOrder } from '../simulation/simulate';
import { SimulationFolder } from '../simulation/simulation-folder';
import { removeFolder } from '../system/busy-files';
import { freePath } from '../system/files';
import { requireEmpty } from '../system/new-folder';
import { defaultThreads } from '../system/pool';
import type { Handlers } from './handlers';
import { runLabels } from './run-labels';
import type { Session } from './session';

export function compareHandlers(session: Session): Handlers<keyof typeof COMPARE_REQUESTS> {
  const { installation, host, jobs } = session;
  // The window's simulation has no folder of the user's until it has finished.
  const working = new SimulationFolder(installation, join(dirname(host.preferencesFile), 'stopped-simulation'));
  let simulated: SimulationView | null = null;
  let saved: string | null = null;

  function folderOf(run: number): RunFolder {
    const { project } = session.current;
    return project.runFolder(project.run(run).number);
  }

  /** False if the user would rather keep the one that has stopped. One that cannot be read is of no use. */
  async function discardStopped(): Promise<boolean> {
    const stopped = await working.stopped().catch(() => null);
    const question = stopped?.finished && {
      message: describeStopped(stopped),
      detail: 'It has other options. Starting this one discards it.',
      action: 'Discard and start',
      refusal: 'Keep it',
    };
    if (question && !(await host.confirm(question))) return false;
    await removeFolder(working.path);
    return true;
  }

  /** Its finished studies are let go only once the result has a folder of its own. */
  async function simulateAndKeep(order: SimulationOrder, control: JobControl): Promise<KeptSimulation> {
    const savedTo = await freePath(join(host.projectsFolder, 'TCGP simulations', 'simulation'));
    simulated = await working.simulate(order, control, (view) => saveSimulation(installation, savedTo, view));
    return { view: simulated, savedTo: (saved = savedTo) };
  }

  return {
    getComparison: async (run) => readComparison(comparisonFolder(folderOf(run)), await readResults(folderOf(run))),

    compareRun: (run) =>
      jobs.run('compare', async (control) => {
        const folder = folderOf(run);
        const results = await readResults(folder);
        const { design } = results.record;
        const { labelling } = await runLabels(session, results);
        const order = { results, design, labelling, threads: defaultThreads(), folder: comparisonFolder(folder) };
        return compareRun(installation, order, control);
      }),

    showComparison: (run) => host.open(comparisonFolder(folderOf(run))),

    simulate: ({ options, settings, run: number }) =>
      jobs.run('simulate', async (control) => {
        const folder = number === null ? null : folderOf(number);
        const run = folder && { ...(await readResults(folder)), path: folder.path };
        const order = { options, settings, run, threads: defaultThreads() };
        if (!(await working.holds(order)) && !(await discardStopped())) return null;
        return simulateAndKeep(order, control);
      }),

    getStoppedSimulation: () => working.stopped().catch(() => null),

    resumeSimulation: () =>
      jobs.run('simulate', async (control) => simulateAndKeep(await working.storedOrder(defaultThreads()), control)),

    async saveSimulation() {
      const view = simulated;
      if (!view) return null;
      const suggestion = await freePath(join(host.projectsFolder, 'simulation'));
      const folder = await host.chooseNewPath("Name the simulation's folder", suggestion);
      if (folder === null) return null;
      await requireEmpty(folder);
      await saveSimulation(installation, folder, view);
      return (saved = folder);
    },

    showSimulation: () => (saved === null ? undefined : host.open(saved)),
  };
}
