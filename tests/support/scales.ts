import { withScales } from '../../src/main/services/with-scales';
import '../../src/worker/cache-file';
import { SCALE_TASKS } from '../../src/worker/tasks/scales';

const onThisThread = { threads: 1, run: async (name, input) => SCALE_TASKS[name](input) };

export const withScalesOf = (study, work, needed = true) =>
  withScales(onThisThread, study, { needed }, async (scales) => work(scales));
