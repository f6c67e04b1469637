// What decides the findings of a finished run, and what the subjects' images add to them.
import { z } from 'zod';
import { settingValuesSchema, type Settings } from '../analysis/settings';

export const MOST_FLOOR = 0.95;
export const FLOOR_HELP =
  'Keeps only the places whose sample r, or difference in r, is at least this strong. The test vouches for some correlation, not for this much.';

/** The settings that can be changed without fitting again. */
export const RULE_SETTINGS = ['pipThreshold', 'minCluster', 'connectivity', 'peakDistance'] as const;

/** `minCorrelation` is the effect floor. A run's own files have none. */
export type FindingsRule = Pick<Settings, (typeof RULE_SETTINGS)[number]> & { minCorrelation?: number };

const error = `must be a number from 0 to ${MOST_FLOOR}`;
export const floorSchema = z.number({ error }).min(0, { error }).max(MOST_FLOOR, { error });

export const findingsRuleSchema: z.ZodType<FindingsRule> = z.intersection(
  settingValuesSchema,
  z.object({ minCorrelation: floorSchema.optional() }),
);

/** Of a mean sample correlation, at 95%. */
const intervalSchema = z.object({ lower: z.number(), upper: z.number() });
export type Interval = z.infer<typeof intervalSchema>;

/** The mean sample correlation without some subjects, who are given by their places in the design. */
const leftOutSchema = z.object({ subjects: z.array(z.int()), correlation: z.number() });
export type LeftOut = z.infer<typeof leftOutSchema>;

/** Where the design has families, each of these leaves out whole ones. */
const influenceSchema = z.object({
  /** Without the one who moves it furthest, either way. */
  furthest: leftOutSchema,
  /** Without the one, and without the two, who do most to strengthen it. */
  weakest: z.tuple([leftOutSchema, leftOutSchema]),
});
export type Influence = z.infer<typeof influenceSchema>;

const regionTestSchema = z.object({ p: z.number(), pFwe: z.number().nullable() });
/** `pFwe` is corrected over the regions of interest, or over all if none were named. It is null for any other region. */
export type RegionTest = z.infer<typeof regionTestSchema>;

/** The correlation at one value of the question's column. */
const coursePointSchema = intervalSchema.extend({ at: z.number(), estimate: z.number() });
export type CoursePoint = z.infer<typeof coursePointSchema>;

/** The plain estimate without the flagged outliers, by ranks, at one site, or at all others. Null if too few are left. */
const reanalysisSchema = z.object({
  kind: z.enum(['outliers', 'ranks', 'site', 'other-sites']),
  site: z.string().optional(),
  subjects: z.int(),
  estimate: z.number().nullable(),
});
export type Reanalysis = z.infer<typeof reanalysisSchema>;

const reanalysesSchema = z.object({
  /** How many of the set's places they were worked out from. */
  places: z.int(),
  variants: z.array(reanalysisSchema),
  /** For each of two compared correlations: both modalities' SD, and the slope of the second on the first. */
  spreads: z.array(z.object({ sds: z.array(z.number()), slope: z.number() })),
});
export type Reanalyses = z.infer<typeof reanalysesSchema>;

const setEvidenceSchema = z.object({
  interval: intervalSchema,
  /** Where two correlations are compared, each one's own. `interval` and `influence` are then of their difference. */
  groupIntervals: z.array(intervalSchema).optional(),
  /** Only a cluster has an influence and points. */
  influence: influenceSchema.optional(),
  /** Per subject and modality, the mean of the adjusted, standardised image. Null for a subject without data there. */
  points: z.array(z.tuple([z.number(), z.number()]).nullable()).optional(),
  course: z.array(coursePointSchema).optional(),
  /** Of a cluster or the whole mask. Runs before format version 3 stored none. */
  reanalyses: reanalysesSchema.optional(),
  /** Only the whole mask has these. `p` and the regions' tests are absent if the run's test was skipped. */
  whole: z.object({ estimate: z.number(), p: z.number().optional(), regions: z.array(regionTestSchema) }).optional(),
});
export type SetEvidence = z.infer<typeof setEvidenceSchema>;

/** By each set's key. A run keeps that of its own clusters and parcels. */
export const evidenceSchema = z.record(z.string(), setEvidenceSchema);
export type Evidence = z.infer<typeof evidenceSchema>;
export const EVIDENCE_FILE = 'resampling.json';

const places = z.custom<Int32Array>((value) => value instanceof Int32Array);

/** Places in the mask. A set of the kind "cluster" gets all that a scatter plot needs, whatever drew it. */
export const placeSetSchema = z.object({
  kind: z.enum(['cluster', 'parcel', 'mask']),
  members: places,
  /** Of the whole mask: its atlas regions, which are tested together. */
  parts: z.array(z.object({ members: places, ofInterest: z.boolean() })).optional(),
});
export type PlaceSet = z.infer<typeof placeSetSchema>;
