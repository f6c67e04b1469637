// What every question must say about itself. Its arithmetic is in `estimate`.
import type { QuestionKind, TestKind } from '../../contract/analysis/analysis';
import type { Scale } from '../../contract/analysis/scales';
import type { StudySummary } from '../../contract/study/study';

type BySign = Record<'positive' | 'negative', string>;

/** The examples are of a plain correlation, and then of a difference between patients and controls. */
export interface QuestionWords {
  /** The question itself, and in a run's title: "Where do they correlate?", "correlation". */
  asked: string;
  askedBriefly: string;
  /** What is looked for: "correlation", "difference in correlation". */
  effect: string;
  /** The plain estimate and the model's, within a sentence: "sample r", "model correlation". */
  sample: string;
  model: string;
  /** The plain estimate before an equals sign, and what it is, as a clause. */
  symbol: string;
  definition: string;
  /** Headings of the plain estimate, of the model's, and of the model's mean over a cluster. */
  sampleTitle: string;
  modelTitle: string;
  meanTitle: string;
  /** Narrow columns of the model's estimate at a place, of its mean, and of a cluster's sign. */
  columnTitles: Record<'model' | 'mean' | 'sign', string>;
  /** The plain estimate and the model's, on a colour bar. */
  sampleUnit: string;
  modelUnit: string;
  /** They complete "The correlation is": "positive", "higher in patients than in controls". */
  direction: BySign;
  shortDirection: BySign;
  /** They complete "Clusters": "of positive correlation". */
  ofSign: BySign;
  /** The subjects at either end of the tested column: "in patients than in controls". Empty without one. */
  among: BySign;
  /** What the effect sets against what: "patients minus controls". Empty if nothing. */
  contrast: string;
  /** A sentence on which way the effect runs. Empty if that is plain. */
  subtraction: string;
  scaleMeanings: Record<Scale, string>;
  /** It completes "The correlation of A and B", before "in 3 clusters". */
  shows: string;
  /** It completes "One number per subject can make most of the mask". */
  everywhere: string;
  nothingFound: string;
  /** It completes "That does not show that", and the second follows "a correlation of 0.4" in a sentence on power. */
  noEffect: string;
  against: string;
  /** How to read the figures and tables. */
  reading: string;
  /** It ends the report's title. */
  titleEnd: string;
}

/** The parts of the methods text that depend on the question. */
export interface QuestionMethods {
  /** A paragraph of its own, if it needs one. */
  paragraph: string | null;
  /** What it has regressed out of the images. */
  removed: string[];
  /** What the jackknife fits again. */
  refitted: string;
  /** It follows "the mean of its voxels' sample correlations". */
  reported: string;
}

/** Subjects whose own correlation is shown beside the effect. */
export interface Group {
  /** As the table spells it, and as people read it. */
  level: string;
  name: string;
}

export interface QuestionBase {
  kind: QuestionKind;
  /** The table's columns that define it. Each takes one degree of freedom, and is not used as a covariate too. */
  columns: string[];
  groups: Group[];
  /** The flags of `tcgp analyze` that ask it. */
  flags: [flag: string, value: string][];
  /** Whether adjusting for each subject's mean over the mask pushes the effect below zero. */
  fallsWithGlobalMean: boolean;
  words: QuestionWords;
  methods: (study: StudySummary) => QuestionMethods;
}

/** The test that each question takes, unless the user asks for permutations of one modality. */
export const OWN_TESTS = {
  correlation: 'sign-flip',
  'group-difference': 'label-shuffle',
} as const satisfies Record<QuestionKind, TestKind>;
