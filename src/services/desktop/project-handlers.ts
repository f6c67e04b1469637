import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import type { ProjectView } from '../../contract/window/views';
import { designFromSetup, joinTable, setupFromTable } from '../../core/cohort/setup';
import { pathsIn, relocate } from '../inputs/relocate';
import { readSubjectsTable } from '../inputs/study-source';
import { locateFiles, type ChangedFiles } from '../project/locate';
import { withProjectPaths, withSetupPaths } from '../project/paths';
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

/** A project that was moved while it was open gets the edits that could not be saved to it. */
async function withUnsavedEdits(project: ProjectFolder, lost: ProjectFolder | null): Promise<ProjectFolder> {
  if (!lost || ![lost.path, lost.formerPath].includes(project.formerPath)) return project;
  const edited = { ...lost.content, folder: project.path };
  await project.update(await relocate((move) => withProjectPaths(edited, move), lost.path, project.path));
  return project;
}

export function projectHandlers(
  session: Session,
): Handlers<
  'newProject' | 'openProject' | 'openDemo' | 'closeProject' | 'getProject' | 'saveProject' | 'relink' | 'lookAtFiles'
> {
  const { host, grants, preferences } = session;
  const switchTo = async (get: () => Promise<ProjectFolder>): Promise<ProjectView | null> => {
    if (!(await session.close())) return null;
    await session.adopt(await get());
    return session.view();
  };

  return {
    getProject: () => session.view(),
    closeProject: () => session.close(),
    lookAtFiles: () => session.current.files.look(),

    async newProject() {
      const folder = await host.chooseNewPath(
        "Name the project's folder",
        await freePath(join(host.projectsFolder, 'My study')),
      );
      if (folder === null) return null;
      await ProjectFolder.requireVacant(folder);
      return switchTo(() => ProjectFolder.create(folder));
    },

    async openProject(recent) {
      if (recent !== null && !(await preferences.read()).recent.includes(recent)) grants.require([recent]);
      const folder =
        recent ?? (await host.choose({ title: 'Open a project or a results folder', kind: 'folder' })).at(0);
      if (folder === undefined) return null;
      // Tried first, so that a wrong choice leaves the open project as it is. Closing may save to this very folder.
      await ProjectFolder.open(folder);
      const lost = await session.lostProject();
      return switchTo(async () => withUnsavedEdits(await ProjectFolder.open(folder), lost));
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
      const accept = (changed: ChangedFiles): Promise<boolean> =>
        host.confirm({ ...changed, action: 'Use them from now on', refusal: 'Do not use them' });
      await project.update(await locateFiles(project, folder, accept));
      grants.add(project.paths());
      return session.view();
    },
  };
}
