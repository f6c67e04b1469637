import { sequence } from '../numeric/arrays';
import { correlationP } from '../numeric/correlation-p';

export const FALSE_DISCOVERY_RATE = 0.05;

export interface CorrelationTests {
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

/** Two-sided t tests of Pearson correlations, with one false discovery rate over both signs. */
export function testCorrelations(correlations: Float64Array, degreesOfFreedom: number): CorrelationTests {
  const p = correlations.map((r) => correlationP(r, degreesOfFreedom));
  const q = adjustedP(p);
  const signs = Int8Array.from(correlations, (r, test) => (q[test] <= FALSE_DISCOVERY_RATE ? Math.sign(r) : 0));
  return { correlations, p, q, signs };
}
