import { InputError, type Problem } from '../../contract/common/problem';
import { pulse, type Signals } from '../../contract/common/signals';
import type { Series } from '../../contract/tools/falff';
import { filteredSeries, isBlank, scrubbedSeries } from '../../core/falff/series-checks';
import { BATCH_VOXELS, Spectrum } from '../../core/falff/spectrum';
import type { Timing } from '../../core/falff/timing';
import { encodeNifti } from '../../core/formats/nifti/write';
import { mean } from '../../core/numeric/arrays';
import { withHeap } from '../../core/numeric/heap';
import { voxelCount } from '../../core/space/volume/grid';
import { readAllVolumes, readImageHeader, readSeriesHeader } from '../inputs/image-file';
import { findSidecar } from '../inputs/sidecars';
import { SeriesStore } from './series-store';

const SLAB_BYTES = 32e6;
const READING_SHARE = 0.7;

export interface FalffJob {
  path: string;
  timing: Timing;
  /** As much of the series as `memoryBytes` allows is held, and the rest goes to a scratch file in this folder. */
  folder: string;
  memoryBytes: number;
  signals: Signals;
  /** Of the whole work. */
  share: number;
}

export interface FalffMap {
  /** Uncompressed NIfTI, on the series' own grid. */
  image: Uint8Array;
  sha256: string;
  voxels: number;
  meanFalff: number;
  warnings: Problem[];
}

export async function inspectSeries(path: string): Promise<Series> {
  const { volumeCount, repetitionTime, timeUnitStated, sideAssumed } = await readSeriesHeader(path);
  if (sideAssumed && volumeCount > 1) {
    const cause = 'This Analyze image does not say which side is left, and a map made from it would have to.';
    throw new InputError({ file: path, cause, remedy: 'Convert it to NIfTI in the program that made it.' });
  }
  return { path, volumeCount, repetitionTime, timeUnitStated, sidecar: await findSidecar(path) };
}

/** Writes into the map, and gives the high share of each voxel that has a value. */
function transform(store: SeriesStore, { timing, signals, share }: FalffJob, map: Float32Array): number[] {
  const { voxels } = store;
  const { volumeCount } = timing;
  const width = BATCH_VOXELS * Math.ceil(Math.min(voxels.length, SLAB_BYTES / 4 / volumeCount) / BATCH_VOXELS);
  const slab = new Float32Array(volumeCount * width);
  const spectrum = new Spectrum(timing);
  const highShares: number[] = [];
  for (let first = 0; first < voxels.length; first += BATCH_VOXELS) {
    if (first % width === 0) store.read(first, width, slab);
    for (let time = 0, at = first % width; time < volumeCount; time++, at += width)
      spectrum.series.values.set(slab.subarray(at, at + BATCH_VOXELS), time * BATCH_VOXELS);
    const { falff, highShare } = spectrum.fractions();
    falff.forEach((value, voxel) => {
      if (value === 0) return;
      map[voxels[first + voxel]] = value;
      highShares.push(highShare[voxel]);
    });
    pulse(signals, (share * (1 - READING_SHARE)) / Math.ceil(voxels.length / BATCH_VOXELS));
  }
  return highShares;
}

export async function makeFalff(job: FalffJob): Promise<FalffMap> {
  const { path: file, timing, signals, share } = job;
  const { grid, volumeCount } = await readImageHeader(file);
  if (volumeCount !== timing.volumeCount)
    throw new InputError({ file, cause: 'The file changed while the others were processed.', remedy: 'Try again.' });
  const store = new SeriesStore(job.folder, job.memoryBytes);
  try {
    const blank: number[] = [];
    const sha256 = await readAllVolumes(file, ({ values }, index) => {
      if (isBlank(values)) blank.push(index);
      store.add(values);
      pulse(signals, (share * READING_SHARE) / volumeCount);
    });
    const values = new Float32Array(voxelCount(grid));
    const highShares = withHeap(() => transform(store, job, values));
    const scrubbed = blank.length < volumeCount ? scrubbedSeries(file, blank, volumeCount) : [];
    if (highShares.length === 0) {
      // Volumes of NaN leave no voxel a whole series.
      if (scrubbed.length > 0) throw new InputError(scrubbed[0]);
      const cause = 'No voxel has finite values that fluctuate over time.';
      throw new InputError({ file, cause, remedy: 'Check that this is a resting-state series.' });
    }
    return {
      image: encodeNifti({ grid, values }),
      sha256,
      voxels: highShares.length,
      meanFalff: mean(values.filter((value) => value > 0)),
      warnings: [...scrubbed, ...filteredSeries(file, highShares)],
    };
  } finally {
    store.close();
  }
}
