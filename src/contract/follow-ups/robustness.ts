// A run's clusters under neighbouring priors, as stored beside the run.
import { z } from 'zod';
import { SETTING_NAMES } from '../analysis/settings';

export const ROBUSTNESS_FORMAT_VERSION = 1;

/** The run's settings with one number changed. */
export const variationSchema = z.object({ setting: z.enum(SETTING_NAMES), value: z.number() });
export type Variation = z.infer<typeof variationSchema>;

/** What stands in a cluster's place in one fit: all selected sets of its sign that share a voxel with it. */
const counterpartSchema = z.object({
  voxels: z.int(),
  /** How many connected sets that is. */
  pieces: z.int(),
  /** Null, as is the correlation, where nothing is left. */
  center: z.tuple([z.number(), z.number(), z.number()]).nullable(),
  /** Dice's coefficient with the run's cluster. */
  overlap: z.number(),
  /** The share of the run's cluster that is selected again. */
  retained: z.number(),
  meanCorrelation: z.number().nullable(),
});
export type Counterpart = z.infer<typeof counterpartSchema>;

export const robustnessSchema = z.object({
  formatVersion: z.literal(ROBUSTNESS_FORMAT_VERSION),
  /** When the run was finished, which tells it from one that has since replaced it. */
  runFinished: z.string(),
  blockCount: z.int(),
  /** `original` is the run's own value of the setting. */
  refits: z.array(variationSchema.extend({ original: z.number().nullable(), blocksFitted: z.int() })),
  clusters: z.array(
    z.object({
      id: z.int(),
      sign: z.enum(['positive', 'negative']),
      region: z.string(),
      /** In words. The first release stored none. */
      name: z.string().optional(),
      /** Null if the run had no permutations. */
      confirmed: z.boolean().nullable(),
      inRun: counterpartSchema,
      /** One for each refit. */
      inRefits: z.array(counterpartSchema),
    }),
  ),
});
export type Robustness = z.infer<typeof robustnessSchema>;
export type FollowedCluster = Robustness['clusters'][number];
