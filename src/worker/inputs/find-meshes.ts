// Looks for the meshes of surface data that came without any.
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sideOf } from '../../core/formats/hemispheres';
import { isMeshName } from '../../core/formats/image-names';
import { standardMesh, type Hemisphere } from '../../core/formats/surface-file';
import { distortion, needsMesh, vertexParts } from '../../core/study/surface-layout';
import { findTwin, readSurfaceFile } from './open-image';

/** Best first. Any other mesh of the right size comes last. */
const SHAPES = [/midthickness|graymid/i, /white/i, /pial/i, /./];
/** Past this many in a folder they are subjects' own, and none stands for the group. */
const MOST_MESHES = 40;

function foldersFor(file: string, vertexCount: number): string[] {
  const { SUBJECTS_DIR: subjects, FREESURFER_HOME: home } = process.env;
  const template = standardMesh(vertexCount)?.match(/^fsaverage\d?/)?.[0];
  const roots = [subjects, home && join(home, 'subjects')];
  const installed = roots.flatMap((root) => (root && template ? join(root, template, 'surf') : []));
  // fs_LR's largest mesh and CIVET's have as many vertices as an fsaverage, in another order. Only the name can tell.
  const isSure =
    /fsaverage|\.mg[hz]$/i.test(file) || (template !== 'fsaverage' && /[\\/][lr]h\.[^\\/]*(?<!\.txt)$/i.test(file));
  return [dirname(file), dirname(dirname(file)), ...(isSure ? installed : [])];
}

async function meshFor(
  file: string,
  vertexCount: number,
  side: Hemisphere | null,
  remembered: string[],
): Promise<string | null> {
  const fits = (path: string): Promise<boolean> =>
    readSurfaceFile(path)
      .then(
        (content) =>
          content.kind === 'mesh' &&
          content.coordinates.length === 3 * vertexCount &&
          sideOf(path, content.structure) === side &&
          distortion({ file: path, content }) === null,
      )
      .catch(() => false);
  for (const folder of foldersFor(file, vertexCount)) {
    const names = (await readdir(folder).catch(() => [])).filter(isMeshName);
    const fitting: string[] = [];
    for (const name of names.length > MOST_MESHES ? [] : names) if (await fits(join(folder, name))) fitting.push(name);
    const best = SHAPES.map((shape) => fitting.filter((name) => shape.test(name))).find(({ length }) => length > 0);
    if (best?.length === 1) return join(folder, best[0]);
  }
  for (const path of remembered) if (await fits(path)) return path;
  return null;
}

/** Null unless the file holds surface data. Where no one mesh fits, it says which is needed. */
export async function findMeshes({
  file,
  remembered,
}: {
  file: string;
  remembered: string[];
}): Promise<string[] | null> {
  const content = await readSurfaceFile(file).catch(() => null);
  if (!content || content.kind === 'mesh') return null;
  const wanted = vertexParts({ file, content }).map(({ part, side }) => ({ count: part.vertexCount, side }));
  if (wanted.length === 1 && (await findTwin(file)) !== null)
    wanted.push({ ...wanted[0], side: wanted[0].side === 'left' ? 'right' : 'left' });
  const found = await Promise.all(wanted.map(({ count, side }) => meshFor(file, count, side, remembered)));
  if (found.length === 0 || found.includes(null)) throw needsMesh({ file, content });
  return found.filter((path) => path !== null);
}
