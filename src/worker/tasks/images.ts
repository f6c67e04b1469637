import type { ImageRef } from '../../contract/study';
import { toCanonical, type Volume } from '../../core/imaging/volume';
import { requireVolumes } from '../../core/study/header-checks';
import { readImageHeader, readVolume } from '../image-file';

export const IMAGE_TASKS = {
  countVolumes: async (file: string): Promise<number> => (await readImageHeader(file)).volumeCount,
  readImage: async ({ path, volume }: ImageRef): Promise<Volume> => {
    requireVolumes(path, await readImageHeader(path), [volume]);
    return toCanonical(await readVolume(path, volume ?? 0));
  },
};
