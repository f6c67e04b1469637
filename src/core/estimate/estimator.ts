// The arithmetic that depends on the question. Everything else is the same for all questions.
import type { Interval } from '../../contract/run/findings';
import type { GroupMaps, PosteriorMaps } from '../../contract/run/maps';
import type { Residualiser } from '../design/residualiser';
import type { Floats } from '../numeric/heap';

/** The plain estimate at each place, and each group's own correlation if the question has groups. */
export type PlainMaps = Pick<PosteriorMaps, 'sample_correlation'> & Partial<GroupMaps>;

/** The mean of the plain estimate over a set of places. */
export interface Jackknife {
  estimate: number;
  /** Without each unit in turn. */
  leftOut: Float64Array;
  intervals: { interval: Interval; groupIntervals?: Interval[] };
  without: (subjects: number[]) => number;
}

export interface Estimator {
  /** Replaces each subject's standardised x and y by two factors whose product is that subject's score. */
  toScoreFactors: (first: Floats[], second: Floats[]) => void;
  /**
   * From each family's sum of scores, the estimate at each node, as the hyperbolic tangent of its value on Fisher's
   * scale. The rows become each family's part in the error of that value.
   */
  fromScores: (rows: Floats[]) => Float32Array;
  /** ν, the precision of the plain estimate on Fisher's scale, if relatives' images correlate by this much and these subjects lack data. */
  precision: (familyCorrelation: number, lacking?: number[]) => number;
  /** Null where the plain estimate is the correlation over all subjects, which each block works out anyway. */
  plainMaps: () => PlainMaps | null;
  onFisherScale: (maps: PlainMaps) => Float32Array;
  /** `units` are the subjects or families that are left out in turn. */
  jackknife: (units: number[][], residualiser: Residualiser) => (members: Int32Array) => Jackknife;
}
