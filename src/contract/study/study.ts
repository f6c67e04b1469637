import { z } from 'zod';
import { problemSchema } from '../common/problem';
import { ownAtlasSchema } from './atlas';

export function pairOf<Schema extends z.ZodType>(schema: Schema): z.ZodTuple<[Schema, Schema], null> {
  return z.tuple([schema, schema]);
}

/** `volume` counts from 0 within a 4D file. Null means that the file must hold just one. */
export const imageRefSchema = z.object({ path: z.string().min(1), volume: z.int().min(0).nullable() });
export type ImageRef = z.infer<typeof imageRefSchema>;

export const subjectSchema = z.object({
  id: z.string(),
  images: pairOf(imageRefSchema),
  /** A third image, which is regressed out of both at each voxel. */
  covariateImage: imageRefSchema.optional(),
  /** The subject's cells in the covariate table, by column name, as text. */
  values: z.record(z.string(), z.string()),
});
export type Subject = z.infer<typeof subjectSchema>;

export const DEFAULT_MODALITY_NAMES: [string, string] = ['Modality 1', 'Modality 2'];
export const DEFAULT_COVARIATE_IMAGE_NAME = 'Covariate image';

export const ZERO_CHOICES = ['values', 'missing'] as const;
/** The least coverage that is offered where a few subjects cost the mask much. */
export const OFFERED_COVERAGE = 0.7;

/** What the user has said about how images are to be read. Absent means no. */
export const imageChoicesSchema = z.object({
  /** Images and a mask on other grids may be brought to one. */
  resample: z.boolean().optional(),
  /** Analyze images run from left to right, not from right to left. */
  flipAnalyze: z.boolean().optional(),
  /** What zeros within the mask are. If this is absent, the data decide at each place. */
  zeros: z.enum(ZERO_CHOICES).optional(),
  /** The least share of subjects who must have data at a place, which is then analysed on those. Absent means all. */
  minCoverage: z.number().gt(0).lt(1).optional(),
});
export type ImageChoices = z.infer<typeof imageChoicesSchema>;

/** What the user has said about the subjects besides their covariates. Absent means no. */
export const cohortChoicesSchema = z.object({
  /** The column whose equal values mark relatives, or scans of one person. */
  family: z.string().optional(),
  /** Each subject's means over the mask are covariates. */
  adjustGlobal: z.boolean().optional(),
  /** Numeric covariates that are adjusted for by a spline, and not by a straight line. */
  curved: z.array(z.string()).optional(),
  // The question. At most one of the next three is given, and with none it is where the modalities correlate.
  /** The two groups whose correlations are compared, as the second minus the first, and how many pairs are in all. */
  compareGroups: z
    .object({ column: z.string(), levels: pairOf(z.string()), comparisons: z.int().min(2).optional() })
    .optional(),
  /** The numeric column that the correlation may change with. */
  variesWith: z.string().optional(),
  /** Each place's correlation is set against the level of the whole mask. */
  relative: z.boolean().optional(),
  /** The atlas regions, named beforehand, over which alone the regions' p-values are corrected. */
  regionsOfInterest: z.array(z.string()).optional(),
});
export type CohortChoices = z.infer<typeof cohortChoicesSchema>;

/** The meshes that surface data lie on: one, or one for each hemisphere. Absent for volumes. */
export const surfacesSchema = z.array(z.string()).min(1).optional();

/** What is to be analysed, however the user gave it. Paths are absolute. */
export const studyDesignSchema = z.object({
  subjects: z.array(subjectSchema),
  modalityNames: pairOf(z.string()),
  /** Present if a third image is adjusted for. Every subject must then have one. */
  covariateImageName: z.string().optional(),
  mask: z.string().nullable(),
  /** The file that the subjects' values came from, for messages. */
  table: z.string().nullable(),
  covariates: z.array(z.string()),
  /** Covariates whose numbers are codes, not amounts. */
  categorical: z.array(z.string()),
  /** The column whose groups' means are removed, and within which the permutation test permutes. */
  group: z.string().nullable(),
  ...cohortChoicesSchema.shape,
  ...imageChoicesSchema.shape,
  /** The source's subjects who lack a value or an image were left out on request. */
  dropMissing: z.boolean().optional(),
  /**
   * As methods before version 3 took a study: resampled without averaging, with no search for missing values, and with
   * groups compared without adjusting their correlations.
   */
  earlierReading: z.boolean().optional(),
  atlas: ownAtlasSchema.optional(),
  surfaces: surfacesSchema,
});
export type StudyDesign = z.infer<typeof studyDesignSchema>;

const covariateSource = {
  table: z.string().optional(),
  idColumn: z.string().optional(),
  /** A folder or a 4D file, as each of `stacks` is. */
  covariateImage: z
    .object({ path: z.string(), kind: z.string().optional(), pattern: z.string().optional() })
    .optional(),
};

/**
 * How the command line names a study. Each of `stacks` is a 4D file or a folder. `table` is joined by ID, except
 * that beside 4D files without `volumeIds` it has one row per volume, in order.
 */
export const studySourceSchema = z.union([
  z.object({ subjects: z.string(), ...covariateSource }),
  z.object({
    stacks: pairOf(z.string()),
    ...covariateSource,
    /** A file that lists the subject of each volume. */
    volumeIds: z.string().optional(),
    /** Which of each subject's images to take from a folder. */
    kinds: pairOf(z.string().nullable()).optional(),
    /** Where the ID stands in a folder's paths, as in smwp1{id}.nii. */
    patterns: pairOf(z.string().nullable()).optional(),
  }),
]);
export type StudySource = z.infer<typeof studySourceSchema>;

const tripleSchema = z.tuple([z.number(), z.number(), z.number()]);

/** What reading and checking the images found. */
export const studySummarySchema = z.object({
  subjectCount: z.int(),
  /** The columns regressed out besides the intercept; a category gives one for each level but the first. */
  covariateColumns: z.array(z.string()),
  shape: tripleSchema,
  voxelSize: tripleSchema,
  voxelCount: z.int(),
  /** On a surface: how many of those are vertices, and their area in mm². `voxelSize` is then the typical edge. */
  surface: z.object({ vertices: z.int(), area: z.number() }).optional(),
  /** The template that the images' names or sidecars give. */
  template: z.string().optional(),
  dropped: z.object({ missing: z.int(), constant: z.int() }),
  /** If some places are analysed without some subjects: how many places, the fewest subjects at any, and how many each subject lacks. */
  partialCoverage: z.object({ places: z.int(), fewestSubjects: z.int(), lacked: z.array(z.int()) }).optional(),
  /** Per modality and canonical axis, the median correlation of neighbouring voxels; null if there are none. */
  smoothness: pairOf(z.array(z.number().nullable())),
  /** Per modality and subject, the root mean square of the standardised image. About 1 is typical. */
  deviations: pairOf(z.array(z.number())),
  outliers: z.array(z.string()),
  /** Per modality and subject, the image's mean over the mask, if that was adjusted for. */
  globalMeans: pairOf(z.array(z.number())).optional(),
  /** If a third image was adjusted for: at how many voxels it did not vary. It is also among the columns. */
  covariateImage: z.object({ unadjusted: z.int() }).optional(),
  /** How many families the subjects come from, if the design names them. */
  familyCount: z.int().optional(),
  /** The subjects in each of the groups that are compared. */
  armSizes: pairOf(z.int()).optional(),
  /** How many families lie in both of those groups, as a person does who has two visits. */
  pairedFamilies: z.int().optional(),
  /** Whether what the modalities share clearly changes from each voxel to the next. */
  sharedSignalIsWhite: z.boolean().optional(),
  problems: z.array(problemSchema),
});
export type StudySummary = z.infer<typeof studySummarySchema>;

/** The subjects in each compared group. A study without such groups is one group. */
export function groupSizesOf({ armSizes, subjectCount }: Pick<StudySummary, 'armSizes' | 'subjectCount'>): number[] {
  return armSizes ?? [subjectCount];
}
