import { z } from 'zod';
import { falffOptionsSchema, type FalffOutcome, type Series } from '../falff';
import type { KernelChoice } from '../kernel-choice';
import type { Problem } from '../problem';
import type { Robustness } from '../robustness';
import { settingsSchema } from '../settings';
import { studyDesignSchema } from '../study';

const run = z.int().min(1);

export const ROBUSTNESS_REQUESTS = {
  compareKernels: z.object({ design: studyDesignSchema, settings: settingsSchema }),
  /** Of the latest comparison. */
  saveKernelTable: z.null(),
  getRobustness: run,
  assessRobustness: run,
  showRobustness: run,
  pickSeries: z.enum(['folder', 'files']),
  makeFalff: falffOptionsSchema.extend({ files: z.array(z.string()).min(1) }),
  /** The folder of the latest maps. */
  showFalff: z.null(),
};

/** Null where the user dismissed a dialog or cancelled the work. */
export interface RobustnessResponses {
  compareKernels: KernelChoice | null;
  saveKernelTable: string | null;
  /** Null if the run has not been refitted. */
  getRobustness: Robustness | null;
  assessRobustness: Robustness | null;
  showRobustness: unknown;
  /** With a problem for each file that could not be read. */
  pickSeries: { series: Series[]; problems: Problem[] } | null;
  makeFalff: FalffOutcome | null;
  showFalff: unknown;
}
