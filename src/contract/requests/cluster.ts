import { z } from 'zod';
import { clusterOptionsSchema } from '../cluster';
import { runOrderSchema } from '../project';

export const CLUSTER_REQUESTS = {
  prepareCluster: z.object({ order: runOrderSchema, options: clusterOptionsSchema }),
  getClusterPlan: z.int().min(1),
  /** Looks again at the runs' folders, which a cluster or a copy may have filled. */
  refreshRuns: z.null(),
};

/** What the user needs to take a run to the cluster. */
export interface ClusterPlanView {
  run: number;
  folder: string;
  /** The nearest folder that holds all the images and the mask. */
  dataFolder: string;
  command: string;
}

export interface ClusterResponses {
  prepareCluster: ClusterPlanView;
  /** Null if the run was not prepared for a cluster. */
  getClusterPlan: ClusterPlanView | null;
  refreshRuns: undefined;
}
