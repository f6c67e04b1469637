import { basename, dirname, sep } from 'node:path';
import type { SLURM_REQUESTS, SlurmPlanView } from '../../contract/window/requests/slurm';
import { designPaths } from '../inputs/relocate';
import type { ProjectFolder } from '../project/project-folder';
import { quoted } from '../slurm/scripts';
import { planForSlurm } from '../slurm/submit';
import { exists } from '../system/files';
import type { Handlers } from './handlers';
import type { Session } from './session';

function commonFolder(files: string[]): string {
  let folder = dirname(files[0]);
  while (folder !== dirname(folder) && !files.every((file) => file.startsWith(folder + sep))) folder = dirname(folder);
  return folder;
}

function planView(project: ProjectFolder, run: number): SlurmPlanView {
  const { path: folder } = project.runFolder(run);
  const dataFolder = commonFolder(designPaths(project.run(run).design));
  const word = (path: string, standIn: string): string =>
    /^\w[\w.-]*$/.test(basename(path)) ? basename(path) : standIn;
  const command = `tcgp submit ${word(folder, 'RUN_FOLDER')} --data ${word(dataFolder, 'IMAGES_FOLDER')}`;
  return { run, folder, dataFolder, command, commandInPlace: `tcgp submit ${quoted(folder)}` };
}

export function slurmHandlers(session: Session): Handlers<keyof typeof SLURM_REQUESTS> {
  const { installation, studies } = session;

  return {
    async prepareSlurm({ order, options }) {
      await session.requireCurrent(order);
      const { project, queue } = session.current;
      const { inputs } = await studies.load(order.design);
      const run = await project.addRun(order);
      try {
        const place = { source: await project.sourceOf(run), folder: project.runFolder(run).path, overwrite: false };
        await planForSlurm(installation, {
          order: { ...order, ...place },
          changes: options,
          command: ['tcgp'],
          inputs,
        });
      } finally {
        await queue.announce();
      }
      return planView(project, run);
    },

    async getSlurmPlan(run) {
      const { project } = session.current;
      return (await exists(project.runFolder(run).slurmFile)) ? planView(project, run) : null;
    },

    async refreshRuns() {
      await session.current.queue.announce();
      return undefined;
    },
  };
}
