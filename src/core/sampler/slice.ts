import { floats, integers, type Floats, type Integers } from '../numeric/heap';
import { sliceSweep } from '../numeric/sweeps';
import { GibbsSampler } from './gibbs';
import type { Sampler, Target } from './sampler';

/** A bracket this many mean steps wide covers most slices, yet needs few shrinks. */
const STEPS_PER_WIDTH = 6;
const TUNING_RATE = 0.1;
/** Directions have a posterior SD of about 1 at most, so slices are seldom wider. */
const WIDEST = 8;
/** In the joint model a sweep is cheap beside the update, and it is the field's shape that mixes slowest. */
const JOINT_SWEEPS = 3;

/** A slice step per direction: no sort, only vectorised sums. */
export class SliceSampler implements Sampler {
  readonly sweepsPerUpdate: number;
  readonly widths: Floats;
  private readonly steps: Floats;
  private readonly spare: Floats;
  private readonly seeds: Integers = integers(4);
  private readonly gibbs: GibbsSampler;

  constructor(private readonly target: Target) {
    this.sweepsPerUpdate = target.prior.kind === 'fixed' ? 1 : JOINT_SWEEPS;
    this.widths = floats(target.directions.all.length).fill(3);
    this.steps = floats(this.widths.length);
    this.spare = floats(target.field.voxelCount);
    this.gibbs = new GibbsSampler(target);
  }

  sweep(tuning: boolean): void {
    const { widths, steps } = this;
    const { field, terms, directions, random } = this.target;
    const count = directions.all.length;
    const gain = sliceSweep(count, {
      field: field.values,
      coefficients: field.coefficients,
      directions: directions.values,
      changes: directions.coefficients,
      threshold: field.threshold,
      priorVariance: field.priorVariance(),
      terms: terms.rows,
      widths,
      steps,
      seeds: random.fillWords(this.seeds),
      spare: this.spare,
    });
    if (Number.isNaN(gain)) throw new Error('The log-likelihood is not a number.');
    for (let index = 0; tuning && index < count; index++) {
      const wanted = STEPS_PER_WIDTH * Math.abs(steps[index]);
      widths[index] = Math.min(WIDEST, widths[index] + TUNING_RATE * (wanted - widths[index]));
    }
    this.gibbs.drawThreshold();
  }
}
