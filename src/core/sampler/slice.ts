import { GibbsSampler } from './gibbs';
import type { Sampler, Target } from './sampler';
import { sliceStep } from './slice-step';

/** A bracket this many mean steps wide covers most slices, yet needs few shrinks. */
const STEPS_PER_WIDTH = 6;
const TUNING_RATE = 0.1;
/** Directions have a posterior SD of about 1 at most, so slices are seldom wider. */
const WIDEST = 8;

/** A slice step per direction: no sort, only vectorised sums. */
export class SliceSampler implements Sampler {
  private readonly widths: Float64Array;
  private readonly gibbs: GibbsSampler;

  constructor(private readonly target: Target) {
    this.widths = new Float64Array(target.directions.all.length).fill(3);
    this.gibbs = new GibbsSampler(target);
  }

  sweep(tuning: boolean): void {
    const { widths } = this;
    const { field, terms, directions, random } = this.target;
    let gain = terms.gain(field);
    directions.all.forEach((direction, index) => {
      const before = gain;
      const slope = field.priorSlope(direction);
      const curvature = field.priorCurvature(direction);
      const step = sliceStep(random, widths[index], (tried) => {
        gain = terms.gain(field, direction, tried);
        return gain - before + tried * (slope - (tried * curvature) / 2);
      });
      field.move(direction, step);
      if (tuning)
        widths[index] = Math.min(
          WIDEST,
          widths[index] + TUNING_RATE * (STEPS_PER_WIDTH * Math.abs(step) - widths[index]),
        );
    });
    this.gibbs.drawThreshold();
  }
}
