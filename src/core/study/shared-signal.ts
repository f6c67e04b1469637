// Whether what the modalities share is smooth, as the joint model needs. If it is, one modality at a voxel correlates
// with the other at the next voxel about as much as at its own. If it is white, only at its own.
import { sum } from '../numeric/arrays';
import type { Floats } from '../numeric/heap';
import { dot } from '../numeric/kernels';

/** Standard errors by which the neighbours must fall short. */
const CLEAR = 3;

/**
 * Sums over pairs of neighbours. With r the correlation at a voxel and s that across the pair, `own` estimates Σr² and
 * `across` Σrs. Each multiplies two estimates whose errors are unrelated under white noise, so noise adds nothing.
 */
export interface SharedMoments {
  own: number;
  across: number;
  squaredGaps: number;
}

/** For each pair of voxels, the sum over subjects of `first` here times `second` there. Both have a row per voxel. */
export function pairSums(first: Floats[], second: Floats[], here: Int32Array, there: Int32Array): Float64Array {
  return new Float64Array(here.length).map((_, pair) => dot(first[here[pair]], second[there[pair]]));
}

export function sharedMoments([first, second]: Floats[][], here: Int32Array, there: Int32Array): SharedMoments {
  const [atHere, atThere, forth, back] = [
    [here, here],
    [there, there],
    [here, there],
    [there, here],
  ].map(([one, other]) => pairSums(first, second, one, other));
  const moments = { own: 0, across: 0, squaredGaps: 0 };
  for (let pair = 0; pair < here.length; pair++) {
    const own = atHere[pair] * atThere[pair];
    const across = ((atHere[pair] + atThere[pair]) * (forth[pair] + back[pair])) / 4;
    moments.own += own;
    moments.across += across;
    moments.squaredGaps += (own - across) ** 2;
  }
  return moments;
}

export function isWhite(parts: SharedMoments[]): boolean {
  const total = (name: keyof SharedMoments): number => sum(parts.map((part) => part[name]));
  const [own, across] = [total('own'), total('across')];
  return own - across > CLEAR * Math.sqrt(total('squaredGaps')) && across < own / 2;
}
