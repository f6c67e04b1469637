// The stored form of a project. A change here needs a new format version and a migration: see docs/reference/outputs.md.
import { z } from 'zod';
import { settingsSchema } from '../analysis/settings';
import { problemSchema } from '../common/problem';
import { findingsRuleSchema } from '../run/findings';
import { ownAtlasSchema } from '../study/atlas';
import { censusSchema } from '../study/census';
import {
  cohortChoicesSchema,
  DEFAULT_MODALITY_NAMES,
  imageChoicesSchema,
  imageRefSchema,
  pairOf,
  studyDesignSchema,
  surfacesSchema,
} from '../study/study';

export const PROJECT_FORMAT_VERSION = 3;
export const PROJECT_FILE = 'project.tcgp';

/** An image with the subject ID that its path, or the user, gives it. */
export const foundImageSchema = imageRefSchema.extend({
  id: z.string().nullable(),
  /** The end of its path with a star for the ID, if the ID was read from there. */
  form: z.string().optional(),
});
export type FoundImage = z.infer<typeof foundImageSchema>;

export const modalitySchema = z.object({
  name: z.string(),
  images: z.array(foundImageSchema),
  /** Where subjects have several images, the pattern of the ones to use. */
  kind: z.string().nullable(),
  /** Where the user says that the ID stands, as in smwp1{id}.nii. */
  pattern: z.string().optional(),
  /** The folders and files that the user chose, which Rescan searches again. */
  sources: z.array(z.string()).optional(),
  /** Folders that could not be searched. */
  unreadable: z.array(z.string()).optional(),
});
export type Modality = z.infer<typeof modalitySchema>;

/** A row of the pairing. One that lacks an image is unmatched, and is not analysed. */
export const pairingRowSchema = z.object({
  id: z.string(),
  images: pairOf(imageRefSchema.nullable()),
  matchedBy: z.enum(['id', 'similar-id', 'order', 'table', 'hand']),
  included: z.boolean(),
  /** It was left out for lacking a value or a third image, and comes back once it has them. */
  untilComplete: z.boolean().optional(),
});
export type PairingRow = z.infer<typeof pairingRowSchema>;

/** Why the names do not settle who is who, and the readings of them that the user can choose from. */
export const pairingDoubtSchema = z.object({
  cause: z.string(),
  /** The names hold only positions in another tool's list. */
  byPosition: z.boolean().optional(),
  offers: z.array(
    z.object({
      patterns: pairOf(z.string().nullable()),
      pairs: z.int(),
      examples: z.array(z.object({ id: z.string(), images: pairOf(z.string()) })),
    }),
  ),
});
export type PairingDoubt = z.infer<typeof pairingDoubtSchema>;

/** The Data screen. Covariates stay in their own file, and are joined when they are needed. */
export const dataSetupSchema = z.object({
  modalities: pairOf(modalitySchema),
  /** Third images to adjust for. They are matched to the rows by ID when they are needed. */
  covariateImage: modalitySchema.optional(),
  rows: z.array(pairingRowSchema),
  /** Rows that were paired or left out by hand and do not apply to the present images. They apply again if those return. */
  setAside: z.array(pairingRowSchema).optional(),
  /** The table that named the images, if one did. */
  subjectsTable: z.string().optional(),
  /** A question about the pairing. There are no rows until the user has answered it. */
  doubt: pairingDoubtSchema.optional(),
  table: z.object({ path: z.string(), idColumn: z.string() }).nullable(),
  covariates: z.array(z.string()),
  categorical: z.array(z.string()),
  group: z.string().nullable(),
  ...cohortChoicesSchema.shape,
  /** The pairs of groups to compare after that of `compareGroups`, each in a run of its own. */
  furtherPairs: z.array(pairOf(z.string())).optional(),
  mask: z.string().nullable(),
  surfaces: surfacesSchema,
  ...imageChoicesSchema.shape,
});
export type DataSetup = z.infer<typeof dataSetupSchema>;

export function emptySetup(): DataSetup {
  const modality = (name: string): Modality => ({ name, images: [], kind: null });
  const [first, second] = DEFAULT_MODALITY_NAMES;
  return {
    modalities: [modality(first), modality(second)],
    rows: [],
    table: null,
    covariates: [],
    categorical: [],
    group: null,
    mask: null,
  };
}

export const runOrderSchema = z.object({
  design: studyDesignSchema,
  settings: settingsSchema,
  problems: z.array(problemSchema),
  census: censusSchema.optional(),
  /** Of the table when the subjects' values were read from it. */
  tableSha256: z.string().optional(),
});
export type RunOrder = z.infer<typeof runOrderSchema>;

/** Its files are in runs/run-NUMBER. */
export const projectRunSchema = runOrderSchema.extend({
  number: z.int().min(1),
  created: z.string(),
  failure: problemSchema.nullable(),
  /** The user's name for it, and the rule that Results and Export last used for it. */
  name: z.string().optional(),
  rule: findingsRuleSchema.optional(),
});
export type ProjectRun = z.infer<typeof projectRunSchema>;

export const projectSchema = z.object({
  formatVersion: z.literal(PROJECT_FORMAT_VERSION),
  /** Where it was last saved, so that data moved along with it can be found. */
  folder: z.string(),
  data: dataSetupSchema,
  settings: settingsSchema,
  /** The user's own label image and names file, used in place of AAL. */
  atlas: ownAtlasSchema.nullable(),
  runs: z.array(projectRunSchema),
  /** The highest number of a deleted run, so that no later run takes it. */
  highestDeleted: z.int().optional(),
});
export type Project = z.infer<typeof projectSchema>;
