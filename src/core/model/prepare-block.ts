import type { Model, Settings } from '../../contract/settings';
import { voxelSize, type Grid } from '../imaging/grid';
import { shuffledRows } from '../inference/permutation';
import { clamp, sequence } from '../numeric/arrays';
import { floats, integers, withHeap } from '../numeric/heap';
import { permutedSums } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { gatherVoxels } from '../study/image-stack';
import { precisionOf, type Study } from '../study/study';
import { buildBasis, type Basis } from './basis';
import { blockMask } from './blocks';
import { likelihoodPower, marginalScale, POWER_PERMUTATIONS, type MarginalData } from './marginal-likelihood';

/** One block of one analysis. Its index names its random streams. */
export interface BlockJob {
  study: Study;
  model: Model;
  settings: Settings;
  index: number;
  members: Int32Array;
}

/** What all of a block's chains share. */
export interface PreparedBlock {
  basis: Basis;
  correlations: Float32Array;
  marginal: MarginalData | null;
}

/** In voxels. One function per 15 voxels resolves finer detail in a volume than in a plane, and the prior must allow it. */
export function kernelRangeOf(settings: Settings, model: Model, grid?: Grid): number {
  const volume = grid?.shape.every((side) => side > 1);
  return settings.kernelRange ?? { joint: volume ? 8 : 12, marginal: 5, multiscale: 5 }[model];
}

export function prepareBlock({ study, model, settings, index, members }: BlockJob): PreparedBlock {
  const kernel = {
    smoothness: settings.kernelSmoothness,
    range: kernelRangeOf(settings, model, study.mask.grid) * voxelSize(study.mask.grid),
  };
  const basis = buildBasis(
    blockMask(study.mask, members),
    kernel,
    settings,
    new Random(settings.seed, Purpose.basis, index),
  );
  return withHeap(() => {
    const [first, second] = study.images.map((stack) => gatherVoxels(stack, members));
    const asPaired = integers(first.rows);
    asPaired.set(sequence(first.rows));
    const sums = floats(members.length);
    permutedSums(sums, first, second, asPaired);
    const correlations = sums.subarray(0, members.length).map((total) => clamp(total / first.rows, -1, 1));
    if (model === 'joint') return { basis, correlations, marginal: null };

    const precision = precisionOf(study.summary);
    const random = new Random(settings.seed, Purpose.power, index);
    const orders = Array.from({ length: POWER_PERMUTATIONS }, () => shuffledRows(study, random));
    const power = likelihoodPower(basis, first, second, precision, orders);
    const scale = marginalScale(precision, settings.smallestCorrelation);
    return { basis, correlations, marginal: { correlations, precision, power, scale } };
  });
}
