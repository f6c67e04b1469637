import { InputError } from '../../contract/problem';
import type { ImageRef } from '../../contract/study';
import { wholeLabels } from '../../core/imaging/labels';
import { toCanonical, type Volume } from '../../core/imaging/volume';
import { requireVolumes } from '../../core/study/header-checks';
import { readImageHeader, readVolume, type ReadOptions } from '../image-file';

async function readImage({ path, volume, flipAnalyze }: ImageRef & ReadOptions): Promise<Volume> {
  requireVolumes(path, await readImageHeader(path), [volume]);
  return toCanonical(await readVolume(path, volume ?? 0, { flipAnalyze }));
}

async function readLabels(file: string): Promise<Volume> {
  if ((await readImageHeader(file)).sideAssumed) {
    const cause = 'This atlas is in Analyze format, which does not say which side is left.';
    throw new InputError({ file, cause, remedy: 'Use its NIfTI version.' });
  }
  const labels = wholeLabels(await readImage({ path: file, volume: null }));
  if (labels) return labels;
  const remedy = 'Choose an image with one whole number per region, not a probability map.';
  throw new InputError({ file, cause: 'This is not a label image: it holds fractions.', remedy });
}

export const IMAGE_TASKS = {
  countVolumes: async (file: string): Promise<number> => (await readImageHeader(file)).volumeCount,
  readImage,
  readLabels,
};
