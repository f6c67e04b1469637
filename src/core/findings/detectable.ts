// What a study that found nothing could have found.
import { fixed } from '../../contract/wording';
import { normalQuantile } from '../numeric/special';
import { unitOf } from './cautions';
import type { RunFacts } from './findings';

const POWER = 0.8;

/** The correlation that one two-sided test at this level detects with the usual power, by Fisher's z. */
export function detectableCorrelation(independentCount: number, covariateCount: number, level: number): number {
  const z = normalQuantile(1 - level / 2) + normalQuantile(POWER);
  return Math.tanh(z / Math.sqrt(Math.max(1, independentCount - covariateCount - 3)));
}

/** The same for one group's correlation where the other has none, by the difference of their Fisher's z. */
export function detectableDifference(sizes: number[], covariateCount: number, level: number): number {
  const total = sizes[0] + sizes[1];
  const [first, second] = sizes.map((size) => 1 / Math.max(1, size * (1 - covariateCount / total) - 3));
  return Math.tanh((normalQuantile(1 - level / 2) + normalQuantile(POWER)) * Math.sqrt(first + second));
}

export function detectableText(record: RunFacts): string {
  const { subjectCount, familyCount = subjectCount, covariateColumns, voxelCount } = record.study;
  const { armSizes } = record.study;
  const independent = armSizes?.map((size) => (size * familyCount) / subjectCount);
  // One of a comparison's columns is the groups' own.
  const least = (level: number): string =>
    fixed(
      independent
        ? detectableDifference(independent, covariateColumns.length - 1, level)
        : detectableCorrelation(familyCount, covariateColumns.length, level),
      2,
    );
  const lead = armSizes
    ? `the groups are alike. With ${armSizes.join(' and ')} subjects, a correlation of ${least(0.05)} in one group against none in the other`
    : `the modalities are unrelated. With ${familyCount.toLocaleString('en-US')} ${unitOf(record).many}, a correlation of ${least(0.05)}`;
  return `That does not show that ${lead} at a place named in advance would be detected 4 times in 5. A search of the whole mask needs about ${least(0.01)} over a sizeable region, and up to ${least(0.05 / voxelCount)} in a lone voxel.`;
}
