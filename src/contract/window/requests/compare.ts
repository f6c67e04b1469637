import { z } from 'zod';
import { settingsSchema } from '../../analysis/settings';
import type { ComparisonView } from '../../follow-ups/comparison';
import type { SimulationView, StoppedSimulation } from '../../tools/simulation';
import { simulationOptionsSchema } from '../../tools/simulation-options';

const run = z.int().min(1);

export const COMPARE_REQUESTS = {
  getComparison: run,
  compareRun: run,
  showComparison: run,
  /** `run` is the open project's run that the "run" design draws from. */
  simulate: z.object({ options: simulationOptionsSchema, settings: settingsSchema, run: run.nullable() }),
  getStoppedSimulation: z.null(),
  resumeSimulation: z.null(),
  /** These two act on the last simulation. */
  saveSimulation: z.null(),
  showSimulation: z.null(),
};

/** A finished simulation is saved at once. */
export interface KeptSimulation {
  view: SimulationView;
  savedTo: string;
}

/** Null means that there is none yet, or that the work or its dialog was cancelled. */
export interface CompareResponses {
  getComparison: ComparisonView | null;
  compareRun: ComparisonView | null;
  simulate: KeptSimulation | null;
  getStoppedSimulation: StoppedSimulation | null;
  resumeSimulation: KeptSimulation | null;
  /** Where it was written. */
  saveSimulation: string | null;
}
