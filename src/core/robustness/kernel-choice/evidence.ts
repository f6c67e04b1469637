// Each kernel's evidence: the pairwise likelihood, raised to a power and summed over threshold and strength.
import type { MaternKernel } from '../../model/matern';
import { mean, sum } from '../../numeric/arrays';
import { logLikelihood, STRENGTHS, THRESHOLDS, type PairLikelihood, type Point } from './pair-likelihood';
import { BINS } from './pair-model';
import { countPairs } from './voxel-pairs';

/** A few signals, from dense to sparse and from faint to strong, to start searches from and to test for any signal. */
const PROBES = [4, 14, 22].flatMap((threshold) => [6, 12, 18, 24, 32].map((strength): Point => [threshold, strength]));
const PROBE_KERNEL = { smoothness: 1.5, range: 5 };
/** The sum leaves out what lies behind points this far below the peak, in log-likelihood after the power. */
const DEPTH = 4;
/** The power is measured between the best kernel and this many runners-up. */
const RIVALS = 4;
/** Smoothness, range, threshold and strength each cost the tiles a degree of freedom. */
const FITTED = 4;

interface Peak {
  kernel: MaternKernel;
  point: Point;
  value: number;
}

function highest<Item extends { value: number }>(items: Item[]): Item {
  return items.reduce((best, item) => (item.value > best.value ? item : best));
}

/** Spreads over the lattice from a point, highest first, for as long as it stays within `depth` of the highest seen. */
function explore(likelihood: PairLikelihood, kernel: MaternKernel, start: Point, depth: number): Peak[] {
  const seen = new Map<string, Peak>();
  const open = new Set<Peak>();
  let top = -Infinity;
  const visit = (point: Point): void => {
    if (seen.has(point.join()) || !(point[0] in THRESHOLDS && point[1] in STRENGTHS)) return;
    const found = { kernel, point, value: likelihood.at(kernel, point) };
    seen.set(point.join(), found);
    open.add(found);
    top = Math.max(top, found.value);
  };
  visit(start);
  while (open.size > 0) {
    const next = highest([...open]);
    if (next.value < top - depth) break;
    open.delete(next);
    for (const across of [-1, 0, 1]) for (const up of [-1, 0, 1]) visit([next.point[0] + across, next.point[1] + up]);
  }
  return [...seen.values()];
}

/** A permutation test: whether the real pairing fits some probe better, against no signal, than every shuffle does. */
export function showsSignal(likelihood: PairLikelihood): boolean {
  const { lags, observed, shuffled } = likelihood.pairs;
  const none = likelihood.logChances(PROBE_KERNEL, [0, 0]);
  const probes = PROBES.map((point) => likelihood.logChances(PROBE_KERNEL, point));
  const gain = (bins: Uint8Array): number => {
    const counts = lags.map((lag) => countPairs(bins, lag));
    return Math.max(...probes.map((probe) => logLikelihood(counts, probe))) - logLikelihood(counts, none);
  };
  const real = gain(observed);
  return shuffled.every((bins) => gain(bins) < real);
}

/**
 * How much more the log-likelihood ratio of two fits varies than it would over independent pairs: the squares of
 * its sums over tiles, against the squares of its terms. Also how many tiles in effect share those terms.
 */
function dependence(likelihood: PairLikelihood, fits: Peak[]): { inflation: number; tileCount: number } {
  const { lags, observed, tiles } = likelihood.pairs;
  const [one, other] = fits.map(({ kernel, point }) => likelihood.logChances(kernel, point));
  const byTile = new Float64Array(tiles.reduce((last, tile) => Math.max(last, tile)) + 1);
  const squares = new Float64Array(byTile.length);
  lags.forEach(({ first, second }, lag) => {
    for (let pair = 0; pair < first.length; pair++) {
      const cell = observed[first[pair]] * BINS + observed[second[pair]];
      const term = one[lag][cell] - other[lag][cell];
      byTile[tiles[first[pair]]] += term;
      squares[tiles[first[pair]]] += term * term;
    }
  });
  const squared = (values: Float64Array): number => sum(values.map((value) => value * value));
  return { inflation: squared(byTile) / (sum(squares) || 1), tileCount: sum(squares) ** 2 / (squared(squares) || 1) };
}

/** The logarithm of the likelihood to a power, summed over the lattice around the peak that a climb from `start` finds. */
export function kernelEvidence(likelihood: PairLikelihood, kernel: MaternKernel, start: Point, power: number): number {
  const points = explore(likelihood, kernel, start, DEPTH / power);
  const top = highest(points).value;
  return power * top + Math.log(sum(points.map(({ value }) => Math.exp(power * (value - top)))));
}

/** Against the best kernel. `onStep` is called twice for each kernel, of which there are at least two. */
export function kernelBayesFactors(
  likelihood: PairLikelihood,
  kernels: MaternKernel[],
  onStep: () => void,
): { logFactors: number[]; power: number } {
  let { point: start } = highest(PROBES.map((point) => ({ point, value: likelihood.at(PROBE_KERNEL, point) })));
  const peaks = kernels.map((kernel) => {
    const peak = highest(explore(likelihood, kernel, start, 0));
    start = peak.point;
    onStep();
    return peak;
  });
  const [best, ...rivals] = [...peaks].sort((one, other) => other.value - one.value).slice(0, 1 + RIVALS);
  const measures = rivals.map((rival) => dependence(likelihood, [best, rival]));
  const power = 1 / Math.max(1, mean(measures.map(({ inflation }) => inflation)));
  const logEvidence = peaks.map(({ kernel, point }) => {
    onStep();
    return kernelEvidence(likelihood, kernel, point, power);
  });
  // A power measured on few tiles is itself uncertain. Averaging over that gives the tails of Student's t.
  const freedom = Math.max(2, mean(measures.map(({ tileCount }) => tileCount)) - FITTED);
  const gaps = logEvidence.map((value) => Math.max(...logEvidence) - value);
  return { logFactors: gaps.map((gap) => 0 - (freedom / 2) * Math.log1p((2 * gap) / freedom)), power };
}
