// Rank-normalised split R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).
import type { Convergence } from '../../contract/run/run';
import { mean, quantile, sum, variance, type Numbers } from '../numeric/arrays';
import { ranksOf } from '../numeric/ranks';
import { normalQuantile } from '../numeric/special';

type Chains = Float64Array[];

function pooled(chains: Chains): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, index) => all.set(chain, index * chain.length));
  return all;
}

function isConstant(chains: Chains): boolean {
  return chains.every((chain) => chain.every((value) => value === chains[0][0]));
}

/** An odd chain loses its middle draw. */
function halves(chains: Chains): Chains {
  const half = chains[0].length >> 1;
  return chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]);
}

/** Each draw's rank among all, from 1. Ties share their mean rank. */
export function ranks(chains: Chains): Chains {
  const all = ranksOf(pooled(chains));
  return chains.map(({ length }, chain) => all.subarray(chain * length, (chain + 1) * length));
}

function normalScores(chains: Chains): Chains {
  const count = chains.length * chains[0].length;
  return ranks(chains).map((chain) => chain.map((rank) => normalQuantile((rank - 3 / 8) / (count + 1 / 4))));
}

/** The mean variance within chains, and the estimate of the total variance. */
function variances(chains: Chains): { within: number; total: number } {
  const within = mean(chains.map(variance));
  return { within, total: within * (1 - 1 / chains[0].length) + variance(chains.map(mean)) };
}

function scaleReduction(chains: Chains): number {
  const { within, total } = variances(chains);
  return Math.sqrt(total / within);
}

/** Sums autocorrelations in pairs while they are positive, holding the pairs non-increasing (Geyer 1992). */
function effectiveSize(chains: Chains): number {
  const length = chains[0].length;
  if (length < 3 || isConstant(chains)) return NaN;
  const { within, total } = variances(chains);
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    return chain.map((value) => value - centre);
  });
  const autocorrelation = (lag: number): number => {
    let products = 0;
    for (const chain of centred) for (let at = lag; at < length; at++) products += chain[at] * chain[at - lag];
    return 1 - (within - products / length / chains.length) / total;
  };

  const pairs: number[] = [];
  let even = 1;
  let pair = even + autocorrelation(1);
  for (let lag = 2; lag < length - 3 && pair > 0; lag += 2) {
    pairs.push(Math.min(pair, pairs.at(-1) ?? pair));
    even = autocorrelation(lag);
    pair = even + autocorrelation(lag + 1);
  }
  const draws = length * chains.length;
  const time = -1 + 2 * (pairs.length > 0 ? sum(pairs) : 1) + (even > 0 || pair >= 0 ? even : 0);
  return draws / Math.max(time, 1 / Math.log10(draws));
}

/** Stands in for an infinite R-hat, which JSON cannot hold: chains that each stay at a different value. */
const STUCK = 1000;

export function assessConvergence(draws: readonly Numbers[]): Convergence {
  const chains = draws.map((chain) => new Float64Array(chain));
  if (chains[0].length < 4 || isConstant(chains)) return { rHat: null, bulkEss: null, tailEss: null };
  const all = pooled(chains);
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantile(all, share));
  const transformed = (change: (value: number) => number): Chains => halves(chains.map((chain) => chain.map(change)));
  const scores = normalScores(halves(chains));
  const folded = transformed((value) => Math.abs(value - median));
  const rHat = Math.max(scaleReduction(scores), isConstant(folded) ? 0 : scaleReduction(normalScores(folded)));
  const tailEss = Math.min(...[low, high].map((edge) => effectiveSize(transformed((value) => Number(value <= edge)))));
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  return { rHat: known(Math.min(rHat, STUCK)), bulkEss: known(effectiveSize(scores)), tailEss: known(tailEss) };
}
