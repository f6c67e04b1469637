import { join } from 'node:path';
import type { Request } from '../../contract/window/ipc';
import { Exporter } from '../export/export';
import type { ProjectFolder } from '../project/project-folder';
import { freePath } from '../system/files';
import { withPool } from '../system/pool';
import { chooseFileToSave } from './file-to-save';
import type { Handlers } from './handlers';
import { openRun } from './open-run';
import type { Session } from './session';

export function exportHandlers(
  session: Session,
): Handlers<'previewExport' | 'copyTable' | 'exportAll' | 'exportSubjects' | 'showExport'> {
  const { installation, host, jobs } = session;
  const exported = new WeakMap<ProjectFolder, string>();
  let previewing = new AbortController();

  async function exporterFor({ run, rule, style }: Request<'exportAll'>): Promise<Exporter> {
    const { project } = session.current;
    const folder = project.runFolder(project.run(run).number);
    return new Exporter(folder, (await openRun(session, run)).findings, rule, style);
  }

  const nullIfAborted =
    (signal: AbortSignal) =>
    (error: unknown): null => {
      if (signal.aborted) return null;
      throw error;
    };

  return {
    previewExport({ item, ...request }) {
      previewing.abort();
      const { signal } = (previewing = new AbortController());
      return exporterFor(request)
        .then(async (exporter) => {
          const { publication, notes } = await exporter.publication();
          const preview = await withPool(installation, { threads: 1, signal }, (pool) =>
            pool.run('previewExport', { publication, item }),
          );
          return { ...preview, notes: [...notes, ...preview.notes] };
        })
        .catch(nullIfAborted(signal));
    },

    async copyTable({ item, ...request }) {
      const { publication } = await (await exporterFor(request)).publication();
      const table = await withPool(installation, { threads: 1 }, (pool) =>
        pool.run('copyTable', { publication, item }),
      );
      if (table) await host.copy(table);
    },

    async exportAll(request) {
      const { project } = session.current;
      const suggestion = await freePath(join(project.path, 'export'));
      const folder = await host.chooseNewPath("Name the export's folder", suggestion);
      if (folder === null) return null;
      const saved = await jobs.run('export', async (control) =>
        (await exporterFor(request)).save(request.set ?? 'full', folder, control),
      );
      if (saved) exported.set(project, folder);
      return saved && folder;
    },

    async exportSubjects(request) {
      const file = await chooseFileToSave(session, "Save each subject's values", 'subject-values.csv');
      if (file !== null) await (await exporterFor(request)).saveSubjectValues(file, { replace: true });
      return file;
    },

    showExport() {
      const folder = exported.get(session.current.project);
      return folder === undefined ? undefined : host.open(folder);
    },
  };
}
