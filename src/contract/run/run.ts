// The stored form of a run. A change here needs a new format version and a migration: see docs/reference/outputs.md.
import { z } from 'zod';
import { SCALE_NAMES } from '../analysis/scales';
import { MODELS, settingsSchema } from '../analysis/settings';
import { problemSchema } from '../common/problem';
import { censusSchema } from '../study/census';
import { studyDesignSchema, studySourceSchema, studySummarySchema } from '../study/study';

export const RUN_FORMAT_VERSION = 3;

/** Null where the draws are constant or too few. */
export const convergenceSchema = z.object({
  rHat: z.number().nullable(),
  bulkEss: z.number().nullable(),
  tailEss: z.number().nullable(),
});
export type Convergence = z.infer<typeof convergenceSchema>;

export const fitReportSchema = z.object({
  voxels: z.int(),
  basisSize: z.int(),
  /** The marginal likelihood's power k. */
  power: z.number().nullable(),
  /** The scale that the multiscale model was fitted at. */
  scale: z.enum(SCALE_NAMES).optional(),
  /** Of each chain. The first release stored none, since all its blocks had the settings' own. */
  length: z.object({ iterations: z.int(), burnIn: z.int() }).optional(),
  meanThreshold: z.number(),
  threshold: convergenceSchema,
  logLikelihood: convergenceSchema,
  acceptanceRate: z.number().nullable(),
});
export type FitReport = z.infer<typeof fitReportSchema>;

/** `finer` is the block's second fit, if the multiscale model made two. */
export const blockReportSchema = fitReportSchema.extend({ finer: fitReportSchema.optional() });
export type BlockReport = z.infer<typeof blockReportSchema>;

export function fitReports(blocks: BlockReport[]): FitReport[] {
  return blocks.flatMap((block) => (block.finer ? [block, block.finer] : [block]));
}

export const diagnosticsSchema = z.object({
  verdict: z.enum(['good', 'poor', 'single-chain']),
  summary: z.string(),
  /** Dice overlap of the chains' selections, pooled over pairs; null with one chain or no selection. */
  chainAgreement: z.number().nullable(),
  acceptanceRate: z.number().nullable(),
  /** Of each cluster's mean correlation. */
  clusters: z.array(convergenceSchema.extend({ cluster: z.int() })),
  blocks: z.array(blockReportSchema),
});
export type Diagnostics = z.infer<typeof diagnosticsSchema>;

export const inputFileSchema = z.object({ path: z.string(), sha256: z.string() });
export type InputFile = z.infer<typeof inputFileSchema>;

/** What was asked for. An unfinished run keeps this beside its checkpoints. */
export const runPlanSchema = z.object({
  formatVersion: z.literal(RUN_FORMAT_VERSION),
  software: z.object({ name: z.string(), version: z.string(), kernels: z.string() }),
  /** Where the run was written, so that inputs moved along with it can be found. */
  folder: z.string(),
  settings: settingsSchema,
  source: studySourceSchema,
  design: studyDesignSchema,
  /** What was noticed while the design was drawn up, which reading the images would not find again. */
  sourceChecks: z.array(problemSchema),
  census: censusSchema.optional(),
  /** Empty until the images have first been read. */
  inputs: z.array(inputFileSchema),
  /** Of the table that the subjects' values came from, when the run was planned. */
  tableSha256: z.string().optional(),
});
export type RunPlan = z.infer<typeof runPlanSchema>;

export const runRecordSchema = runPlanSchema.extend({
  finished: z.string(),
  model: z.enum(MODELS),
  seed: z.int(),
  /** The values that "automatic" settings took. */
  resolved: z.object({
    /** The warm-up and the iterations are those of the fit that was sampled longest. */
    burnIn: z.int(),
    iterations: z.int().optional(),
    kernelRange: z.number(),
    smallestCorrelation: z.number().nullable(),
    kernelRangeMm: z.number().optional(),
    /** ν, the precision of one place's plain estimate on Fisher's scale. */
    precision: z.number().optional(),
    /**
     * The SDs, in mm, of the blurs that define the scales. Absent if neither the model nor the test used them.
     * `whole` is that of the plain products, which are blurred only where the images are not smooth.
     */
    scaleWidths: z.object({ middle: z.number(), fine: z.number(), whole: z.number().optional() }).optional(),
    /** The modality whose mean is the map `mean_image`. Absent if the run has no such map. */
    meanImageOf: z.int().min(0).max(1).optional(),
  }),
  /** The name of the atlas that labelled the run. */
  atlas: z.string().nullable(),
  /** Given beside the user's own atlas. AAL labels a run only in MNI space, so there `atlas` tells. */
  isMni: z.boolean().optional(),
  study: studySummarySchema,
  warnings: z.array(z.string()),
  /** The warnings again, and the notes, each with its cause and remedy apart. */
  checks: z.array(problemSchema),
  diagnostics: diagnosticsSchema,
  seconds: z.object({
    load: z.number(),
    basis: z.number(),
    sample: z.number(),
    permute: z.number(),
    total: z.number(),
  }),
});
export type RunRecord = z.infer<typeof runRecordSchema>;

export function inMniSpace({ isMni, atlas }: Pick<RunRecord, 'isMni' | 'atlas'>): boolean {
  return isMni ?? atlas !== null;
}

/** Kept draws for plots, a list per chain, thinned to every `step`th. */
export const traceSchema = z.object({
  quantity: z.enum(['cluster', 'threshold', 'logLikelihood']),
  /** The cluster's or the block's number, from 1. */
  number: z.int(),
  step: z.int(),
  /** Absent where it is the run's. */
  burnIn: z.int().optional(),
  chains: z.array(z.array(z.number())),
});
export type Trace = z.infer<typeof traceSchema>;
