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
  /** They complete "The correlation" in a paper's results: "was positive", "rose with age". */
  pastDirection: BySign;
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
  /** It completes "That does not show that". */
  noEffect: string;
  /** They complete "The correlation", by how the second of the compared correlations stands to the first. */
  change: Record<'stronger' | 'weaker' | 'reversed', string>;
  /** The compared correlations together, as a heading and within a caption: "Each group", "in each group". */
  comparedTitle: string;
  comparedWhere: string;
  /** How to read the figures and tables. */
  reading: string;
  /** It ends the report's title. */
  titleEnd: string;
}

/** The parts of the methods text that depend on the question. */
export interface QuestionMethods {
  /** A paragraph of its own, if it needs one. */
  paragraph: string | null;
  /** The same in a sentence or two, for the short methods text. */
  brief: string | null;
  /** What each subject gives the sign-flip test at each scale. It completes "each subject gave a map of". */
  score: string;
  /** What it has regressed out of the images. */
  removed: string[];
  /** What the jackknife fits again. */
  refitted: string;
  /** It follows "the mean of its voxels' sample correlations". */
  reported: string;
}

export interface Group {
  /** As the table spells it, and as people read it. */
  level: string;
  name: string;
}

/** One of the two correlations whose difference is the effect. */
export interface Compared extends Group {
  /** It follows "r": "in patients", "at age 35". */
  where: string;
  /** Whether it is the same at every place, and so needs no map. */
  isUniform?: boolean;
}

export interface QuestionBase {
  kind: QuestionKind;
  /** The table's columns that define it. Each takes one degree of freedom, and is not used as a covariate too. */
  columns: string[];
  /** Its groups of subjects, if it has any, and the two correlations that it compares, if it does. */
  groups: Group[];
  compared: Compared[];
  /** How many runs the correction covers. */
  comparisons: number;
  /** The flags of `tcgp analyze` that ask it. */
  flags: [flag: string, value: string | boolean][];
  /** Whether adjusting for each subject's mean over the mask pushes the effect below zero. */
  fallsWithGlobalMean: boolean;
  words: QuestionWords;
  methods: (study: StudySummary) => QuestionMethods;
}

/** The test that each question takes, unless the user asks for permutations of one modality. */
export const OWN_TESTS = {
  correlation: 'sign-flip',
  relative: 'sign-flip',
  trend: 'sign-flip',
  'group-difference': 'label-shuffle',
  'adjusted-difference': 'sign-flip',
} as const satisfies Record<QuestionKind, TestKind>;

/** A subject's pull on Fisher's z, for the methods text. */
export const INFLUENCE_SCORE = 'their influence on the correlation r, (xy − r(x² + y²)/2)/(1 − r²)';

/** The score of a question that sets the correlation against a column, such as "age". */
export function columnScore(column: string): string {
  return `${INFLUENCE_SCORE}, with r pooled at each place; the intercept and any covariates were regressed out of it and out of ${column}, and the two residuals multiplied (a score test after Hemerik et al. 2020)`;
}

export const LINEAR_JACKKNIFE = 'the change without each taken to first order';
