import type { Image } from '../../contract/study/space';
import type { ImageRef } from '../../contract/study/study';
import { toCanonical } from '../../core/space/values';
import { requireVolumes } from '../../core/study/header-checks';
import { findMeshes } from './find-meshes';
import { readImageHeader, readVolume, type ReadOptions } from './image-file';
import { countMaps } from './open-image';
import { readAtlas } from './read-atlas';
import { inspectSurface, readSurfaceAtlas } from './surface-images';

async function readImage({
  path,
  volume,
  flipAnalyze,
  surfaces,
}: ImageRef & ReadOptions & { surfaces?: string[] }): Promise<Image> {
  if (surfaces) return (await inspectSurface({ path, volume }, surfaces, null)).first;
  requireVolumes(path, await readImageHeader(path), [volume]);
  return toCanonical(await readVolume(path, volume ?? 0, { flipAnalyze }));
}

export const INPUT_TASKS = {
  countVolumes: countMaps,
  readImage,
  readAtlas,
  readSurfaceAtlas,
  findMeshes,
};
