import type { Random } from '../numeric/random';
import type { Field } from './field';
import { CLOSED, type SignTerms } from './likelihood';

const LEAST_CHANCE = 1 / 64;
/** Tuning starts with the gates open, for as long as regions are still being found. */
const OPEN_ITERATIONS = 50;
/** With more subjects the sums cost more and chance births are rarer, so fewer gates are open far from the threshold. */
const FEW_SUBJECTS = 50;
/** As a share of the threshold, where the field starts to count as far from it. */
const FAR = 0.6;
const CLOSING = 0.85;
const FORGETTING = 0.98;
/** Odds of being active above which a gate stays open. */
const LIKELY = 1 / 4;
/** As a share of the threshold, where the field starts to count as near it. */
const NEAR = 0.8;

/**
 * Spares the sums over subjects for voxels that would hardly become active with one sign, and stays exact.
 * Each iteration draws an auxiliary variable per voxel: its gate is open if it is active, and otherwise with a
 * chance p. Given the gates, a closed voxel must stay inactive, and an open one has its odds of being active
 * multiplied by 1/p. Summed over the gates, the posterior is what it was, whatever the chances.
 */
export class Gates {
  readonly chances: Float32Array;
  /** The open voxels, in rising order. */
  open: Int32Array;
  private readonly list: Int32Array;
  /** The largest odds that the data have lately given a voxel near the threshold. */
  private readonly promise: Float32Array;
  private tuned = 0;

  constructor(
    private readonly sign: 1 | -1,
    private readonly terms: SignTerms,
    voxelCount: number,
    private readonly subjectCount: number,
  ) {
    this.chances = new Float32Array(voxelCount).fill(1);
    this.promise = new Float32Array(voxelCount);
    this.open = this.list = new Int32Array(voxelCount);
  }

  /** Writes the terms' constants. */
  draw({ values, threshold, voxelCount }: Field, random: Random): void {
    const { sign, chances, list } = this;
    const { constant } = this.terms;
    let count = 0;
    for (let voxel = 0; voxel < voxelCount; voxel++) {
      const chance = chances[voxel];
      const open = chance === 1 || sign * values[voxel] > threshold || random.uniform() < chance;
      constant[voxel] = chance === 1 ? 0 : open ? -Math.log(chance) : CLOSED;
      if (open) list[count++] = voxel;
    }
    this.open = list.subarray(0, count);
  }

  /** For the next iteration only. Only warm-up may do this. */
  openAll(): void {
    this.chances.fill(1);
  }

  /** Adapts the chances to the present terms. Only warm-up may do this. */
  tune({ values, threshold }: Field): void {
    const { sign, chances, promise } = this;
    const { slope, curvature } = this.terms;
    for (const voxel of this.open) {
      const amplitude = sign * values[voxel];
      if (amplitude < NEAR * threshold) continue;
      const jump = amplitude > threshold ? 0 : threshold * (sign * slope[voxel] - (threshold * curvature[voxel]) / 2);
      promise[voxel] = Math.max(promise[voxel], jump >= 0 ? 1 : Math.exp(jump));
    }
    const least = Math.max(LEAST_CHANCE, CLOSING ** (++this.tuned - OPEN_ITERATIONS));
    const leastFar = Math.max(LEAST_CHANCE, Math.min(1, least) * (FEW_SUBJECTS / this.subjectCount) ** 2);
    for (let voxel = 0; voxel < chances.length; voxel++) {
      const floor = sign * values[voxel] < FAR * threshold ? Math.min(least, leastFar) : least;
      const wanted = Math.max(floor, (promise[voxel] *= FORGETTING) / LIKELY);
      chances[voxel] = wanted < 1 ? wanted : 1;
    }
  }
}
