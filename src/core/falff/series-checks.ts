// Signs in a series' values that its fALFF does not mean what it should.
import type { Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { VoxelArray } from '../../contract/study/space';
import { quantile } from '../numeric/arrays';

/**
 * Thermal noise alone keeps an unfiltered series' high share above these. A sharp filter shows in the lowest tenth of
 * voxels, since in most the ends of the series leak into high frequencies. A gentle one, or rounding, shows in the median.
 */
const FILTERED_BELOW = { lowestTenth: 0.025, median: 0.1 };

/** Scrubbing leaves a volume all zero or all NaN. A scale factor can store that zero as another constant. */
export function isBlank(values: VoxelArray): boolean {
  const first = values.find(Number.isFinite);
  for (let voxel = 0; voxel < values.length; voxel++)
    if (values[voxel] !== first && Number.isFinite(values[voxel])) return false;
  return true;
}

/** `blank` counts from 0. */
export function scrubbedSeries(file: string, blank: number[], volumeCount: number): Problem[] {
  if (blank.length === 0) return [];
  const numbers = listed(blank.map((index) => String(index + 1)));
  const cause = `${blank.length} of the ${counted(volumeCount, 'volume')} ${blank.length === 1 ? 'is' : 'are'} blank (${numbers}), as if zeroed by scrubbing. The gaps add power at every frequency, so fALFF follows the subject's motion.`;
  return [
    {
      severity: 'warning',
      file,
      cause,
      remedy: 'Use the series from before scrubbing, or one whose gaps are interpolated.',
    },
  ];
}

/** `highShares` has one for each voxel: see `Fractions`. */
export function filteredSeries(file: string, highShares: number[]): Problem[] {
  if (quantile(highShares, 0.1) >= FILTERED_BELOW.lowestTenth && quantile(highShares, 0.5) >= FILTERED_BELOW.median)
    return [];
  const cause =
    'The series has almost no high frequencies, so it seems to have been filtered. Its fALFF then means little.';
  return [{ severity: 'warning', file, cause, remedy: 'Use the series from before band-pass filtering.' }];
}
