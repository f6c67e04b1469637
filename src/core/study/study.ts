import type { InputFile } from '../../contract/run';
import type { Grid, Mask } from '../../contract/space';
import type { StudySummary } from '../../contract/study';
import type { Arms } from '../cohort/arms';
import type { Projection } from '../cohort/residualiser';
import type { ImageStack } from './image-stack';

/** A checked study, ready to fit. Its large arrays are shared between threads. */
export interface Study {
  mask: Mask;
  /** The first image's own grid, on which maps are written. */
  outputGrid: Grid;
  /** Adjusted for covariates; each voxel's mean square over the rows is 1. */
  images: [ImageStack, ImageStack];
  /** The covariate image, adjusted and scaled alike; 0 where it does not vary. Only separating the scales needs it. */
  thirdImage?: ImageStack;
  /** How the rows came from the subjects. */
  projection: Projection;
  rowGroups: Int32Array | null;
  /** Each subject's family, from 0. Null if all are unrelated. */
  families: Int32Array | null;
  /** Null unless two groups are compared. */
  arms: Arms | null;
  summary: StudySummary;
}

export interface LoadedStudy {
  study: Study;
  inputs: InputFile[];
}

/** ν, the precision of Fisher's z. */
export function precisionOf({ subjectCount, covariateColumns }: StudySummary): number {
  return subjectCount - covariateColumns.length - 3;
}

export function hasRelatives({ familyCount, subjectCount }: StudySummary): boolean {
  return (familyCount ?? subjectCount) < subjectCount;
}
