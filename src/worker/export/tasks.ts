import type { Simulation } from '../../contract/tools/simulation';
import type { Files } from '../../core/publish/files/run-files';
import type { MethodFigure } from './draw-methods';
import { subjectValues } from './subject-values';

type Publishing = typeof import('./publish');

function publishing<Name extends keyof Publishing>(
  name: Name,
): (input: Parameters<Publishing[Name]>[0]) => Promise<Awaited<ReturnType<Publishing[Name]>>> {
  return async (input) => ((await import('./publish'))[name] as (input: unknown) => never)(input);
}

export const EXPORT_TASKS = {
  findingsFromMaps: publishing('findingsFromMaps'),
  finishRun: publishing('finishRun'),
  exportAll: publishing('exportAll'),
  previewExport: publishing('previewExport'),
  copyTable: publishing('copyTable'),
  subjectValues,
  drawPower: async (simulation: Simulation): Promise<Files> =>
    (await import('./draw-methods')).powerFigureFiles(simulation),
  drawMethods: async (figure: MethodFigure): Promise<Files> =>
    (await import('./draw-methods')).methodFigureFiles(figure),
};
