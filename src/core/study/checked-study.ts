// What the checks on a study are given.
import type { Problem } from '../../contract/common/problem';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import type { StudyQuestion } from '../design/study-question';
import type { ImageCollector } from './collector';
import { ownerOf, roleNames } from './image-numbers';
import type { MissingValues } from './missing-values';
import type { SpatialReferences } from './templates';

export interface CheckedStudy {
  design: StudyDesign;
  question: StudyQuestion;
  collector: ImageCollector;
  summary: Omit<StudySummary, 'problems'>;
  missing: MissingValues;
  references: SpatialReferences;
}

export type Check = (study: CheckedStudy) => Problem[];

export function imageName(design: StudyDesign, image: number): string {
  const { subject, role } = ownerOf(image, design.subjects.length);
  return `subject ${design.subjects[subject].id} (${roleNames(design)[role]})`;
}
