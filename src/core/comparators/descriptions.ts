// The compared methods in the words of a run's question and space.
import type { QuestionKind } from '../../contract/analysis/analysis';
import { capitalised } from '../../contract/common/wording';
import { methodTexts, type ComparisonWords } from '../../contract/follow-ups/comparison';
import { analysisOf, type Run } from '../analysis/resolve';

interface OwnMethod {
  /** It completes "The usual method here is". */
  name: string;
  /** What the test at each place assumes, and what the cluster-mass test does. */
  assumes: string;
  permutes?: string;
}

const FISHER: OwnMethod = {
  name: "Fisher's z test of two correlations",
  assumes: "Fisher's test assumes roughly normal values and independent groups, which two visits are not",
  permutes:
    "Fisher's z under shuffled group labels, which visits swap within each person. If the groups are alike in every way, the chance of any cluster is at most 5%. It can be higher where one group is noisier, or where relatives share a group.",
};

const OWN_METHODS: Record<QuestionKind, OwnMethod | null> = {
  correlation: null,
  relative: {
    name: "Fisher's z test of each correlation against the mean of all",
    assumes: "Fisher's test assumes roughly normal values and takes the mask's mean as known",
  },
  trend: {
    name: 'a regression of the second modality on the first, the column and their interaction',
    assumes: 'its t test assumes roughly normal values of equal variance, and tests a slope rather than a correlation',
    permutes:
      "The interaction's t under permutations of the column. If the images do not depend on the column at all, the chance of any cluster is at most 5%. It can be higher where their noise does, and the test is not valid with families or repeated scans.",
  },
  'group-difference': FISHER,
  'adjusted-difference': FISHER,
};

export function comparisonWords(run: Run): ComparisonWords {
  const { question, words } = analysisOf(run);
  const own = OWN_METHODS[question.kind];
  const legendOf = (sign: 'positive' | 'negative'): string =>
    own ? capitalised(words.direction[sign]) : `${capitalised(sign)} correlation`;
  return {
    places: words.places,
    signs: words.shortDirection,
    legend: { positive: legendOf('positive'), negative: legendOf('negative') },
    usualMethod: own?.name ?? "the t test of Pearson's correlation",
    methods: methodTexts({ ...words, ...own }),
  };
}
