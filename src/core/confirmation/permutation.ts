// The cluster-mass permutation test. It assumes that the modalities are independent where they are uncorrelated.
import type { Triple } from '../../contract/study/space';
import type { StudySummary } from '../../contract/study/study';
import { TESTS } from '../analysis/resolve';
import { sequence, sharedFloats } from '../numeric/arrays';
import { withHeap } from '../numeric/heap';
import { Purpose, Random } from '../numeric/random';
import type { Connectivity } from '../space/neighbours';
import { volumeMask } from '../space/space';
import { triple } from '../space/volume/grid';
import { fwhmOf, gaussianSmoother } from '../space/volume/smoothing';
import { permutedZMaps, shuffledRows } from '../study/permutation';
import type { Study } from '../study/study';
import { exceedancesOf, excursionFinder, largestMass } from './excursions';

export const TARGET_FWHM = 4;
const BATCH_SIZE = TESTS.permutation.batchSize;

/** The blur that brings a null z map to the target. Its neighbours correlate by the product of the modalities'. */
export function extraBlur({ smoothness }: StudySummary): Triple {
  return triple((axis) => {
    const own = fwhmOf(Math.max(0, smoothness[0][axis] ?? 0) * Math.max(0, smoothness[1][axis] ?? 0));
    const extra = Math.sqrt(Math.max(0, TARGET_FWHM ** 2 - own ** 2));
    return extra < 0.5 ? 0 : extra;
  });
}

let workspace: Float32Array[] = [];

/** Maps that last until the next call. Fresh memory for each batch would cost as much as its sums on a small study. */
function reusedMaps(count: number, voxelCount: number): Float32Array[] {
  if (workspace.at(0)?.length !== voxelCount) workspace = [];
  while (workspace.length < count) workspace.push(new Float32Array(voxelCount));
  return workspace.slice(0, count);
}

function smoothedZMaps(study: Study, orders: Int32Array[]): Float32Array[] {
  const maps = permutedZMaps(study, orders, reusedMaps(orders.length, study.mask.voxels.length));
  withHeap(() => maps.forEach(gaussianSmoother(volumeMask(study.mask), extraBlur(study.summary))));
  return maps;
}

function batchMaps(study: Study, seed: number, purpose: number, batch: number, count: number): Float32Array[] {
  const orders = Array.from({ length: count }, (_, index) =>
    shuffledRows(study, new Random(seed, purpose, batch * BATCH_SIZE + index)),
  );
  return smoothedZMaps(study, orders);
}

/** Per voxel, the sum of squares over one pilot batch. Its draws are apart from the test's own, which keeps the test exact. */
export function pilotSquares(study: Study, seed: number, batch: number): Float64Array {
  const squares = new Float64Array(study.mask.voxels.length);
  for (const map of batchMaps(study, seed, Purpose.pilotPermutation, batch, BATCH_SIZE)) {
    for (let voxel = 0; voxel < squares.length; voxel++) squares[voxel] += map[voxel] * map[voxel];
  }
  return squares;
}

/** Per voxel, the factor that gives a smoothed z map an SD of 1 under permutation. */
export function nullScale(batches: Float64Array[]): Float32Array {
  const scale = sharedFloats(batches.at(0)?.length ?? 0);
  for (let voxel = 0; voxel < scale.length; voxel++) {
    let total = 0;
    for (const squares of batches) total += squares[voxel];
    const variance = total / (batches.length * BATCH_SIZE);
    scale[voxel] = variance > 0 ? 1 / Math.sqrt(variance) : 0;
  }
  return scale;
}

/** The largest mass, over both signs, of each permutation in a batch. */
export function nullMasses(
  study: Study,
  scale: Float32Array,
  seed: number,
  batch: number,
  count: number,
  connectivity?: Connectivity,
): number[] {
  const excursions = excursionFinder(study.mask, connectivity);
  return batchMaps(study, seed, Purpose.permutation, batch, count).map((map) =>
    largestMass(excursions(exceedancesOf(map.length, (voxel) => map[voxel] * scale[voxel]))),
  );
}

/** Per voxel, −log₁₀ of its set's family-wise p, with the set's sign; 0 outside every set. */
export function signedLogP(
  study: Study,
  scale: Float32Array,
  masses: number[],
  connectivity?: Connectivity,
): Float32Array {
  const [map] = smoothedZMaps(study, [sequence(study.images[0].rowCount)]);
  const result = new Float32Array(map.length);
  const beyond = exceedancesOf(map.length, (voxel) => map[voxel] * scale[voxel]);
  for (const { sign, voxels, mass } of excursionFinder(study.mask, connectivity)(beyond)) {
    const p = (1 + masses.filter((other) => other >= mass).length) / (1 + masses.length);
    for (const voxel of voxels) result[voxel] = -sign * Math.log10(p) + 0;
  }
  return result;
}
