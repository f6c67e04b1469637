import type { Settings } from '../../../contract/analysis/settings';
import { InputError } from '../../../contract/common/problem';
import type { KernelChoice, KernelGrid } from '../../../contract/follow-ups/kernel-choice';
import { automaticRange, kernelRangeOf } from '../../model/kernel-range';
import { chooseModel } from '../../model/model-choice';
import { sum } from '../../numeric/arrays';
import { voxelSize } from '../../space/volume/grid';
import type { Scales } from '../../study/scales/scales';
import type { VolumeStudy } from '../../study/study';
import { kernelBayesFactors, showsSignal } from './evidence';
import { PairLikelihood } from './pair-likelihood';
import { kernelFindings } from './verdict';
import { voxelPairs } from './voxel-pairs';
import { zMaps } from './z-maps';

/** Data with no correlation pass for informative with a chance of 1 in 40. */
const SHUFFLES = 39;

function rising(values: number[]): number[] {
  return [...new Set(values)].sort((one, other) => one - other);
}

/** Compares the kernels of a grid, which is widened to hold that of the settings. `advance` gets shares of the work. */
export function chooseKernel(
  { study, scales }: { study: VolumeStudy; scales: Scales | null },
  settings: Settings,
  grid: KernelGrid,
  advance: (share: number) => void = () => undefined,
): KernelChoice {
  const { model } = chooseModel(study, settings);
  const current = { smoothness: settings.kernelSmoothness, range: kernelRangeOf(settings, model, study.mask) };
  const smoothnesses = rising([...grid.smoothnesses, current.smoothness]);
  const ranges = rising([...grid.ranges, current.range]);
  const kernels = smoothnesses.flatMap((smoothness) => ranges.map((range) => ({ smoothness, range })));
  if (kernels.length < 2)
    throw new InputError({ cause: 'The grid holds only one kernel.', remedy: 'Give more smoothnesses or ranges.' });

  const [observed, ...shuffled] = zMaps(study, scales, settings.seed, SHUFFLES);
  const pairs = voxelPairs(study.mask, observed, shuffled);
  if (pairs.lags.length === 0) {
    throw new InputError({
      cause: 'Kernels cannot be compared: the mask holds no two nearby voxels whose noise differs enough.',
      remedy: 'Use a larger mask, or keep the default kernel.',
    });
  }
  const likelihood = new PairLikelihood(pairs, model);
  const informative = showsSignal(likelihood);
  advance(0.3);

  const { logFactors, power } = kernelBayesFactors(likelihood, kernels, () => advance(0.35 / kernels.length));
  const total = sum(logFactors.map(Math.exp));
  const scores = logFactors
    .map((logBayesFactor, at) => ({ ...kernels[at], logBayesFactor, probability: Math.exp(logBayesFactor) / total }))
    .sort((one, other) => other.logBayesFactor - one.logBayesFactor);
  return {
    model,
    smoothnesses,
    ranges,
    automaticRange: automaticRange(settings, model, study.mask),
    voxelSize: voxelSize(study.mask.grid),
    scores,
    informative,
    pairCount: sum(pairs.lags.map(({ first }) => first.length)),
    power,
    findings: kernelFindings({ scores, ranges, informative }, current),
  };
}
