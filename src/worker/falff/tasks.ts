import { inspectSeries, makeFalff } from './falff';

export const FALFF_TASKS = {
  inspectSeries,
  makeFalff,
};
