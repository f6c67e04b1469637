// What a run asks and how it is tested, as plain data that can cross threads and processes.

/** A difference between groups is "adjusted" if the study has covariates, sites or families, which its test allows for. */
export type QuestionKind = 'correlation' | 'relative' | 'trend' | 'group-difference' | 'adjusted-difference';
export type TestKind = 'sign-flip' | 'label-shuffle' | 'permutation';

/** The test that confirms clusters. */
export interface Test {
  kind: TestKind;
  /** As in "a sign-flip test", and one of its draws, as in "1,000 sign flips". */
  name: string;
  draw: string;
  draws: number;
  /** How many runs the correction covers. Each p is multiplied by it. */
  comparisons: number;
  /** Whether it works on the subjects' scores at each scale. */
  usesScales: boolean;
  /** Whether the sets at the whole scale get a map of their own. */
  wholeScaleApart: boolean;
  batchSize: number;
  /** Batches that come before the test's own, to estimate each voxel's spread under the null. */
  pilotBatches: number;
}

/** All that decides what can be done with a study. It is known before any image is read. */
export interface Circumstances {
  question: QuestionKind;
  onSurface: boolean;
  hasRelatives: boolean;
  hasThirdImage: boolean;
  /** Whether places may be analysed without some of the subjects. */
  allowsGaps: boolean;
}

/** The commands that repeat a finished run with one fault mended. */
export const RERUN_NAMES = ['confirm', 'rerun'] as const;
export type RerunName = (typeof RERUN_NAMES)[number];
