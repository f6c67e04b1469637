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

/** ν, less what relatives repeat. Where their images correlate by `likeness`, their products do by its square. */
export function effectivePrecision(study: Cohort, likeness: number): number {
  const { subjectCount } = study.summary;
  const designEffect = 1 + (likeness ** 2 * relativePairs(study)) / subjectCount;
  return Math.max(2, precisionOf(study.summary) - subjectCount * (1 - 1 / designEffect));
}
