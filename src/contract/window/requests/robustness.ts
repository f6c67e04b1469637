import { z } from 'zod';
import { settingsSchema } from '../../analysis/settings';
import type { Problem } from '../../common/problem';
import type { KernelChoice } from '../../follow-ups/kernel-choice';
import type { Robustness } from '../../follow-ups/robustness';
import { studyDesignSchema } from '../../study/study';
import { falffOptionsSchema, type FalffOutcome, type Series } from '../../tools/falff';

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
