import type { Settings } from '../../contract/analysis/settings';
import { shortcutsOf } from '../analysis/shortcuts';
import type { Basis } from '../model/basis';
import { Field } from '../model/field';
import { JointLikelihood, VAGUE_NOISE_PRIOR } from '../model/joint-likelihood';
import type { Likelihood } from '../model/likelihood';
import { MarginalLikelihood, type MarginalData } from '../model/marginal-likelihood';
import type { Pair } from '../model/subject-effects';
import { jointThresholdInSds, jointThresholdPrior } from '../model/threshold-prior';
import type { Matrix } from '../numeric/heap';
import type { Random } from '../numeric/random';
import { chainEnd, goOnFrom, takeOver } from './chain-end';
import { isLean, type ChainLength } from './chain-length';
import { emptyChainRecord, recordDraw, type ChainRecord } from './chain-record';
import { Directions } from './directions';
import { GibbsSampler } from './gibbs';
import { HybridSampler } from './hybrid';
import type { Sampler, Target } from './sampler';
import { SliceSampler } from './slice';
import { startJoint, startMarginal } from './start';
import { CollapsedRescale, moveThresholdWithField } from './threshold-moves';
import { warmUp } from './warm-up';

/** Iterations between two rebuilds of the field, in which it gathers a few parts in a million of rounding. */
const LEAN_REBUILDS = 16;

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
  const likelihood = new JointLikelihood(
    field.basis,
    data.images,
    VAGUE_NOISE_PRIOR,
    shortcutsOf(settings).fewerSolves,
  );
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

/**
 * Allocates on the kernels' heap. `onIteration` reports progress, and interrupts the chain by throwing. `earlier` is
 * the same chain with the same warm-up and fewer draws, which need not be made again.
 */
export function runChain(
  basis: Basis,
  data: ChainData,
  settings: Settings,
  { iterations, burnIn }: ChainLength,
  { random, onIteration, earlier }: { random: Random; onIteration: () => void; earlier?: ChainRecord },
): ChainRecord {
  const field = new Field(basis, data.model === 'joint' ? jointThresholdInSds(settings) : null);
  const [target, likelihood] = start(field, data, settings, random);
  const sampler = createSampler(target, settings);
  const rescale = new CollapsedRescale();
  const lean = isLean({ model: data.model, settings });
  let done = 0;
  const iterate = (tuning: boolean): void => {
    if (!lean || done % LEAN_REBUILDS === 0) field.rebuild();
    transition(target, likelihood, sampler, tuning, rescale);
    done++;
    onIteration();
  };

  const record = emptyChainRecord(field, likelihood, iterations - burnIn);
  if (earlier?.end && sampler.widths) {
    goOnFrom(earlier.end, target, sampler.widths);
    takeOver(record, earlier);
    for (; done < burnIn + earlier.thresholds.length; done++) onIteration();
  } else warmUp(target, likelihood, burnIn, () => iterate(true), lean);

  for (let draw = done - burnIn; done < iterations; draw++) {
    iterate(false);
    recordDraw(record, draw, field, likelihood);
  }
  const end = data.model === 'marginal' && sampler.widths ? chainEnd(target, sampler.widths) : undefined;
  return { ...record, acceptanceRate: sampler.acceptanceRate?.() ?? null, end };
}
