import { z } from 'zod';

const countSchema = z.object({ found: z.int(), analysed: z.int() });

/** Everything that was found is analysed, or is named under one reason. Only the counts may be shared. */
export const censusSchema = z.object({
  subjects: countSchema,
  images: countSchema,
  /** Of the table, if there is one. */
  rows: countSchema.nullable(),
  leftOut: z.array(
    z.object({
      what: z.enum(['subject', 'image', 'row', 'folder']),
      reason: z.string(),
      /** For images that are not of the chosen kind, theirs. */
      kind: z.string().optional(),
      names: z.array(z.string()),
    }),
  ),
});
export type Census = z.infer<typeof censusSchema>;
