// The usual statistics for a correlation that depends on a column t. Each follows from a few sums over the subjects, so
// that many permutations of t cost one matrix product for each sum.
import type { Contrast } from '../design/contrast';
import { groupSizes, type Groups } from '../design/groups';
import { mean, sum } from '../numeric/arrays';
import { fisherZ } from '../numeric/special';
import { precisionOf, type Study } from '../study/study';
import { testCorrelations, testNormals, type CorrelationTests } from './correlation-tests';

/** Of the two images x and y. */
const TERMS = ['x', 'y', 'xx', 'yy', 'xy'] as const;
type Term = (typeof TERMS)[number];

export interface ColumnStatistic {
  column: Float64Array;
  /** Each subject's family, if the column is permuted within families and not within sites. */
  pairs: Int32Array | null;
  /** The sums that it needs, each of a term times a power of t. */
  sums: [term: Term, power: 1 | 2][];
  /**
   * From those sums, and the plain sums of xx, yy and xy: a value between −1 and 1, whose Fisher z has a variance of
   * 1 / `precision` where there is no effect.
   */
  effect: (sums: Float64Array, xx: number, yy: number, xy: number) => number;
  /** What the tables call the estimate, if that is not the effect. */
  estimate?: ColumnStatistic['effect'];
  precision: number;
  degreesOfFreedom: number;
  test: (effects: Float64Array, estimates: Float64Array) => CorrelationTests;
}

const ratio = (product: number, squares: number): number => (squares > 0 ? product / Math.sqrt(squares) : 0);

/** The t test of x·t in the regression of y on x, t and x·t, as that term's partial correlation. */
export function interaction(study: Study, { values }: Contrast): ColumnStatistic {
  const [n, centre] = [values.length, mean(values)];
  const sd = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
  const degreesOfFreedom = precisionOf(study.summary);
  return {
    column: values.map((value) => (value - centre) / sd),
    pairs: null,
    sums: [
      ['x', 1],
      ['y', 1],
      ['x', 2],
      ['xx', 1],
      ['xx', 2],
      ['xy', 1],
    ],
    effect(sums, allXx, allYy, allXy) {
      // With m = x·t, the intercept and t are taken out of x, y and m, and then x out of y and m.
      const tx = sums[0];
      const ty = sums[1];
      const ttx = sums[2];
      const xx = allXx - (tx * tx) / n;
      const xy = allXy - (tx * ty) / n;
      const mx = sums[3] - (ttx * tx) / n;
      const mm = sums[4] - (tx * tx + ttx * ttx) / n - (mx * mx) / xx;
      const my = sums[5] - (ttx * ty) / n - (mx * xy) / xx;
      return ratio(my, mm * (allYy - (ty * ty) / n - (xy * xy) / xx));
    },
    precision: degreesOfFreedom - 1,
    degreesOfFreedom,
    test: (effects) => testCorrelations(effects, degreesOfFreedom),
  };
}

/** Fisher's z test of two independent correlations. Visits swap their labels within each person. */
export function fisherDifference(study: Study, groups: Groups): ColumnStatistic {
  const sizes = groupSizes(groups);
  const whole = precisionOf(study.summary);
  const precision = 1 / sum(sizes.map((size) => 1 / Math.max(1, ((whole + 4) * size) / sum(sizes) - 3)));
  const within = (count: number, x: number, y: number, xx: number, yy: number, xy: number): number =>
    ratio(xy - (x * y) / count, (xx - (x * x) / count) * (yy - (y * y) / count));
  // The images are centred, so the first group's sums of x and y mirror the second's.
  const first: ColumnStatistic['effect'] = (sums, xx, yy, xy) =>
    within(sizes[0], sums[0], sums[1], xx - sums[2], yy - sums[3], xy - sums[4]);
  const second = (sums: Float64Array): number => within(sizes[1], sums[0], sums[1], sums[2], sums[3], sums[4]);
  return {
    column: Float64Array.from(groups.groupOf),
    pairs: groups.pairedFamilies > 0 ? study.families : null,
    sums: TERMS.map((term) => [term, 1]),
    effect(sums, xx, yy, xy) {
      const from = first(sums, xx, yy, xy);
      const to = second(sums);
      return (to - from) / (1 - to * from || 1);
    },
    estimate: (sums, xx, yy, xy) => second(sums) - first(sums, xx, yy, xy),
    precision,
    degreesOfFreedom: whole + 1,
    test: (effects, estimates) =>
      testNormals(
        estimates,
        effects.map((effect) => Math.sqrt(precision) * fisherZ(effect)),
      ),
  };
}
