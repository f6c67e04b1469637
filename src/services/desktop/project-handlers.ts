import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import type { ProjectView } from '../../contract/window/views';
import { designFromSetup, joinTable, setupFromTable } from '../../core/cohort/setup';
import { pathsIn } from '../inputs/relocate';
import { readSubjectsTable } from '../inputs/study-source';
import { findMoved, withProjectPaths, withSetupPaths } from '../project/paths';
import { ProjectFolder } from '../project/project-folder';
import { DEMO_CHOICES, DEMO_SETTINGS, writeDemoStudy, writeSurfaceDemo } from '../simulation/demo';
import { freePath } from '../system/files';
import { defaultThreads } from '../system/pool';
import type { Handlers } from './handlers';
import type { Session } from './session';

async function createDemo({ installation, host }: Session, onSurface: boolean): Promise<ProjectFolder> {
  const settings = DEMO_SETTINGS;
  const folder = await freePath(join(host.projectsFolder, 'TCGP demo'));
  const surface = onSurface ? await writeSurfaceDemo(installation, join(folder, 'data'), settings.seed) : null;
  const { table, subjects } = await readSubjectsTable(
    surface?.subjects ?? (await writeDemoStudy(installation, join(folder, 'data'), settings.seed, defaultThreads())),
  );
  const data = { ...setupFromTable(table, subjects), covariates: DEMO_CHOICES.covariates, surfaces: surface?.surfaces };
  data.modalities.forEach((modality, index) => (modality.name = DEMO_CHOICES.modalityNames[index]));
  const project = await ProjectFolder.create(folder);
  await project.update({ data });
  await project.addRun({ ...designFromSetup(data, joinTable(data, table)), settings });
  return project;
}

export function projectHandlers(
  session: Session,
): Handlers<'newProject' | 'openProject' | 'openDemo' | 'closeProject' | 'getProject' | 'saveProject' | 'relink'> {
  const { host, grants, preferences } = session;
  const switchTo = async (get: () => Promise<ProjectFolder>): Promise<ProjectView | null> => {
    if (!(await session.close())) return null;
    await session.adopt(await get());
    return session.view();
  };

  return {
    getProject: () => session.view(),
    closeProject: () => session.close(),

    async newProject() {
      const folder = await host.chooseNewPath(
        "Name the project's folder",
        await freePath(join(host.projectsFolder, 'My study')),
      );
      return folder === null ? null : switchTo(() => ProjectFolder.create(folder));
    },

    async openProject(recent) {
      if (recent !== null && !(await preferences.read()).recent.includes(recent)) grants.require([recent]);
      const folder =
        recent ?? (await host.choose({ title: 'Open a project or a results folder', kind: 'folder' })).at(0);
      return folder === undefined ? null : switchTo(() => ProjectFolder.open(folder));
    },

    async openDemo(kind) {
      if (!(await switchTo(() => createDemo(session, kind === 'surface')))) return null;
      await session.current.queue.resume(1);
      return session.view();
    },

    async saveProject({ folder, data, settings }) {
      const { project } = session.current;
      if (folder !== project.path) throw new InputError({ file: folder, cause: 'This project is no longer open.' });
      grants.require(pathsIn((move) => withSetupPaths(data, move)));
      await project.update({ data, settings });
    },

    async relink() {
      const { project } = session.current;
      const folder = (await host.choose({ title: 'Choose the folder that the files are in now', kind: 'folder' })).at(
        0,
      );
      if (folder === undefined) return null;
      const missing = await project.missingFiles();
      const moves = await findMoved(missing, project.paths(), folder);
      if (moves.size === 0) {
        const cause = 'None of the missing files is here, or there are several that fit equally well.';
        throw new InputError({ file: folder, cause, remedy: 'Choose the folder that holds one copy of them.' });
      }
      grants.add([...moves.values()]);
      await project.update(withProjectPaths(project.content, (path) => moves.get(path) ?? path));
      return session.view();
    },
  };
}
