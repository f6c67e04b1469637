import type { Study } from '../study/study';
import { correlationEstimator } from './correlation';
import type { Estimator } from './estimator';
import { groupDifferenceEstimator } from './group-difference';

export function estimatorOf(study: Study): Estimator {
  switch (study.question.kind) {
    case 'correlation':
      return correlationEstimator(study);
    case 'group-difference':
      return groupDifferenceEstimator(study, study.question);
  }
}
