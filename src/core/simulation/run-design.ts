import { selectVoxels, type GroupMaps, type PosteriorMaps } from '../../contract/run/maps';
import { inMniSpace, type RunRecord } from '../../contract/run/run';
import type { Mask } from '../../contract/study/space';
import type { StudySummary } from '../../contract/study/study';
import { SIMULATION_OPTIONS } from '../../contract/tools/simulation-options';
import { mean } from '../numeric/arrays';
import { Neighbourhood } from '../space/neighbours';
import { volumeMask } from '../space/space';
import { voxelSize } from '../space/volume/grid';
import { fwhmOf } from '../space/volume/smoothing';
import { isSmooth } from '../study/smoothness';
import { truthWith, type Truth } from './truth';

/** Leaves every voxel some noise, whatever the rounding of the maps. */
const LARGEST_CORRELATION = 0.999;

export interface FittedRun {
  record: RunRecord;
  mask: Mask;
  maps: PosteriorMaps & Partial<GroupMaps>;
}

/** The FWHM, in voxels, of noise that is as smooth as a study's images. */
export function runSmoothness(summary: StudySummary): number {
  if (!isSmooth(summary)) return 0;
  const fwhm = fwhmOf(mean(summary.smoothness.flat().flatMap((correlation) => correlation ?? [])));
  return Math.min(SIMULATION_OPTIONS.smoothness.max, Number(fwhm.toFixed(1)));
}

/**
 * A run's selected voxels, each with its posterior mean correlation given that it has one, and patterns
 * from the run's own kernel. The model is fitted to images of variance 1, so ρ fixes both ξ² and τ².
 */
export function runTruth(run: FittedRun, seed: number): Truth {
  const { record, maps } = run;
  const mask = volumeMask(run.mask);
  const correlations = Float32Array.from(selectVoxels(maps, record.settings.pipThreshold), (sign, voxel) => {
    if (sign === 0) return 0;
    // The stored mean counts the draws with no correlation as 0, and those of the other sign against it.
    const size = Math.abs(maps.correlation_mean[voxel] / (maps.pip_positive[voxel] - maps.pip_negative[voxel]));
    return sign * Math.min(size, LARGEST_CORRELATION);
  });
  const range = record.resolved.kernelRange * voxelSize(mask.grid);
  const kernel = { smoothness: record.settings.kernelSmoothness, range };
  const regions = new Neighbourhood(mask, 6).components(Int8Array.from(correlations, Math.sign));
  return truthWith(correlations, { mask, isMni: inMniSpace(record), regions }, kernel, seed);
}
