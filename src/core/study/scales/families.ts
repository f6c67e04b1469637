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

/**
 * ν, less what relatives repeat: where their images correlate by `likeness`, their products do by its square.
 * Between two groups it is the precision of the difference, 1 / (1/ν₁ + 1/ν₂).
 */
export function effectivePrecision(study: Cohort, likeness: number): number {
  const { subjectCount, armSizes } = study.summary;
  const designEffect = 1 + (likeness ** 2 * relativePairs(study)) / subjectCount;
  const whole = precisionOf(study.summary) - subjectCount * (1 - 1 / designEffect);
  if (!armSizes) return Math.max(2, whole);
  // Each group loses 3 of its own, where the whole lost 3 and the groups' column.
  return 1 / sum(armSizes.map((size) => 1 / Math.max(2, ((whole + 4) * size) / subjectCount - 3)));
}
