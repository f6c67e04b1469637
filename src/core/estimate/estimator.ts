// The arithmetic that depends on the question. Everything else is the same for all questions.
import type { CoursePoint, Interval } from '../../contract/run/findings';
import type { GroupMaps, PosteriorMaps } from '../../contract/run/maps';
import type { Residualiser } from '../design/residualiser';
import type { Floats } from '../numeric/heap';
import type { ToScoreFactors } from '../study/scales/passes';

/** The plain estimate at each place, and the two correlations that the question compares, if it does. */
export type PlainMaps = Pick<PosteriorMaps, 'sample_correlation'> & Partial<GroupMaps>;

/** The mean of the plain estimate over a set of places. */
export interface Jackknife {
  estimate: number;
  /** Without each unit in turn. */
  leftOut: Float64Array;
  intervals: { interval: Interval; groupIntervals?: Interval[] };
  /** Without two units. */
  without: (one: number, other: number) => number;
}

/**
 * Means over a set's places, of each correlation that the estimate is made from: first with everyone, and then without
 * each unit. Those of a union of sets are the weighted mean of theirs.
 */
export type SetMeans = Float64Array[];

export interface Resampler {
  means: (members: Int32Array) => SetMeans;
  /** `ofMask` gives the means of the whole mask. */
  jackknife: (means: SetMeans, members: Int32Array, ofMask: () => SetMeans) => Jackknife;
  /** Of the whole mask, where that is another quantity than a set's. */
  ofWholeMask?: (means: SetMeans) => Jackknife;
  /** The correlation along the question's column, if that is numeric. */
  course?: (members: Int32Array) => CoursePoint[];
}

export interface Estimator {
  toScoreFactors: ToScoreFactors;
  /** Whether the scores are taken about the mask's mean correlation, and lose each subject's own mean over the mask. */
  isRelative: boolean;
  /**
   * Whether the estimate errs alike over much of the mask. People differ in how closely their images go together
   * everywhere, and by chance that follows any column a little.
   */
  hasBroadErrors: boolean;
  /** From the sum of all scores at a place to the estimate on Fisher's scale. */
  toFisherZ: (total: number) => number;
  /** Each subject's mean score over a set of places, from the plain images and before any column of the table comes in. */
  setScores: () => (members: Int32Array) => Float64Array;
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
  resampler: (units: number[][], residualiser: Residualiser) => Resampler;
}
