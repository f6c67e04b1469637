// How much a block shows at one scale, by which the multiscale model chooses among them.
import { sum } from '../numeric/arrays';
import { matrix, rowsOf, type Matrix } from '../numeric/heap';
import { dot } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import type { Basis } from './basis';
import { Field } from './field';
import { MARGINAL_THRESHOLD, type MarginalData } from './marginal-likelihood';

/** A block is filled if this share of it has one sign. */
const FILLED = 0.95;

/** The sign that fills a block, or 0. */
export function fillingSign(signs: Int8Array | Float32Array): number {
  const isFilling = (sign: number): boolean =>
    signs.filter((value) => sign * value > 0).length >= FILLED * signs.length;
  return [1, -1].find(isFilling) ?? 0;
}

/** The map in the field's units, the likelihood's weight, and a smoothed copy that is 0 where it is well within the threshold. */
export function smoothedCopy(
  basis: Basis,
  data: MarginalData,
): { map: Float32Array; weight: number; heights: Float32Array } {
  const { correlations, precision, power, scale } = data;
  const map = correlations.map((correlation) => fisherZ(correlation) / scale);
  const weight = power * precision * scale * scale;
  const field = new Field(basis);
  field.fit(map, 1 / weight);
  const heights = map.map((_, node) => {
    const smooth = field.values[node];
    if (Math.abs(smooth) < MARGINAL_THRESHOLD / 2) return 0;
    return Math.sign(smooth) * Math.max(MARGINAL_THRESHOLD, Math.abs(smooth));
  });
  return { map, weight, heights };
}

/**
 * The log-likelihood that a smoothed copy of the map gains over no correlation, where the block has a share.
 * `errors` has each family's part in the error of each node's z.
 *
 * The likelihood's power suits the average pattern, but broad noise mimics a broad region far more often than that.
 * So where the errors put more variance on this very pattern than the likelihood expects, the gain shrinks by as much.
 */
export function scaleEvidence(basis: Basis, data: MarginalData, errors: Matrix, shares: Float32Array): number {
  const { precision, power } = data;
  const { map, weight, heights } = smoothedCopy(basis, data);
  const { values: pattern } = matrix(
    1,
    heights.length,
    heights.map((height, node) => shares[node] * height),
  );
  const gain = weight * sum(heights.map((height, node) => pattern[node] * (map[node] - height / 2)));
  const expected = dot(pattern, pattern) / (power * precision);
  const observed = sum(rowsOf(errors).map((row) => dot(row, pattern) ** 2));
  return observed > expected ? (gain * expected) / observed : gain;
}
