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
  rescan: z.null(),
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
  /** Where they were looked for. */
  sources: string[];
}

/** The open project's images as they lie now. */
export interface Rescanned {
  /** The subjects table read again, if one named the images. */
  listed: DataSetup | null;
  /** For each modality and the third image. Null where there is no place to search. */
  found: (FoundFiles | null)[];
}

export interface DataResponses {
  pickImages: FoundFiles | null;
  findImages: FoundFiles;
  rescan: Rescanned;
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
