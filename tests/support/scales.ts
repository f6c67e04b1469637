import '../../src/worker/working-copy/transfer';
import { withScales } from '../../src/services/working-copy/with-scales';
import { SCALE_TASKS } from '../../src/worker/working-copy/scales';

const onThisThread = { threads: 1, run: async (name, input) => SCALE_TASKS[name](input) };

export const withScalesOf = (study, work, needed = true, methodVersion = 3) =>
  withScales(onThisThread, study, { needed, settings: { methodVersion } }, async (scales) => work(scales));
