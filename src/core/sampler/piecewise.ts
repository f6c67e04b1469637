import { clamp } from '../numeric/arrays';
import { doubles, floats, type Doubles, type Floats } from '../numeric/heap';
import { RadixSorter } from '../numeric/radix-sort';
import type { Random } from '../numeric/random';
import { lineTerms, type Line, type SwitchedTerms } from '../numeric/sweeps';
import { massOverPeak, truncatedNormal } from '../numeric/truncated-normal';

/** A piece whose peak is this far below the highest, in log density, holds no mass that a draw could find. */
const NEGLIGIBLE = 45;
/** Per piece: its two ends, slope, curvature, peak log density and cumulative mass. */
const PIECE = 6;

function massBelowPeak(lower: number, upper: number, slope: number, curvature: number): number {
  if (curvature > 0) {
    const root = Math.sqrt(curvature);
    const mode = slope / curvature;
    return massOverPeak((lower - mode) * root, (upper - mode) * root) / root;
  }
  return slope === 0 ? upper - lower : -Math.expm1(-Math.abs(slope) * (upper - lower)) / Math.abs(slope);
}

function drawWithin(random: Random, lower: number, upper: number, slope: number, curvature: number): number {
  if (curvature > 0) {
    const root = Math.sqrt(curvature);
    const mode = slope / curvature;
    return mode + truncatedNormal(random, (lower - mode) * root, (upper - mode) * root) / root;
  }
  if (slope === 0) return lower + (upper - lower) * random.uniform();
  const fall = -Math.log1p(random.uniform() * Math.expm1(-Math.abs(slope) * (upper - lower))) / Math.abs(slope);
  return slope < 0 ? lower + fall : upper - fall;
}

/**
 * A density whose logarithm is a sum of terms constant + slope·x − curvature·x²/2, each switched on above or
 * below a point (the paper's Proposition 2). It is a mixture of truncated normals, exponentials or uniforms.
 * One sort and one pass give every piece. It lives on the kernels' heap.
 */
export class PiecewiseDensity implements SwitchedTerms {
  readonly base: Doubles = doubles(3);
  readonly points: Floats;
  readonly changes: Doubles;
  lower = 0;
  upper = 0;
  private readonly sorter: RadixSorter;
  private readonly pieces: Float64Array;
  private count = 0;
  private leastCurvature = 0;

  constructor(capacity: number) {
    this.points = floats(capacity);
    this.sorter = new RadixSorter(this.points);
    this.changes = doubles(3 * capacity);
    this.pieces = doubles(PIECE * (capacity + 1));
  }

  /** Starts again from the support and the term that holds everywhere. */
  reset(lower: number, upper: number, slope: number, curvature: number): void {
    this.count = 0;
    this.lower = lower;
    this.upper = upper;
    this.base[0] = 0;
    this.base[1] = slope;
    this.base[2] = this.leastCurvature = curvature;
  }

  /** Straight after a reset: adds the log-likelihood along a line, as a function of the step. */
  takeLine(line: Line): void {
    this.count = lineTerms(this, line);
  }

  /** Adds a term that holds above the point if `side` is positive, and below it otherwise. */
  add(point: number, side: number, constant: number, slope: number, curvature: number): void {
    if (side > 0 ? point <= this.lower : point > this.lower) {
      this.base[0] += constant;
      this.base[1] += slope;
      this.base[2] += curvature;
    }
    if (point <= this.lower || point >= this.upper) return;
    const sign = side > 0 ? 1 : -1;
    const at = 3 * this.count;
    this.points[this.count++] = point;
    this.changes[at] = sign * constant;
    this.changes[at + 1] = sign * slope;
    this.changes[at + 2] = sign * curvature;
  }

  /** Up to a constant. */
  logDensity(x: number): number {
    const { base, points, changes } = this;
    let total = base[0] + x * (base[1] - (x * base[2]) / 2);
    for (let index = 0, at = 0; index < this.count; index++, at += 3) {
      if (x >= points[index]) total += changes[at] + x * (changes[at + 1] - (x * changes[at + 2]) / 2);
    }
    return total;
  }

  draw(random: Random): number {
    const { base, points, pieces, changes, count, leastCurvature } = this;
    const order = this.sorter.sort(count);
    let { lower } = this;
    let constant = base[0];
    let slope = base[1];
    let curvature = base[2];
    let highest = -Infinity;
    let end = 0;
    for (let place = 0; ; place++) {
      const upper = place < count ? Math.min(points[order[place]], this.upper) : this.upper;
      if (upper > lower) {
        // Terms that were added and taken away again can leave a rounding error behind.
        const bend = Math.max(curvature, leastCurvature);
        const top = bend > 0 ? clamp(slope / bend, lower, upper) : slope > 0 ? upper : lower;
        const peak = constant + top * (slope - (top * bend) / 2);
        if (peak > highest - NEGLIGIBLE) {
          highest = Math.max(highest, peak);
          pieces[end] = lower;
          pieces[end + 1] = upper;
          pieces[end + 2] = slope;
          pieces[end + 3] = bend;
          pieces[end + 4] = peak;
          end += PIECE;
        }
        lower = upper;
      }
      if (place === count) break;
      const at = 3 * order[place];
      constant += changes[at];
      slope += changes[at + 1];
      curvature += changes[at + 2];
    }

    let total = 0;
    for (let at = 0; at < end; at += PIECE) {
      const height = pieces[at + 4] - highest;
      if (height > -NEGLIGIBLE) {
        total += Math.exp(height) * massBelowPeak(pieces[at], pieces[at + 1], pieces[at + 2], pieces[at + 3]);
      }
      pieces[at + 5] = total;
    }
    if (!(total > 0 && total < Infinity)) throw new Error('A conditional density has no finite mass.');
    const target = total * random.uniform();
    let at = 0;
    while (pieces[at + 5] < target) at += PIECE;
    return drawWithin(random, pieces[at], pieces[at + 1], pieces[at + 2], pieces[at + 3]);
  }
}
