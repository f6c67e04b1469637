// Reads back the maps that `mapWriter` wrote.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withFile } from '../../contract/common/file-error';
import type { Image, Mask, VoxelArray } from '../../contract/study/space';
import type { StudyDesign } from '../../contract/study/study';
import { damaged } from '../../core/formats/faults';
import { openContent } from '../../core/formats/recognise';
import { soundMesh, type SurfaceFile, type SurfaceValues } from '../../core/formats/surface-file';
import { surfaceEndings } from '../../core/publish/files/map-files';
import { gather, toCanonical } from '../../core/space/values';
import { layOutSurface, rowOf, type Named } from '../../core/study/surface-layout';
import { readOwnVolume } from '../system/files';

export type ReadMap = (name: string) => Promise<Image>;

async function readOwnSurfaceFile(path: string): Promise<SurfaceFile> {
  const bytes = new Uint8Array(await withFile(path, () => readFile(path)));
  const read = (count: number): Promise<Uint8Array> => Promise.resolve(bytes.subarray(0, count));
  const content = await openContent({ path, start: bytes, read, find: () => Promise.resolve(null) });
  if (content.kind === 'streamed' || content.kind === 'held') throw damaged(path, 'it holds a volume');
  return content;
}

function readValues(folder: string, name: string, endings: string[]): Promise<Named<SurfaceValues>[]> {
  return Promise.all(
    endings.map(async (ending) => {
      const file = join(folder, name + ending);
      const content = await readOwnSurfaceFile(file);
      if (content.kind !== 'values') throw damaged(file, 'it holds no map');
      return { file, content };
    }),
  );
}

/** One map's values in a mask that is known already, from the `maps` of this folder. */
export async function readMapIn(parent: string, name: string, { surface, voxels }: Mask): Promise<VoxelArray> {
  const folder = join(parent, 'maps');
  if (!surface) return gather(toCanonical(await readOwnVolume(join(folder, `${name}.nii.gz`))).values, voxels);
  return gather(rowOf(surface, await readValues(folder, name, surfaceEndings(surface)), 0)(0), voxels);
}

export async function mapReader(runFolder: string, { surfaces }: StudyDesign): Promise<ReadMap> {
  const folder = join(runFolder, 'maps');
  if (!surfaces) return (name) => readOwnVolume(join(folder, `${name}.nii.gz`));
  const names = (await withFile(folder, () => readdir(folder))).sort();
  const sides = names.flatMap((name) => /^mesh(\.[LR]|)\.surf\.gii$/.exec(name)?.[1] ?? []);
  if (sides.length === 0) throw damaged(folder, 'its meshes are missing');
  const endings = names.includes('mask.dscalar.nii') ? ['.dscalar.nii'] : sides.map((side) => `${side}.func.gii`);
  const read = (name: string): Promise<Named<SurfaceValues>[]> => readValues(folder, name, endings);
  const meshes = await Promise.all(
    sides.map(async (side) => {
      const file = join(folder, `mesh${side}.surf.gii`);
      return { file, content: soundMesh(file, await readOwnSurfaceFile(file)) };
    }),
  );
  const surface = layOutSurface(meshes, (await read('mask'))[0]);
  return async (name) => ({ surface, values: rowOf(surface, await read(name), 0)(0) });
}
