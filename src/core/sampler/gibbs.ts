import { CLOSED } from '../model/likelihood';
import { supportOf } from '../model/threshold-prior';
import { sequence } from '../numeric/arrays';
import { integers, part, type Integers } from '../numeric/heap';
import { coefficientConditional, thresholdConditional } from './conditionals';
import { PiecewiseDensity } from './piecewise';
import type { Sampler, Target } from './sampler';

/** The paper's sampler: every draw comes from its exact conditional. */
export class GibbsSampler implements Sampler {
  private readonly density: PiecewiseDensity;
  private readonly voxels: Int32Array;
  private readonly open: Integers;

  constructor(private readonly target: Target) {
    this.density = new PiecewiseDensity(2 * target.field.voxelCount);
    this.voxels = sequence(target.field.voxelCount);
    this.open = integers(target.field.voxelCount);
  }

  sweep(): void {
    const { field, terms, random } = this.target;
    const [positive, negative] = [terms.positive.constant, terms.negative.constant];
    let count = 0;
    for (let voxel = 0; voxel < field.voxelCount; voxel++)
      if (positive[voxel] !== CLOSED || negative[voxel] !== CLOSED) this.open[count++] = voxel;
    const open = part(this.open, 0, count);
    for (const direction of this.target.directions.all) {
      coefficientConditional(this.density, field, terms, direction, open);
      field.move(direction, this.density.draw(random));
    }
    this.drawThreshold();
  }

  drawThreshold(): void {
    const { field, terms, prior, random } = this.target;
    const support = supportOf(prior, field);
    if (support.lower >= support.upper) return;
    thresholdConditional(this.density, field, terms, support, this.voxels);
    const drawn = this.density.draw(random);
    // Where the coefficients' prior depends on the threshold, that factor decides. Otherwise it is 1.
    if (field.logPrior(drawn) - field.logPrior() > -random.exponential()) field.threshold = drawn;
  }
}
