import type { Settings } from '../../contract/analysis/settings';
import { supportOf } from '../model/threshold-prior';
import { sequence } from '../numeric/arrays';
import { part, type Integers } from '../numeric/heap';
import { onHeap } from '../numeric/move';
import { coefficientConditional, thresholdConditional } from './conditionals';
import { GibbsSampler } from './gibbs';
import { PiecewiseDensity } from './piecewise';
import type { Sampler, Target } from './sampler';

/** The paper's mini-batch sampler: proposals are exact for a sample of voxels and judged on the others. */
export class HybridSampler implements Sampler {
  private readonly gibbs: GibbsSampler;
  private readonly density: PiecewiseDensity;
  private readonly voxels: Integers;
  private readonly batch: Integers;
  private readonly fullSweepInterval: number;
  private sweeps = 0;
  private proposed = 0;
  private accepted = 0;

  constructor(
    private readonly target: Target,
    settings: Pick<Settings, 'batchShare' | 'fullSweepInterval'>,
  ) {
    this.gibbs = new GibbsSampler(target);
    this.voxels = onHeap(sequence(target.field.voxelCount));
    this.batch = part(this.voxels, 0, Math.ceil(settings.batchShare * this.voxels.length));
    this.density = new PiecewiseDensity(2 * this.batch.length);
    this.fullSweepInterval = settings.fullSweepInterval;
  }

  sweep(tuning: boolean): void {
    if (this.sweeps++ % this.fullSweepInterval === 0) this.gibbs.sweep();
    else this.batchSweep();
    if (tuning) this.proposed = this.accepted = 0;
  }

  acceptanceRate(): number | null {
    return this.proposed > 0 ? this.accepted / this.proposed : null;
  }

  private batchSweep(): void {
    const { density, batch } = this;
    const { field, terms, prior, random } = this.target;
    random.shuffle(this.voxels, batch.length);
    let gain = terms.gain(field);
    for (const direction of this.target.directions.all) {
      coefficientConditional(density, field, terms, direction, batch);
      const step = density.draw(random);
      const proposedGain = terms.gain(field, direction, step);
      const priorChange = step * (field.priorSlope(direction) - (step * field.priorCurvature(direction)) / 2);
      if (this.accepts(0, step, proposedGain - gain + priorChange)) {
        field.move(direction, step);
        gain = proposedGain;
      }
    }

    const support = supportOf(prior, field);
    if (support.lower >= support.upper) return;
    thresholdConditional(density, field, terms, support, batch);
    const proposal = Math.fround(density.draw(random));
    const priorChange = field.logPrior(proposal) - field.logPrior() - support.rate * (proposal - field.threshold);
    const change = terms.gain(field, field, 0, proposal) - gain + priorChange;
    if (this.accepts(field.threshold, proposal, change)) field.threshold = proposal;
  }

  /** The change in log posterior, less the proposal's own, is the likelihood ratio outside the batch. */
  private accepts(from: number, to: number, logPosteriorChange: number): boolean {
    const logRatio = logPosteriorChange - (this.density.logDensity(to) - this.density.logDensity(from));
    const accepted = logRatio > -this.target.random.exponential();
    this.proposed++;
    if (accepted) this.accepted++;
    return accepted;
  }
}
