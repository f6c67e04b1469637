import { z } from 'zod';
import { settingsSchema } from '../../analysis/settings';
import type { DataSetup, FoundImage } from '../../project/project';
import type { Image } from '../../study/space';
import { imageRefSchema, studyDesignSchema, surfacesSchema } from '../../study/study';
import type { Table } from '../../study/table';
import type { CheckView } from '../views';

export const DATA_REQUESTS = {
  pickImages: z.enum(['folder', 'files']),
  findImages: z.array(z.string()).min(1),
  pickSubjectsTable: z.null(),
  pickCovariateTable: z.null(),
  readTable: z.string(),
  pickMask: z.null(),
  pickMeshes: z.null(),
  findMeshes: z.string(),
  previewImage: imageRefSchema.extend({ flipAnalyze: z.boolean().optional(), surfaces: surfacesSchema }),
  checkStudy: z.object({ design: studyDesignSchema, settings: settingsSchema }),
};

export interface FoundFiles {
  /** As yet without IDs. */
  images: FoundImage[];
  /** Folders that could not be searched. */
  unreadable: string[];
}

export interface DataResponses {
  pickImages: FoundFiles | null;
  findImages: FoundFiles;
  pickSubjectsTable: DataSetup | null;
  pickCovariateTable: Table | null;
  readTable: Table;
  pickMask: string | null;
  pickMeshes: string[] | null;
  /** Those of a surface map: beside it, among FreeSurfer's own, or chosen before. */
  findMeshes: string[] | null;
  previewImage: Image;
  /** Null if a later check took its place. */
  checkStudy: CheckView | null;
}
