import type { Circumstances } from '../../contract/analysis/analysis';
import type { InputFile } from '../../contract/run/run';
import type { Grid, Mask, VolumeMask } from '../../contract/study/space';
import type { StudySummary } from '../../contract/study/study';
import type { Projection } from '../design/residualiser';
import type { StudyQuestion } from '../design/study-question';
import { volumeMask } from '../space/space';
import type { ImageStack } from './image-stack';
import type { MeanImage } from './mean-image';
import type { Presence } from './presence';

/** A checked study, ready to fit. Its large arrays are shared between threads. */
export interface Study {
  mask: Mask;
  /** The first image's own grid, on which maps are written. A surface has none. */
  outputGrid?: Grid;
  /** Adjusted for covariates; each voxel's mean square over the rows is 1. */
  images: [ImageStack, ImageStack];
  /** The covariate image, adjusted and scaled alike; 0 where it does not vary. Only separating the scales needs it. */
  thirdImage?: ImageStack;
  /** Absent if everyone has data everywhere. A subject's images are 0 at the places that they lack. */
  presence?: Presence;
  /** Absent if neither modality's mean shows anatomy. */
  meanImage?: MeanImage;
  /** How the rows came from the subjects. */
  projection: Projection;
  rowGroups: Int32Array | null;
  /** Each subject's family, from 0. Null if all are unrelated. */
  families: Int32Array | null;
  question: StudyQuestion;
  summary: StudySummary;
}

export interface VolumeStudy extends Study {
  mask: VolumeMask;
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

export function volumeStudy(study: Study): VolumeStudy {
  return { ...study, mask: volumeMask(study.mask) };
}

export function studyCircumstances({
  question,
  mask,
  summary,
}: Pick<Study, 'question' | 'mask' | 'summary'>): Circumstances {
  return {
    question: question.kind,
    onSurface: mask.surface !== undefined,
    hasRelatives: hasRelatives(summary),
    hasThirdImage: summary.covariateImage !== undefined,
    allowsGaps: summary.partialCoverage !== undefined,
  };
}
