// What any format says of its volumes, and the checks that hold for all.
import { InputError } from '../../contract/common/problem';
import { LIMITS } from '../../contract/study/limits';
import type { Grid, Triple } from '../../contract/study/space';
import { determinant, voxelCount } from '../space/volume/grid';
import { damaged } from './faults';

export interface ImageHeader {
  grid: Grid;
  volumeCount: number;
  /** Seconds between volumes. Null if the header gives none, or its fourth axis is not time. */
  repetitionTime: number | null;
  /** False if the header names no unit of time, in which case seconds are assumed. */
  timeUnitStated: boolean;
  /** The header holds two transforms that place the image differently; `grid` has the sform. */
  transformsDisagree?: boolean;
  isAnalyze?: boolean;
  /** An Analyze image that nothing marks as left or right. `grid` has its first axis run from right to left. */
  sideAssumed?: boolean;
  /** An MGH image that marks its position as not valid. `grid` has FreeSurfer's default. */
  positionAssumed?: boolean;
}

/** NIfTI's codes, which `Grid` uses for every format. */
export const SPACE = { scanner: 1, aligned: 2, talairach: 3, mni: 4, template: 5 };

/** Null unless it is a positive time. Seven digits undo single precision, which stores 0.72 as 0.72000003. */
export function secondsOf(step: number, unitsPerSecond: number): number | null {
  const seconds = Number((step / unitsPerSecond).toPrecision(7));
  return Number.isFinite(seconds) && seconds > 0 ? seconds : null;
}

export function requireSize(file: string, shape: Triple, volumeCount: number, bytesPerVoxel: number): void {
  const sizes = volumeCount === 1 ? shape : [...shape, volumeCount];
  if (!sizes.every((size) => Number.isInteger(size) && size >= 1)) throw damaged(file, 'its dimensions are impossible');
  if (voxelCount({ shape }) > LIMITS.voxels || Math.max(...shape) > LIMITS.side || volumeCount > LIMITS.subjects) {
    const cause = `The header claims ${sizes.join('×')} values, more than can be analysed.`;
    throw new InputError({ file, cause, remedy: 'If the file is not damaged, resample it to larger voxels.' });
  }
  if (volumeCount * voxelCount({ shape }) * bytesPerVoxel > LIMITS.imageBytes) {
    const cause = `The header claims more than ${LIMITS.imageBytes / 1e9} GB of values, more than can be analysed.`;
    throw new InputError({ file, cause, remedy: 'If the file is not damaged, save one file per subject.' });
  }
}

export function requirePosition(file: string, { affine }: Grid): void {
  if (!affine.flat().every(Number.isFinite) || !(Math.abs(determinant(affine)) > 0))
    throw damaged(file, 'its orientation is impossible');
}
