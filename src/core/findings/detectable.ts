// What a study that found nothing could have found.
import { fixed } from '../../contract/common/wording';
import { groupSizesOf } from '../../contract/study/study';
import { analysisOf } from '../analysis/resolve';
import { mean, sum } from '../numeric/arrays';
import { fisherZ, normalQuantile } from '../numeric/special';
import { unitOf } from './cautions';
import type { Findings, RunFacts } from './findings';

const POWER = 0.8;

/** The effect on Fisher's scale that one two-sided test at this level detects with the usual power. */
export function detectableEffect(precision: number, level: number): number {
  return (normalQuantile(1 - level / 2) + normalQuantile(POWER)) / Math.sqrt(precision);
}

/** Earlier releases did not record it. They had one group or two. */
function precisionOf(record: RunFacts): number {
  const { subjectCount, familyCount = subjectCount, covariateColumns } = record.study;
  const sizes = groupSizesOf(record.study).map((size) => (size * familyCount) / subjectCount);
  const left = 1 - (covariateColumns.length - (sizes.length - 1)) / sum(sizes);
  return record.resolved.precision ?? 1 / sum(sizes.map((size) => 1 / Math.max(1, size * left - 3)));
}

/** Where two correlations are compared, the first is taken at its mean over the mask, and the second as weaker. */
export function detectableText({ record, maps }: Findings): string {
  const { question, words } = analysisOf(record);
  const { subjectCount, familyCount = subjectCount, voxelCount } = record.study;
  const baseline = maps.sample_correlation_first ? mean(maps.sample_correlation_first) : 0;
  const least = (level: number): string =>
    fixed(Math.tanh(fisherZ(baseline) + (baseline > 0 ? -1 : 1) * detectableEffect(precisionOf(record), level)), 2);
  const [first, second] = question.compared.map(({ where }) => where);
  const against =
    question.compared.length > 0 ? ` ${second}, against this study's ${fixed(baseline, 2)} ${first},` : '';
  return `That does not show that ${words.noEffect}. This study has ${familyCount.toLocaleString('en-US')} ${unitOf(record).many}. At a place named in advance, a correlation of ${least(0.05)}${against} would be detected 4 times in 5. A search of the whole mask needs about ${least(0.01)} over a sizeable region, and ${least(0.05 / voxelCount)} in a lone ${words.place}.`;
}
