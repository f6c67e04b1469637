// A study's images are numbered 2·subject + modality. The subjects' covariate images follow them all.
import type { ImageRef, StudyDesign } from '../../contract/study/study';

/** The role of a covariate image, after the modalities' 0 and 1. */
export const COVARIATE = 2;

export function studyImages({ subjects }: Pick<StudyDesign, 'subjects'>): ImageRef[] {
  return [
    ...subjects.flatMap(({ images }) => images),
    ...subjects.flatMap(({ covariateImage }) => covariateImage ?? []),
  ];
}

export function ownerOf(image: number, subjectCount: number): { subject: number; role: number } {
  return image < 2 * subjectCount
    ? { subject: image >> 1, role: image % 2 }
    : { subject: image - 2 * subjectCount, role: COVARIATE };
}

/** By role. */
export function roleNames({ modalityNames, covariateImageName }: StudyDesign): string[] {
  return covariateImageName === undefined ? modalityNames : [...modalityNames, covariateImageName];
}
