import type { VolumeMask } from '../../contract/study/space';
import type { SimulationOptions } from '../../contract/tools/simulation-options';
import type { Adjustment } from '../design/covariates';
import { Residualiser } from '../design/residualiser';
import { sequence } from '../numeric/arrays';
import { floats, matrix, rowsOf, withHeap } from '../numeric/heap';
import { addScaled } from '../numeric/kernels';
import { triple, voxelCount } from '../space/volume/grid';
import { gaussianSmoother } from '../space/volume/smoothing';
import { stackRows, type ImageStack } from '../study/image-stack';
import { studyInMemory } from '../study/in-memory';
import type { VolumeStudy } from '../study/study';
import { streamFor, type Truth } from './truth';

export interface Draw extends Pick<SimulationOptions, 'noiseFactor' | 'smoothness'> {
  truth: Truth;
  seed: number;
  replicate: number;
  /** Whether the subjects are of two groups in turn, of which the first has no correlation. */
  compared?: boolean;
  /** Overwritten, a row per subject. */
  stacks: [ImageStack, ImageStack];
}

function blurred(mask: VolumeMask, fwhm: number, map: Float32Array): Float32Array {
  withHeap(() => gaussianSmoother(mask, [fwhm, fwhm, fwhm])(map));
  return map;
}

/**
 * The variance that blurring leaves of white noise at each voxel: the sum of the squared weights that fall in the
 * mask. Squared, a Gaussian's weights are those of one √2 narrower, times their total.
 */
function blurredVariance(mask: VolumeMask, fwhm: number): Float32Array {
  const reach = 2 * Math.ceil(fwhm);
  const grid = { ...mask.grid, shape: triple((axis) => (mask.grid.shape[axis] > 1 ? 2 * reach + 1 : 1)) };
  const impulse = new Float32Array(voxelCount(grid));
  impulse[impulse.length >> 1] = 1;
  const weights = blurred({ grid, voxels: sequence(impulse.length) }, fwhm, impulse);
  const total = weights.reduce((squares, weight) => squares + weight * weight, 0);
  return blurred(mask, fwhm * Math.SQRT1_2, new Float32Array(mask.voxels.length).fill(total));
}

/** Each subject has a stream of their own, so a larger study begins with the subjects of a smaller one. */
export function drawImages({ truth, noiseFactor, smoothness, seed, replicate, compared, stacks }: Draw): void {
  const { mask, signs, noiseVariance } = truth;
  const left = blurredVariance(mask, smoothness);
  const scales = noiseVariance.map((each) =>
    each.map((value, voxel) => Math.sqrt((noiseFactor * value) / left[voxel])),
  );
  const [first, second] = stacks.map(stackRows);
  withHeap(() => {
    const smooth = gaussianSmoother(mask, [smoothness, smoothness, smoothness]);
    const patches = truth.patches.map(({ members, functions }) => ({
      members,
      rows: rowsOf(matrix(functions.length / members.length, members.length, functions)),
      pattern: floats(members.length),
    }));
    for (let subject = 0; subject < first.length; subject++) {
      const random = streamFor(seed, 'subject', replicate, subject);
      const images = [first[subject], second[subject]];
      images.forEach((image, modality) => {
        const scale = scales[modality];
        for (let voxel = 0; voxel < scale.length; voxel++) image[voxel] = random.normal();
        smooth(image);
        for (let voxel = 0; voxel < scale.length; voxel++) image[voxel] *= scale[voxel];
      });
      for (const { members, rows, pattern } of patches) {
        const drawPattern = (): void => {
          pattern.fill(0);
          for (const row of rows) addScaled(pattern, row, random.normal());
        };
        drawPattern();
        members.forEach((voxel, at) => (images[0][voxel] += pattern[at]));
        // A pattern of its own leaves the first group with the second's variance.
        if (compared && subject % 2 === 0) drawPattern();
        members.forEach((voxel, at) => (images[1][voxel] += signs[voxel] * pattern[at]));
      }
    }
  });
}

/** New subjects, standardised and measured as a user's would be. */
export function drawStudy(draw: Draw): VolumeStudy {
  drawImages(draw);
  const subjectCount = draw.stacks[0].rowCount;
  const projection = new Residualiser(subjectCount);
  const groupOf = Uint8Array.from(sequence(subjectCount), (subject) => subject % 2);
  if (draw.compared) projection.add(Float64Array.from(groupOf));
  const adjustment: Adjustment = {
    residualiser: projection,
    columnNames: draw.compared ? ['group: second'] : [],
    rowGroups: null,
    families: null,
    question: draw.compared
      ? { kind: 'group-difference', groupOf, strata: new Int32Array(subjectCount) }
      : { kind: 'correlation' },
    globalMeans: undefined,
    problems: [],
  };
  return studyInMemory(draw.truth.mask, draw.stacks, adjustment);
}
