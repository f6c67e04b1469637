import { join } from 'node:path';
import type { COMPARE_REQUESTS } from '../../../contract/requests/compare';
import type { SimulationView } from '../../../contract/simulation';
import { compareRun, comparisonFolder, readComparison } from '../compare';
import { freePath } from '../files';
import { requireEmpty } from '../new-folder';
import { defaultThreads } from '../pool';
import { readResults } from '../run/read-results';
import type { RunFolder } from '../run/run-folder';
import { saveSimulation } from '../simulation/save-simulation';
import { simulate } from '../simulation/simulate';
import type { Handlers } from './handlers';
import { runLabels } from './run-labels';
import type { Session } from './session';

export function compareHandlers(session: Session): Handlers<keyof typeof COMPARE_REQUESTS> {
  const { installation, host, jobs } = session;
  const threads = defaultThreads();
  let simulated: SimulationView | null = null;
  let saved: string | null = null;

  function folderOf(run: number): RunFolder {
    const { project } = session.current;
    return project.runFolder(project.run(run).number);
  }

  return {
    getComparison: async (run) => readComparison(comparisonFolder(folderOf(run)), await readResults(folderOf(run))),

    compareRun: (run) =>
      jobs.run('compare', async (control) => {
        const { design } = session.current.project.run(run);
        const folder = folderOf(run);
        const results = await readResults(folder);
        const { labelling } = await runLabels(session, results);
        const order = { results, design, labelling, threads, folder: comparisonFolder(folder) };
        return compareRun(installation, order, control);
      }),

    showComparison: (run) => host.open(comparisonFolder(folderOf(run))),

    simulate: ({ options, settings, run: number }) =>
      jobs.run('simulate', async (control) => {
        const folder = number === null ? null : folderOf(number);
        const run = folder && { ...(await readResults(folder)), path: folder.path };
        return (simulated = await simulate(installation, { options, settings, run, threads }, control));
      }),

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
