import type { VolumeMask } from '../../contract/study/space';
import {
  RETEST_CORRELATION,
  type SimulatedQuestion,
  type SimulationOptions,
} from '../../contract/tools/simulation-options';
import { contrastOf } from '../design/contrast';
import { Residualiser } from '../design/residualiser';
import { contrastIn, type StudyQuestion } from '../design/study-question';
import { sequence } from '../numeric/arrays';
import { floats, matrix, rowsOf, withHeap } from '../numeric/heap';
import { addScaled } from '../numeric/kernels';
import { fisherZ } from '../numeric/special';
import { triple, voxelCount } from '../space/volume/grid';
import { gaussianSmoother } from '../space/volume/smoothing';
import { stackRows, type ImageStack } from '../study/image-stack';
import { studyInMemory } from '../study/in-memory';
import type { VolumeStudy } from '../study/study';
import { streamFor, trueCorrelations, type Truth } from './truth';

export interface Draw extends Pick<SimulationOptions, 'noiseFactor' | 'smoothness'> {
  truth: Truth;
  seed: number;
  replicate: number;
  /** By default a plain correlation. The rows of two groups, or two visits, follow each other in turn. */
  question?: SimulatedQuestion;
  baseline?: number;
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

/** Each row's value of the question's column. A number is normal with an SD of a half, so that the effect spans two SDs. */
function columnOf({ question, seed, replicate, stacks }: Draw): Float64Array {
  const random = streamFor(seed, 'column', replicate);
  return Float64Array.from(sequence(stacks[0].rowCount), (row) =>
    question === 'trend' ? random.normal() / 2 : question === 'relative' ? 1 : row % 2,
  );
}

/** Mixes two images of independent noise with a variance of 1, so that each row has its own correlation at each voxel. */
function couple(
  images: Float32Array[][],
  effects: Float32Array,
  column: Float64Array,
  { question, baseline = 0 }: Draw,
): void {
  const mix = (source: number, own: number, correlation: number): number =>
    correlation * source + Math.sqrt(1 - correlation ** 2) * own;
  if (question === 'visits')
    for (const rows of images)
      for (let row = 1; row < rows.length; row += 2)
        rows[row].set(rows[row].map((own, voxel) => mix(rows[row - 1][voxel], own, RETEST_CORRELATION)));
  const [first, second] = images;
  const [level, changes] = [fisherZ(baseline), effects.map(fisherZ)];
  second.forEach((values, row) => {
    for (let voxel = 0; voxel < values.length; voxel++)
      values[voxel] = mix(
        first[row][voxel],
        values[voxel],
        changes[voxel] === 0 ? baseline : Math.tanh(level + column[row] * changes[voxel]),
      );
  });
}

/** Each subject has a stream of their own, so a larger study begins with the subjects of a smaller one. */
export function drawImages(draw: Draw): void {
  const { truth, noiseFactor, smoothness, seed, replicate, question = 'correlation', baseline = 0, stacks } = draw;
  const { mask, signs, noiseVariance } = truth;
  // Without a baseline, the design's own patterns give the correlations.
  const hasPatterns = question === 'correlation' || (question === 'groups' && baseline === 0);
  const left = blurredVariance(mask, smoothness);
  const scales = noiseVariance.map((each) =>
    each.map((value, voxel) => Math.sqrt((hasPatterns ? noiseFactor * value : 1) / left[voxel])),
  );
  const [first, second] = stacks.map(stackRows);
  withHeap(() => {
    const smooth = gaussianSmoother(mask, [smoothness, smoothness, smoothness]);
    const patches = (hasPatterns ? truth.patches : []).map(({ members, functions }) => ({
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
        if (question === 'groups' && subject % 2 === 0) drawPattern();
        members.forEach((voxel, at) => (images[1][voxel] += signs[voxel] * pattern[at]));
      }
    }
  });
  if (!hasPatterns) couple([first, second], trueCorrelations(truth, noiseFactor), columnOf(draw), draw);
}

function questionIn(draw: Draw, residualiser: Residualiser): StudyQuestion {
  const { question = 'correlation' } = draw;
  if (question === 'correlation' || question === 'relative') return { kind: question };
  const values = columnOf(draw);
  const contrast = contrastOf(values, question === 'trend' ? [-0.5, 0.5] : [0, 1], residualiser);
  residualiser.add(values);
  if (question === 'trend') return { kind: question, contrast };
  const pairedFamilies = question === 'visits' ? values.length / 2 : 0;
  const groups = { groupOf: Uint8Array.from(values), strata: new Int32Array(values.length), pairedFamilies };
  return { kind: question === 'visits' ? 'adjusted-difference' : 'group-difference', contrast, groups, comparisons: 1 };
}

/** New subjects, standardised and measured as a user's would be. */
export function drawStudy(draw: Draw): VolumeStudy {
  drawImages(draw);
  const { rowCount } = draw.stacks[0];
  const residualiser = new Residualiser(rowCount);
  const question = questionIn(draw, residualiser);
  return studyInMemory(draw.truth.mask, draw.stacks, {
    residualiser,
    columnNames: contrastIn(question) ? ['the tested column'] : [],
    rowGroups: null,
    families: draw.question === 'visits' ? sequence(rowCount).map((row) => row >> 1) : null,
    question,
    globalMeans: undefined,
    problems: [],
  });
}
