import { z } from 'zod';
import type { Volume } from '../../core/imaging/volume';
import type { Table } from '../../core/cohort/table';
import type { DataSetup } from '../project';
import { settingsSchema } from '../settings';
import { imageRefSchema, studyDesignSchema, type ImageRef } from '../study';
import type { CheckView } from '../views';

export const DATA_REQUESTS = {
  pickImages: z.enum(['folder', 'files']),
  findImages: z.array(z.string()).min(1),
  pickSubjectsTable: z.null(),
  pickCovariateTable: z.null(),
  readTable: z.string(),
  pickMask: z.null(),
  previewImage: imageRefSchema.extend({ flipAnalyze: z.boolean().optional() }),
  checkStudy: z.object({ design: studyDesignSchema, settings: settingsSchema }),
};

export interface DataResponses {
  pickImages: ImageRef[] | null;
  findImages: ImageRef[];
  pickSubjectsTable: DataSetup | null;
  pickCovariateTable: Table | null;
  readTable: Table;
  pickMask: string | null;
  previewImage: Volume;
  /** Null if a later check took its place. */
  checkStudy: CheckView | null;
}
