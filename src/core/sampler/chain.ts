import type { Settings } from '../../contract/analysis/settings';
import type { Basis } from '../model/basis';
import { Field } from '../model/field';
import { JointLikelihood } from '../model/joint-likelihood';
import type { Likelihood } from '../model/likelihood';
import { MarginalLikelihood, type MarginalData } from '../model/marginal-likelihood';
import type { Pair } from '../model/subject-effects';
import { jointThresholdInSds, jointThresholdPrior } from '../model/threshold-prior';
import type { Matrix } from '../numeric/heap';
import type { Random } from '../numeric/random';
import type { ChainLength } from './chain-length';
import { emptyChainRecord, recordDraw, type ChainRecord } from './chain-record';
import { Directions } from './directions';
import { GibbsSampler } from './gibbs';
import { HybridSampler } from './hybrid';
import type { Sampler, Target } from './sampler';
import { SliceSampler } from './slice';
import { startJoint, startMarginal } from './start';
import { CollapsedRescale, moveThresholdWithField } from './threshold-moves';
import { warmUp } from './warm-up';

/** One block's data. The joint model's images are voxels × subjects. */
export type ChainData = { model: 'joint'; images: Pair<Matrix> } | ({ model: 'marginal' } & MarginalData);

export function createSampler(target: Target, settings: Settings): Sampler {
  switch (settings.sampler) {
    case 'gibbs':
      return new GibbsSampler(target);
    case 'hybrid':
      return new HybridSampler(target, settings);
    case 'slice':
      return new SliceSampler(target);
  }
}

/** One iteration. With `tuning` off it leaves the posterior invariant. */
export function transition(
  target: Target,
  likelihood: Likelihood,
  sampler: Sampler,
  tuning: boolean,
  rescale: CollapsedRescale = new CollapsedRescale(),
): void {
  target.field.rebuild();
  likelihood.update(target.field, target.random, (logLikelihood) => rescale.move(target, logLikelihood, tuning));
  if (tuning) likelihood.tune?.(target.field);
  for (let pass = 0; pass < (sampler.sweepsPerUpdate ?? 1); pass++) {
    sampler.sweep(tuning);
    moveThresholdWithField(target);
  }
}

function start(field: Field, data: ChainData, settings: Settings, random: Random): [Target, Likelihood] {
  if (data.model === 'marginal') {
    const likelihood = new MarginalLikelihood(data);
    const target: Target = {
      field,
      directions: new Directions(field),
      terms: likelihood.terms,
      prior: { kind: 'fixed' },
      random,
    };
    startMarginal(target, data);
    return [target, likelihood];
  }
  const likelihood = new JointLikelihood(field.basis, data.images);
  const target: Target = {
    field,
    directions: new Directions(field),
    terms: likelihood.terms,
    prior: jointThresholdPrior(settings),
    random,
  };
  startJoint(target, data.images);
  return [target, likelihood];
}

/** Allocates on the kernels' heap. `onIteration` reports progress, and interrupts the chain by throwing. */
export function runChain(
  basis: Basis,
  data: ChainData,
  settings: Settings,
  { iterations, burnIn }: ChainLength,
  random: Random,
  onIteration: () => void,
): ChainRecord {
  const field = new Field(basis, data.model === 'joint' ? jointThresholdInSds(settings) : null);
  const [target, likelihood] = start(field, data, settings, random);
  const sampler = createSampler(target, settings);
  const rescale = new CollapsedRescale();
  const iterate = (tuning: boolean): void => {
    transition(target, likelihood, sampler, tuning, rescale);
    onIteration();
  };

  warmUp(target, likelihood, burnIn, () => iterate(true));

  const draws = iterations - burnIn;
  const record = emptyChainRecord(field, likelihood, draws);
  for (let draw = 0; draw < draws; draw++) {
    iterate(false);
    recordDraw(record, draw, field, likelihood);
  }
  return { ...record, acceptanceRate: sampler.acceptanceRate?.() ?? null };
}
