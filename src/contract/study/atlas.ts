import { z } from 'zod';

/** FSL's middle threshold, and its usual one. */
export const DEFAULT_ATLAS_PROBABILITY = 0.25;
export const atlasProbabilitySchema = z.number().min(0).max(1);

/** The user's own atlas, used in place of AAL. It names regions, and never changes a fit. */
export const ownAtlasSchema = z.object({
  image: z.string(),
  /** The list of region names. Without one, regions go by their numbers. */
  names: z.string().nullable(),
  /** In a probabilistic atlas, the least probability at which a voxel has a label. */
  probability: atlasProbabilitySchema.optional(),
});
export type OwnAtlas = z.infer<typeof ownAtlasSchema>;

export interface Coverage {
  /** Of the atlas's labelled volume. */
  share: number;
  /** The regions that are less than half covered. */
  sparseRegions: string[];
}
