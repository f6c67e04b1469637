import { join } from 'node:path';
import type { Request } from '../../../contract/ipc';
import { Exporter } from '../export';
import { freePath } from '../files';
import { withPool } from '../pool';
import { readResults } from '../run/read-results';
import { chooseFileToSave } from './file-to-save';
import type { Handlers } from './handlers';
import { runLabels } from './run-labels';
import type { Session } from './session';

export function exportHandlers(
  session: Session,
): Handlers<'previewExport' | 'copyTable' | 'exportAll' | 'cancelExport' | 'exportSubjects' | 'showExport'> {
  const { installation, host, studies } = session;
  let exported: string | null = null;
  let previewing = new AbortController();

  async function exporterFor({ run, rule, style }: Request<'exportAll'>): Promise<Exporter> {
    const { project } = session.current;
    const results = await readResults(project.runFolder(project.run(run).number));
    return new Exporter(installation, studies, {
      results,
      design: results.record.design,
      rule,
      style,
      labelling: (await runLabels(session, results)).labelling,
    });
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
          const { source, notes } = await exporter.source();
          const preview = await withPool(installation, { threads: 1, signal }, (pool) =>
            pool.run('previewExport', { source, item }),
          );
          return { ...preview, notes: [...notes, ...preview.notes] };
        })
        .catch(nullIfAborted(signal));
    },

    async copyTable({ item, ...request }) {
      const source = await (await exporterFor(request)).sourceWith(null);
      const table = await withPool(installation, { threads: 1 }, (pool) => pool.run('copyTable', { source, item }));
      if (table) host.copy(table);
    },

    async exportAll(request) {
      const suggestion = await freePath(join(session.current.project.path, 'export'));
      const folder = await host.chooseNewPath("Name the export's folder", suggestion);
      if (folder === null) return null;
      const { signal } = (session.exporting = new AbortController());
      const onProgress = (share: number): void => host.emit({ type: 'exporting', share });
      const notes = await (
        await exporterFor(request)
      )
        .saveAll(folder, { signal, onProgress })
        .catch(nullIfAborted(signal));
      return notes && (exported = folder);
    },

    cancelExport: () => session.exporting?.abort(),

    async exportSubjects(request) {
      const file = await chooseFileToSave(session, "Save each subject's values", 'subject-values.csv');
      if (file !== null) await (await exporterFor(request)).saveSubjectValues(file, { replace: true });
      return file;
    },

    showExport() {
      return exported === null ? undefined : host.open(exported);
    },
  };
}
