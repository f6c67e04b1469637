import { z } from 'zod';
import { runOrderSchema } from '../../project/project';
import { slurmOptionsSchema } from '../../run/slurm';

export const SLURM_REQUESTS = {
  prepareSlurm: z.object({ order: runOrderSchema, options: slurmOptionsSchema }),
  getSlurmPlan: z.int().min(1),
  /** Looks again at the runs' folders, which Slurm or a copy may have filled. */
  refreshRuns: z.null(),
};

/** What the user needs to take a run to Slurm. */
export interface SlurmPlanView {
  run: number;
  folder: string;
  /** The nearest folder that holds all the images and the mask. */
  dataFolder: string;
  command: string;
  /** For a run that the nodes can reach where it is. */
  commandInPlace: string;
}

export interface SlurmResponses {
  prepareSlurm: SlurmPlanView;
  /** Null if the run was not prepared for Slurm. */
  getSlurmPlan: SlurmPlanView | null;
  refreshRuns: undefined;
}
