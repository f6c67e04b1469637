import betainc from '@stdlib/math-base-special-betainc';

/** Two-sided, from the t test of a Pearson correlation. */
export function correlationP(correlation: number, degreesOfFreedom: number): number {
  return betainc(Math.max(0, 1 - correlation * correlation), degreesOfFreedom / 2, 0.5);
}
