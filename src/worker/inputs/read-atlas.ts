import { InputError } from '../../contract/common/problem';
import type { Grid, Volume } from '../../contract/study/space';
import { labelsIn, MostProbable, wholeLabels } from '../../core/space/atlas/labels';
import { toCanonical } from '../../core/space/values';
import { readAllVolumes, readImageHeader, readVolume } from './image-file';

export interface AtlasImage {
  /** Canonical order. */
  labels: Volume;
  /** Those that the image holds, rising. Of a probabilistic atlas, every volume's number from 1. */
  numbers: number[];
  probabilistic: boolean;
}

async function mostProbable(file: string, grid: Grid, probability: number): Promise<Volume> {
  const reduction = new MostProbable(grid);
  await readAllVolumes(file, (volume, index) => reduction.add(volume, index + 1));
  const labels = reduction.above(probability);
  if (labels) return labels;
  const cause = 'This 4D image is not a probabilistic atlas: its values are neither from 0 to 1 nor percentages.';
  throw new InputError({ file, cause, remedy: 'Choose an image with one whole number per region.' });
}

async function storedLabels(file: string): Promise<Volume> {
  const labels = wholeLabels(await readVolume(file, 0));
  if (labels) return labels;
  const remedy = 'Choose an image with one whole number per region, or a 4D image with a probability map for each.';
  throw new InputError({ file, cause: 'This is not a label image: it holds fractions.', remedy });
}

export async function readAtlas({ file, probability }: { file: string; probability: number }): Promise<AtlasImage> {
  const { sideAssumed, volumeCount, grid } = await readImageHeader(file);
  if (sideAssumed) {
    const cause = 'This atlas is in Analyze format, which does not say which side is left.';
    throw new InputError({ file, cause, remedy: 'Use its NIfTI version.' });
  }
  const probabilistic = volumeCount > 1;
  const labels = toCanonical(await (probabilistic ? mostProbable(file, grid, probability) : storedLabels(file)));
  const present = labelsIn(labels);
  if (present.length === 0) {
    const cause = probabilistic
      ? `No region of the atlas reaches a probability of ${probability}.`
      : 'The atlas is empty.';
    throw new InputError({ file, cause, remedy: probabilistic ? 'Lower the probability.' : 'Choose another image.' });
  }
  const numbers = probabilistic ? Array.from({ length: volumeCount }, (_, volume) => volume + 1) : present;
  return { labels, numbers, probabilistic };
}
