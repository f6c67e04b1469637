// The integrated method, after Li, Kang, Lockhart, Adams and Jagust (2019).
import type { VolumeMask } from '../../contract/study/space';
import { quantile } from '../numeric/arrays';
import { withHeap } from '../numeric/heap';
import { boxAround, Neighbourhood } from '../space/neighbours';
import { positionOf, stridesOf, triple, voxelCount, voxelSize, worldOf } from '../space/volume/grid';
import { gatherVoxels } from '../study/image-stack';
import { precisionOf, type VolumeStudy } from '../study/study';
import { likelihoodRatio, type RatioTest } from './likelihood-ratio';

const NEIGHBOUR_WEIGHT = 0.9;
const SMALLEST_SET = 5;
/** The test's cost is cubic in the voxels, so a larger set is tested on an even sample of them. */
const MOST_TESTED = 150;
const TEST_LEVEL = 0.05;

export interface TestedSet extends RatioTest {
  sign: number;
  members: Int32Array;
  significant: boolean;
}

/** The weighted mean over the mask's voxels in each 3×3×3 neighbourhood. */
export function smoothCorrelations(mask: VolumeMask, correlations: Float64Array): Float64Array {
  const box = boxAround(mask, [1, 1, 1]);
  const strides = stridesOf(box.shape);
  const values = new Float64Array(voxelCount(box)).fill(NaN);
  box.places.forEach((place, voxel) => (values[place] = correlations[voxel]));
  const taps = Array.from({ length: 27 }, (_, tap) => {
    const [i, j, k] = positionOf([3, 3, 3], tap).map((index) => index - 1);
    return { step: i + j * strides[1] + k * strides[2], weight: NEIGHBOUR_WEIGHT ** (i * i + j * j + k * k) };
  });
  return Float64Array.from(box.places, (place) => {
    let total = 0;
    let weights = 0;
    for (const { step, weight } of taps) {
      if (Number.isNaN(values[place + step])) continue;
      total += weight * values[place + step];
      weights += weight;
    }
    return total / weights;
  });
}

function testSet({ mask, images, summary }: VolumeStudy, members: Int32Array): RatioTest {
  const count = Math.min(members.length, MOST_TESTED);
  const rising = members.slice().sort();
  const tested = Int32Array.from(
    { length: count },
    (_, at) => rising[Math.floor(((at + 0.5) * rising.length) / count)],
  );
  const side = voxelSize(mask.grid);
  const positions = Array.from(tested, (voxel) => {
    const world = worldOf(mask.grid, mask.voxels[voxel]);
    return triple((axis) => world[axis] / side);
  });
  // The intercept and each covariate column use up one of the subjects.
  const independentRows = precisionOf(summary) + 2;
  return withHeap(() =>
    likelihoodRatio(
      images.map((stack) => gatherVoxels(stack, tested)),
      positions,
      independentRows,
    ),
  );
}

/** Per sign, the face-connected sets beyond a quantile of the smoothed map, each tested on its own. */
export function integratedSets(study: VolumeStudy, smoothed: Float64Array, share: number): TestedSet[] {
  // Where nearly every voxel has one sign, the other tail holds weak correlations of that same sign.
  const [lower, upper] = [Math.min(0, quantile(smoothed, 1 - share)), Math.max(0, quantile(smoothed, share))];
  const candidates = Int8Array.from(smoothed, (value) => (value > upper ? 1 : value < lower ? -1 : 0));
  return new Neighbourhood(study.mask, 6)
    .components(candidates)
    .filter((members) => members.length >= SMALLEST_SET)
    .map((members) => {
      const [sign, test] = [candidates[members[0]], testSet(study, members)];
      return { ...test, sign, members, significant: test.p <= TEST_LEVEL && sign * test.correlation > 0 };
    });
}
