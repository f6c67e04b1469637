import { LIMITS } from '../../contract/study/limits';
import { numbersAt, scaled, type VoxelType } from './bytes';
import { damaged, tooLargeToHold, truncatedImage } from './faults';
import type { Source } from './source';
import { plainValues, requireVertexCount, type SurfaceValues } from './surface-file';

export interface FoldedSurface {
  vertexCount: number;
  mapCount: number;
  dataOffset: number;
  voxelType: VoxelType;
  littleEndian: boolean;
  slope: number;
  intercept: number;
}

/** Surface values in a format made for volumes. However they are folded, they are stored in the vertices' order. */
export async function readFolded(format: string, source: Source, folded: FoldedSurface): Promise<SurfaceValues> {
  const { vertexCount, mapCount, dataOffset, voxelType } = folded;
  requireVertexCount(source.path, vertexCount);
  if (mapCount < 1 || mapCount > LIMITS.subjects) throw damaged(source.path, 'its dimensions are impossible');
  const count = vertexCount * mapCount;
  if (count * Math.max(4, voxelType.BYTES_PER_ELEMENT) > LIMITS.heldBytes) throw tooLargeToHold(source.path);
  const bytes = await source.read(dataOffset + count * voxelType.BYTES_PER_ELEMENT);
  const numbers = numbersAt(bytes, dataOffset, count, voxelType, folded.littleEndian);
  if (!numbers) throw truncatedImage(source.path);
  return plainValues(format, scaled(numbers, folded.slope, folded.intercept), vertexCount);
}
