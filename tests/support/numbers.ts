import { expect } from 'vitest';

export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const total = (values) => [...values].reduce((sum, value) => sum + value, 0);
export const average = (values) => total(values) / values.length;
export const normals = (random, count) => Float32Array.from({ length: count }, () => random.normal());

export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(
    actual,
    (value, index) => Math.abs(value - expected[index]) / Math.max(1, Math.abs(expected[index])),
  );
  expect(errors.reduce((worst, error) => Math.max(worst, error), 0)).toBeLessThanOrEqual(tolerance);
}

/**
 * The Kolmogorov-Smirnov distance of draws from a density that is integrated by brute force, times √n.
 * For correct draws it exceeds KS_LIMIT with a chance of 1 in 10,000.
 */
export function scaledKs(draws, logDensity, lower, upper, cells = 20_000) {
  const step = (upper - lower) / cells;
  const logs = range(cells).map((cell) => logDensity(lower + (cell + 0.5) * step));
  const top = logs.reduce((highest, value) => Math.max(highest, value));
  const cumulative = [0];
  for (const value of logs) cumulative.push(cumulative.at(-1) + Math.exp(value - top));
  const distances = Array.from(new Float64Array(draws).sort(), (draw, rank) => {
    const position = Math.min(cells - 1e-9, Math.max(0, (draw - lower) / step));
    const cell = Math.floor(position);
    const share =
      (cumulative[cell] + (position - cell) * (cumulative[cell + 1] - cumulative[cell])) / cumulative[cells];
    return Math.abs(share - (rank + 0.5) / draws.length);
  });
  return distances.reduce((largest, value) => Math.max(largest, value)) * Math.sqrt(draws.length);
}

export const KS_LIMIT = 2.23;

export function pearson(first, second) {
  const [x, y] = [first, second].map((values) => {
    const centre = average(values);
    return Array.from(values, (value) => value - centre);
  });
  const product = (a, b) => total(a.map((value, index) => value * b[index]));
  return product(x, y) / Math.sqrt(product(x, x) * product(y, y));
}
