// A statistic of a column, tested at every place, in every region, and by cluster mass under permutations of the column.
import { CLUSTER_MASS_PERMUTATIONS } from '../../contract/follow-ups/comparison';
import {
  CLUSTER_FORMING_Z,
  excursionFinder,
  largestMass,
  type Exceedances,
  type Excursion,
} from '../confirmation/excursions';
import { innerProduct } from '../design/residualiser';
import { forResiduals } from '../estimate/leave-out';
import { sequence } from '../numeric/arrays';
import { matrix, rowsOf, withHeap, type Matrix } from '../numeric/heap';
import { multiply, multiplyEach } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { fisherZ } from '../numeric/special';
import { shuffledWithin } from '../study/permutation';
import type { Study } from '../study/study';
import type { ColumnStatistic } from './column-statistics';
import type { CorrelationTests } from './correlation-tests';
import type { Regions } from './regions';
import type { Drawing, TestedCluster, UsualMethods } from './usual-test';

const PLACES_AT_ONCE = 512;
const DRAWS_AT_ONCE = 250;

type Pair = Float64Array[];

/** Tests each pair of images that `visitAll` hands over, with its number. */
function testPairs(
  { column, sums, effect, estimate = effect, test }: ColumnStatistic,
  count: number,
  visitAll: (visit: (pair: Pair, at: number) => void) => void,
): CorrelationTests {
  const [effects, estimates, own] = [count, count, sums.length].map((length) => new Float64Array(length));
  const powers = [column, column.map((value) => value * value)];
  visitAll(([x, y], at) => {
    sums.forEach(([term, power], index) => {
      const [weights, one, other] = [powers[power - 1], term[0] === 'x' ? x : y, term[1] === 'x' ? x : y];
      own[index] = 0;
      for (let subject = 0; subject < x.length; subject++)
        own[index] += weights[subject] * one[subject] * (term.length > 1 ? other[subject] : 1);
    });
    const totals = [innerProduct(x, x), innerProduct(y, y), innerProduct(x, y)] as const;
    effects[at] = effect(own, ...totals);
    estimates[at] = estimate(own, ...totals);
  });
  return test(effects, estimates);
}

function placeTests(study: Study, statistic: ColumnStatistic, regions: Regions): ReturnType<UsualMethods['tests']> {
  const { places } = regions;
  const totals = regions.names.map(() => [0, 1].map(() => new Float64Array(study.summary.subjectCount)));
  const voxels = testPairs(statistic, places.length, (visit) =>
    forResiduals(study, sequence(places.length), (x, y, place) => {
      visit([x, y], place);
      if (places[place] < 0) return;
      const [first, second] = totals[places[place]];
      for (let subject = 0; subject < x.length; subject++) {
        first[subject] += x[subject];
        second[subject] += y[subject];
      }
    }),
  );
  return { voxels, regions: testPairs(statistic, totals.length, (visit) => totals.forEach(visit)) };
}

/** Draw 0 is the data's own order. */
export function permutedColumn(
  { column, pairs }: ColumnStatistic,
  { seed, sites = [] }: Drawing,
  draw: number,
): Float64Array {
  if (draw === 0) return column;
  const strata = pairs ?? Int32Array.from(column, (_, subject) => sites.at(subject) ?? 0);
  const order = shuffledWithin(strata, new Random(seed, Purpose.permutation, draw));
  return column.map((_, subject) => column[order[subject]]);
}

/** Subjects × places for each term, and the plain sums of xx, yy and xy. */
function termsAt(study: Study, places: Int32Array): { terms: Record<string, Matrix>; totals: Float64Array[] } {
  const [x, y, xx, yy, xy] = Array.from({ length: 5 }, () => matrix(study.summary.subjectCount, places.length));
  const totals = [0, 1, 2].map(() => new Float64Array(places.length));
  forResiduals(study, places, (first, second, at) => {
    for (let subject = 0; subject < first.length; subject++) {
      x.values[subject * x.stride + at] = first[subject];
      y.values[subject * y.stride + at] = second[subject];
    }
    totals[0][at] = innerProduct(first, first);
    totals[1][at] = innerProduct(second, second);
    totals[2][at] = innerProduct(first, second);
  });
  multiplyEach(xx.values, x.values, x.values);
  multiplyEach(yy.values, y.values, y.values);
  multiplyEach(xy.values, x.values, y.values);
  return { terms: { x, y, xx, yy, xy }, totals };
}

function exceedancesIn(study: Study, statistic: ColumnStatistic, columns: Float64Array[]): Exceedances[] {
  const found = columns.map((): Exceedances => ({ voxels: [], z: [] }));
  const scale = Math.sqrt(statistic.precision);
  const limit = Math.tanh(CLUSTER_FORMING_Z / scale);
  const all = sequence(study.mask.voxels.length);
  const own = new Float64Array(statistic.sums.length);
  withHeap(() => {
    const powers = [1, 2].map((power) => {
      const weights = matrix(columns.length, columns[0].length);
      rowsOf(weights).forEach((row, draw) => row.set(columns[draw].map((value) => value ** power)));
      return weights;
    });
    for (let start = 0; start < all.length; start += PLACES_AT_ONCE)
      withHeap(() => {
        const places = all.subarray(start, start + PLACES_AT_ONCE);
        const { terms, totals } = termsAt(study, places);
        const [xx, yy, xy] = totals;
        const sums = statistic.sums.map(([term, power]) => {
          const product = matrix(columns.length, places.length);
          multiply(product, powers[power - 1], terms[term]);
          return product.values;
        });
        found.forEach(({ voxels, z }, draw) => {
          for (let at = 0, slot = draw * terms.x.stride; at < places.length; at++, slot++) {
            for (let index = 0; index < own.length; index++) own[index] = sums[index][slot];
            const effect = statistic.effect(own, xx[at], yy[at], xy[at]);
            if (!(Math.abs(effect) > limit)) continue;
            voxels.push(start + at);
            z.push(scale * fisherZ(effect));
          }
        });
      });
  });
  return found;
}

function clusterMass(study: Study, statistic: ColumnStatistic, drawing: Drawing): TestedCluster[] {
  const find = excursionFinder(study.mask);
  const draws = sequence(1 + CLUSTER_MASS_PERMUTATIONS);
  const largest: number[] = [];
  let observed: Excursion[] = [];
  for (let start = 0; start < draws.length; start += DRAWS_AT_ONCE) {
    const batch = draws.subarray(start, start + DRAWS_AT_ONCE);
    const columns = Array.from(batch, (draw) => permutedColumn(statistic, drawing, draw));
    for (const beyond of exceedancesIn(study, statistic, columns)) {
      const clusters = find(beyond);
      if (largest.push(largestMass(clusters)) === 1) observed = clusters;
    }
    drawing.onBatch?.(batch.length / draws.length);
  }
  return observed.map((cluster) => ({
    ...cluster,
    p: largest.filter((mass) => mass >= cluster.mass).length / largest.length,
  }));
}

export function columnMethods(study: Study, statistic: ColumnStatistic): UsualMethods {
  return {
    degreesOfFreedom: statistic.degreesOfFreedom,
    tests: (regions) => placeTests(study, statistic, regions),
    screensCorrelations: false,
    clusterMass: (drawing) => clusterMass(study, statistic, drawing),
  };
}
