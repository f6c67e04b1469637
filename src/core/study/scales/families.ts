import { sequence, sum } from '../../numeric/arrays';
import { precisionOf, type Study } from '../study';

type Cohort = Pick<Study, 'families' | 'summary'>;

/** The subjects of each family. Without families, each subject is one. */
export function familyMembers({ families, summary }: Cohort): number[][] {
  const members: number[][] = [];
  (families ?? sequence(summary.subjectCount)).forEach((family, subject) => (members[family] ??= []).push(subject));
  return members;
}

/** Ordered pairs of relatives. */
export function relativePairs(study: Cohort): number {
  return sum(familyMembers(study).map(({ length }) => length * (length - 1)));
}

/** ν, less what relatives repeat: where their images correlate by `familyCorrelation`, their products do by its square. */
export function independentPrecision(study: Cohort, familyCorrelation: number): number {
  const { subjectCount } = study.summary;
  const designEffect = 1 + (familyCorrelation ** 2 * relativePairs(study)) / subjectCount;
  return precisionOf(study.summary) - subjectCount * (1 - 1 / designEffect);
}
