import { basename } from 'node:path';
import { counted, listed } from '../../contract/common/wording';
import { DEFAULT_KERNEL_GRID, type KernelChoice } from '../../contract/follow-ups/kernel-choice';
import type { ROBUSTNESS_REQUESTS } from '../../contract/window/requests/robustness';
import { kernelCsv } from '../../core/robustness/kernel-choice/verdict';
import { makeFalffMaps } from '../falff/falff';
import { findSeries } from '../falff/find-series';
import { compareKernels } from '../follow-ups/kernel-choice';
import { assessRobustness, readRobustness, robustnessPaths } from '../follow-ups/robustness';
import { designPaths } from '../inputs/relocate';
import type { RunFolder } from '../run/run-folder';
import { saveFile } from '../system/files';
import { defaultThreads } from '../system/pool';
import { chooseFileToSave } from './file-to-save';
import { Grants } from './grants';
import { IMAGE_EXTENSIONS, type Handlers } from './handlers';
import type { Session } from './session';

export function robustnessHandlers(session: Session): Handlers<keyof typeof ROBUSTNESS_REQUESTS> {
  const { installation, host, grants, jobs } = session;
  /** Series belong to no project, so they stay granted when one is closed. */
  const seriesGrants = new Grants();
  let kernels: KernelChoice | null = null;
  let falffFolder: string | null = null;
  const runFolder = (number: number): RunFolder => {
    const { project } = session.current;
    return project.runFolder(project.run(number).number);
  };
  const mayReplace = (files: string[]): Promise<boolean> =>
    host.confirm({
      message: `Replace ${counted(files.length, 'file')} in this folder?`,
      detail: `Made from other series or with other values: ${listed(
        files.map((file) => basename(file)),
        4,
      )}.`,
      action: 'Replace',
      refusal: 'Keep the existing files',
    });

  return {
    async compareKernels({ design, settings }) {
      grants.require(designPaths(design));
      const request = { design, settings, grid: DEFAULT_KERNEL_GRID };
      const choice = await jobs.run('kernel', (control) => compareKernels(installation, request, control));
      kernels = choice ?? kernels;
      return choice;
    },

    async saveKernelTable() {
      if (kernels === null) return null;
      const file = await chooseFileToSave(session, 'Save the table of kernels', 'kernels.csv');
      if (file !== null) await saveFile(file, kernelCsv(kernels));
      return file;
    },

    getRobustness: (run) => readRobustness(runFolder(run)),
    assessRobustness: (run) =>
      jobs.run('robustness', (control) =>
        assessRobustness(installation, runFolder(run), { threads: defaultThreads() }, control),
      ),
    showRobustness: (run) => host.open(robustnessPaths(runFolder(run)).folder),

    async pickSeries(kind) {
      const chosen = await host.choose(
        kind === 'folder'
          ? { title: 'Choose a folder of resting-state series', kind }
          : { title: 'Choose a 4D series for each subject', kind, extensions: IMAGE_EXTENSIONS },
      );
      if (chosen.length === 0) return null;
      const found = await findSeries(installation, chosen);
      seriesGrants.add(found.series.map(({ path }) => path));
      return found;
    },

    async makeFalff(order) {
      seriesGrants.require(order.files);
      const folder = (await host.choose({ title: 'Choose a folder for the fALFF maps', kind: 'folder' })).at(0);
      if (folder === undefined) return null;
      const request = { ...order, folder, threads: defaultThreads(), mayReplace };
      const outcome = await jobs.run('falff', (control) => makeFalffMaps(installation, request, control));
      falffFolder = outcome?.folder ?? falffFolder;
      return outcome;
    },

    showFalff: () => (falffFolder === null ? null : host.open(falffFolder)),
  };
}
