import type { Scale } from '../../contract/analysis/scales';
import type { Model, Settings } from '../../contract/analysis/settings';
import { shortcutsOf } from '../analysis/shortcuts';
import { withHeap } from '../numeric/heap';
import { Purpose, Random } from '../numeric/random';
import { Lattice } from '../space/lattice';
import { blockMask } from '../space/parts';
import { placeSize } from '../space/space';
import { gatherVoxels } from '../study/image-stack';
import { correlationsAt, shuffledRows } from '../study/permutation';
import type { Scales } from '../study/scales/scales';
import { precisionOf, type Study } from '../study/study';
import { buildBasis, type Basis, type BasisRule } from './basis';
import type { Block } from './block-plan';
import { kernelRangeOf } from './kernel-range';
import { likelihoodPower, marginalScale, POWER_PERMUTATIONS, type MarginalData } from './marginal-likelihood';
import type { MaternKernel } from './matern';
import { plainHasLastWord } from './model-choice';
import { multiscaleData, scalesToFit } from './multiscale';
import { fillingSign, smoothedCopy } from './scale-evidence';

/** One block of one analysis. Its index names its random streams. */
export interface BlockJob extends Block {
  study: Study;
  /** The multiscale model needs them. */
  scales: Scales | null;
  model: Model;
  settings: Settings;
  index: number;
}

/** What all of a block's chains share. The basis and the data are over the lattice's nodes. */
export interface PreparedBlock {
  basis: Basis;
  /** The plain sample correlation of each member. */
  correlations: Float32Array;
  marginal: MarginalData | null;
  scale?: Scale;
  /** What takes the place of those two in a second fit, where the first is at the whole scale. */
  finer?: { marginal: MarginalData; scale: Scale };
  /** The sign with which that finer scale's smoothed map fills the block, if it does. */
  finerFills?: number;
  /** Each node's estimate at the whole scale, where the plain correlation will have the last word. */
  wholeScale?: Float32Array;
}

export function latticeOf({ study, members, cells }: BlockJob): Lattice {
  return new Lattice(blockMask(study.mask, members), cells);
}

/** The block's share in the result, at each node. */
export function nodeShares({ shares }: Block, lattice: Lattice): Float32Array {
  return shares ? lattice.average(shares) : new Float32Array(lattice.sizes.length).fill(1);
}

/** All that decides a block's basis, besides its lattice and its index. */
export function basisInputs({ study, model, settings }: Pick<BlockJob, 'study' | 'model' | 'settings'>): {
  kernel: MaternKernel;
  rule: BasisRule;
  seed: number;
} {
  const { kernelSmoothness: smoothness, basisSize, varianceShare, seed } = settings;
  const range = kernelRangeOf(settings, model, study.mask) * placeSize(study.mask);
  return { kernel: { smoothness, range }, rule: { basisSize, varianceShare }, seed };
}

/** `kept` is the block's basis from an earlier run. */
export function prepareBlock(job: BlockJob, kept?: Basis): PreparedBlock {
  const { study, scales, model, settings, index, members } = job;
  const { kernel, rule, seed } = basisInputs(job);
  const lattice = latticeOf(job);
  const isQuick = shortcutsOf(settings).quickBases && job.shares !== null;
  const basis = kept ?? buildBasis(lattice.nodes, kernel, { ...rule, isQuick }, new Random(seed, Purpose.basis, index));
  const correlations = correlationsAt(study, members);
  return withHeap(() => {
    if (model === 'joint') return { basis, correlations, marginal: null };
    if (model === 'multiscale') {
      if (!scales) throw new Error('The multiscale model was started without its scales.');
      const block = { study, scales, members, lattice, basis, shares: nodeShares(job, lattice) };
      const candidates = multiscaleData(block, settings.smallestCorrelation);
      const fits = scalesToFit(candidates, settings.methodVersion).map(({ scale, data }) => ({
        scale,
        marginal: data,
      }));
      const wholeScale = plainHasLastWord(model, settings) ? candidates[0].data.correlations : undefined;
      const finer = fits.at(1);
      const finerFills = finer && fillingSign(smoothedCopy(basis, finer.marginal).heights);
      return { basis, correlations, ...fits[0], finer, finerFills, wholeScale };
    }

    const [first, second] = study.images.map((stack) => gatherVoxels(stack, members));
    const precision = precisionOf(study.summary);
    const random = new Random(settings.seed, Purpose.power, index);
    const orders = Array.from({ length: POWER_PERMUTATIONS }, () => shuffledRows(study, random));
    const power = likelihoodPower(basis, first, second, precision, orders);
    const scale = marginalScale(precision, settings.smallestCorrelation);
    return { basis, correlations, marginal: { correlations, precision, power, scale } };
  });
}
