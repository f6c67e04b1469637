// What a simulation found, as simulation.json stores it.
import { z } from 'zod';
import { settingsSchema } from '../analysis/settings';
import { COMPARATOR_NAMES, SCREEN_NAMES, type MethodMaps } from '../follow-ups/comparison';
import { SIMULATION_OPTIONS, simulationOptionsSchema } from './simulation-options';

export const SIMULATION_FORMAT_VERSION = 1;

export const SIGNS = ['positive', 'negative'] as const;
export const MEASURES = {
  sensitivity: 'Sensitivity',
  specificity: 'Specificity',
  fdr: 'FDR',
  detection: 'Regions found',
} as const;
export type Measure = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

export const MEASURES_NOTE =
  'Means over the replicates, with standard errors in brackets. Sensitivity is the share of true voxels found with the right sign; specificity the share of other voxels left unmarked; FDR the share of marked voxels that are false, or 0 if none is marked. A region counts as found if any of its voxels is.';

/** One scored map: a comparator's, or a sampler's selected or confirmed one. */
const scoredSchema = z.object({
  subjects: z.int(),
  method: z.enum([...COMPARATOR_NAMES, ...SCREEN_NAMES, 'slice', 'gibbs', 'hybrid']),
  confirmed: z.boolean(),
});
export type Scored = z.infer<typeof scoredSchema>;

/** Null where there is nothing to count, such as sensitivity without a true voxel. */
const scoreSchema = z.record(z.enum(MEASURE_NAMES), z.number().nullable());
export type Score = z.infer<typeof scoreSchema>;

/** One replicate gives no standard error. */
const estimateSchema = z.object({ mean: z.number(), standardError: z.number().nullable() }).nullable();
export type Estimate = z.infer<typeof estimateSchema>;
const estimatesSchema = z.record(z.enum(MEASURE_NAMES), estimateSchema);

export const simulationSchema = z.object({
  formatVersion: z.literal(SIMULATION_FORMAT_VERSION),
  software: z.object({ name: z.string(), version: z.string() }),
  options: simulationOptionsSchema,
  settings: settingsSchema,
  /** The mean size of the true correlation is over both signs and all replicates; null without a true voxel. */
  truth: z.object({ voxels: z.int(), positive: z.int(), negative: z.int(), meanCorrelation: z.number().nullable() }),
  /** How many studies TCGP fitted with each likelihood. */
  models: z.object({ joint: z.int(), marginal: z.int(), multiscale: z.int().default(0) }),
  warnings: z.array(z.string()),
  summary: z.array(scoredSchema.extend({ positive: estimatesSchema, negative: estimatesSchema })),
  replicates: z.array(scoredSchema.extend({ replicate: z.int(), positive: scoreSchema, negative: scoreSchema })),
});
export type Simulation = z.infer<typeof simulationSchema>;

export interface SimulationView {
  simulation: Simulation;
  /** The first replicate's hits and errors, at each sample size. */
  pictures: (MethodMaps & { subjects: number })[];
}

export interface StoppedSimulation extends Pick<Simulation, 'options' | 'settings'> {
  /** How many studies it has in all, and how many of them need not be analysed again. */
  studies: number;
  finished: number;
}

export function describeStopped({ finished, studies }: StoppedSimulation): string {
  return `A stopped simulation has finished ${finished} of its ${studies} studies.`;
}

export function scoredLabel({ method, confirmed }: Omit<Scored, 'subjects'>): string {
  return SIMULATION_OPTIONS.methods.choices[method] + (confirmed ? ', confirmed' : '');
}

/** "0.976 (0.002)" */
export function describeEstimate(estimate: Estimate): string {
  if (estimate === null) return '–';
  const { mean, standardError } = estimate;
  return mean.toFixed(3) + (standardError === null ? '' : ` (${standardError.toFixed(3)})`);
}
