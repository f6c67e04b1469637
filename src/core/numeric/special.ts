import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfcx from '@stdlib/math-base-special-erfcx';

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** Mills' ratio: the integral of exp((x² − t²)/2) from x to infinity. It does not underflow in the tail. */
export function millsRatio(x: number): number {
  return Math.sqrt(Math.PI / 2) * erfcx(x * Math.SQRT1_2);
}

/** Fisher's z, held finite for perfect correlations. */
export function fisherZ(correlation: number): number {
  const bounded = Math.min(0.999_999, Math.max(-0.999_999, correlation));
  return 0.5 * Math.log((1 + bounded) / (1 - bounded));
}

/**
 * log K_order(x), the modified Bessel function of the second kind, from ∫ exp(−x·cosh t)·cosh(order·t) dt
 * over t ≥ 0. The integrand is smooth and even, so the trapezoid rule converges geometrically.
 */
export function logBesselK(order: number, x: number): number {
  const peak = Math.asinh(order / x);
  const height = order * peak - x * Math.cosh(peak);
  const step = Math.min(0.2, 0.5 / Math.sqrt(x * Math.cosh(peak)));
  let total = Math.exp(-x - height) / 2;
  for (let t = step; ; t += step) {
    const term = (Math.exp(order * t - x * Math.cosh(t) - height) * (1 + Math.exp(-2 * order * t))) / 2;
    total += term;
    if (t > peak && !(term > 1e-17 * total)) return height + Math.log(total * step);
  }
}
