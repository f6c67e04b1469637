import { sequence } from '../numeric/arrays';
import { correlationP } from '../numeric/correlation-p';
import { millsRatio } from '../numeric/special';

export const FALSE_DISCOVERY_RATE = 0.05;

export interface CorrelationTests {
  /** Or, where correlations are compared, their differences. */
  correlations: Float64Array;
  p: Float64Array;
  /** Benjamini and Hochberg's adjusted p. */
  q: Float64Array;
  signs: Int8Array;
}

function adjustedP(p: Float64Array): Float64Array {
  const q = new Float64Array(p.length);
  let least = 1;
  sequence(p.length)
    .sort((one, other) => p[other] - p[one])
    .forEach((test, above) => (q[test] = least = Math.min(least, (p[test] * p.length) / (p.length - above))));
  return q;
}

/** With one false discovery rate over both signs. */
function discoveries(correlations: Float64Array, p: Float64Array): CorrelationTests {
  const q = adjustedP(p);
  const signs = Int8Array.from(correlations, (r, test) => (q[test] <= FALSE_DISCOVERY_RATE ? Math.sign(r) : 0));
  return { correlations, p, q, signs };
}

/** Two-sided t tests of Pearson correlations. */
export function testCorrelations(correlations: Float64Array, degreesOfFreedom: number): CorrelationTests {
  return discoveries(
    correlations,
    correlations.map((r) => correlationP(r, degreesOfFreedom)),
  );
}

/** Two-sided tests of estimates, each with its standard normal statistic. */
export function testNormals(estimates: Float64Array, zs: Float64Array): CorrelationTests {
  const tails = (z: number): number => Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2) * millsRatio(Math.abs(z));
  return discoveries(estimates, zs.map(tails));
}
