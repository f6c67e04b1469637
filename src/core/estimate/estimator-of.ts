import type { Study } from '../study/study';
import { columnEffectEstimator } from './column-effect';
import { correlationEstimator } from './correlation';
import type { Estimator } from './estimator';
import { groupDifferenceEstimator } from './group-difference';
import { relativeEstimator } from './relative';

export function estimatorOf(study: Study): Estimator {
  const { question } = study;
  switch (question.kind) {
    case 'correlation':
      return correlationEstimator(study);
    case 'relative':
      return relativeEstimator(study);
    case 'trend':
      return columnEffectEstimator(study, question.contrast, true);
    case 'adjusted-difference':
      return columnEffectEstimator(study, question.contrast, false);
    case 'group-difference':
      return groupDifferenceEstimator(study, question.groups);
  }
}
