// What a study that found nothing could have found.
import { fixed } from '../../contract/common/wording';
import { groupSizesOf } from '../../contract/study/study';
import { analysisOf } from '../analysis/resolve';
import { sum } from '../numeric/arrays';
import { normalQuantile } from '../numeric/special';
import { unitOf } from './cautions';
import type { RunFacts } from './findings';

const POWER = 0.8;

/**
 * The correlation that one two-sided test at this level detects with the usual power, by Fisher's z. `sizes` are the
 * independent subjects in each group. With two groups, it is one's correlation where the other has none.
 */
export function detectableCorrelation(sizes: number[], covariateCount: number, level: number): number {
  const left = 1 - covariateCount / sum(sizes);
  const variance = sum(sizes.map((size) => 1 / Math.max(1, size * left - 3)));
  return Math.tanh((normalQuantile(1 - level / 2) + normalQuantile(POWER)) * Math.sqrt(variance));
}

export function detectableText(record: RunFacts): string {
  const { question, words } = analysisOf(record);
  const { subjectCount, familyCount = subjectCount, covariateColumns, voxelCount } = record.study;
  const sizes = groupSizesOf(record.study).map((size) => (size * familyCount) / subjectCount);
  const least = (level: number): string =>
    fixed(detectableCorrelation(sizes, covariateColumns.length - question.columns.length, level), 2);
  const counts = sizes.map((size) => Math.round(size).toLocaleString('en-US')).join(' and ');
  return `That does not show that ${words.noEffect}. With ${counts} ${unitOf(record).many}, a correlation of ${least(0.05)}${words.against} at a place named in advance would be detected 4 times in 5. A search of the whole mask needs about ${least(0.01)} over a sizeable region, and up to ${least(0.05 / voxelCount)} in a lone ${words.place}.`;
}
