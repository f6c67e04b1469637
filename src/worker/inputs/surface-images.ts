// From a design's files to values on the study's surface.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { withFile } from '../../contract/common/file-error';
import { InputError } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import type { Surface, SurfaceImage } from '../../contract/study/space';
import type { ImageRef } from '../../contract/study/study';
import { readLabel } from '../../core/formats/freesurfer/label';
import { twinsOf } from '../../core/formats/hemispheres';
import {
  describeSurfaceFile,
  hemisphereInName,
  hemisphereOf,
  soundMesh,
  type SurfaceLabels,
  type SurfaceValues,
} from '../../core/formats/surface-file';
import type { Atlas } from '../../core/space/atlas/atlas';
import { sheetsOf, siteCount } from '../../core/space/surface/surface';
import type { NamedImage } from '../../core/study/collector';
import { requireVolumes } from '../../core/study/header-checks';
import {
  labelValues,
  layOutSurface,
  meshProblems,
  rowOf,
  splitHemispheres,
  vertexParts,
  type Named,
} from '../../core/study/surface-layout';
import type { Inspection } from './inspection';
import { findTwin, readSurfaceFile } from './open-image';

type Data = Named<SurfaceValues | SurfaceLabels>;

async function checksumOf(files: string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const file of files) {
    await withFile(file, async () => {
      for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
    });
  }
  return hash.digest('hex');
}

async function readData(file: string): Promise<Data> {
  const content = await readSurfaceFile(file);
  if (content.kind !== 'mesh') return { file, content };
  const cause = `This is not a map: it is ${describeSurfaceFile(content, file)}.`;
  throw new InputError({ file, cause, remedy: 'Choose a file with a value for each vertex.' });
}

function labelReader(surface: Surface): typeof readData {
  const sheets = sheetsOf(surface);
  return async (file) => {
    const sheet = sheets.find(({ structure }) => hemisphereOf(structure) === hemisphereInName(file)) ?? sheets[0];
    return { file, content: readLabel(file, await withFile(file, () => readFile(file, 'latin1')), siteCount(sheet)) };
  };
}

/** With the other hemisphere's file, if the surface has two and this file just one. */
async function readCortex(surface: Surface, file: string, read = readData): Promise<Data[]> {
  const data = splitHemispheres(surface, await read(file));
  if (sheetsOf(surface).length === 1 || vertexParts(data).length > 1) return [data];
  const twin = await findTwin(file);
  if (twin === null) {
    const expected = twinsOf(file).at(-1);
    throw new InputError({
      file,
      cause: `There are two meshes, but this file holds one hemisphere${expected === undefined ? '' : `, and ${expected} is missing`}.`,
      remedy:
        'Keep both in one folder or in sister folders, under names that differ only in lh and rh, hemi-L and hemi-R, or .L. and .R.',
    });
  }
  const other = await read(twin);
  const [mine, theirs] = [data, other].map(({ content }) => content.maps.length);
  if (mine === theirs) return [data, other];
  const cause = `It holds ${counted(theirs, 'map')}, but ${file} holds ${mine}.`;
  throw new InputError({ file: twin, cause, remedy: 'Give both hemispheres of each subject.' });
}

/** A map for each of `volumes`. The checksum is of both hemispheres' files, end to end. */
export async function readSurfaceMaps(
  surface: Surface,
  file: string,
  volumes: (number | null)[],
  onMap: (volume: NamedImage, at: number) => void,
): Promise<string> {
  const files = (await readCortex(surface, file)).map(({ file: path, content }) => {
    if (content.kind === 'values') return { file: path, content };
    const cause = `This is not a subject's map: it is ${describeSurfaceFile(content, path)}.`;
    throw new InputError({ file: path, cause, remedy: 'It can name the regions, as an atlas.' });
  });
  requireVolumes(file, { volumeCount: files[0].content.maps.length }, volumes);
  const row = rowOf(surface, files, NaN);
  volumes.forEach((volume, at) => onMap({ surface, values: row(volume ?? 0), file }, at));
  return checksumOf(files.map((one) => one.file));
}

export async function inspectSurface(
  { path, volume }: ImageRef,
  meshFiles: string[],
  mask: string | null,
): Promise<Inspection> {
  const meshes = [];
  for (const file of meshFiles) meshes.push({ file, content: soundMesh(file, await readSurfaceFile(file)) });
  const surface = layOutSurface(meshes, await readData(path));
  const firsts: NamedImage[] = [];
  await readSurfaceMaps(surface, path, [volume], (map) => firsts.push(map));
  const maskInputs = await Promise.all(
    meshFiles.map(async (file) => ({ path: file, sha256: await checksumOf([file]) })),
  );
  const inspection = { first: firsts[0], mask: null, maskInputs, problems: meshProblems(meshes), choices: {} };
  if (mask === null) return inspection;
  // A parcellation serves as a mask of its regions, which leaves out the medial wall.
  const files = await readCortex(surface, mask, mask.endsWith('.label') ? labelReader(surface) : readData);
  const plain = files.flatMap(({ file, content }) => (content.kind === 'values' ? { file, content } : []));
  if (plain.length > 0) requireVolumes(mask, { volumeCount: plain[0].content.maps.length }, [null]);
  const values = rowOf(surface, plain.length === files.length ? plain : labelValues(files).files, 0)(0);
  maskInputs.push({ path: mask, sha256: await checksumOf(files.map(({ file }) => file)) });
  return { ...inspection, mask: { surface, values, file: mask } };
}

/** The file's first parcellation. */
export async function readSurfaceAtlas(input: {
  file: string;
  surface: Surface;
}): Promise<Omit<Atlas<SurfaceImage>, 'name'>> {
  const { file, surface } = input;
  const { files, regionNames } = labelValues(await readCortex(surface, file));
  if ([...regionNames.keys()].every(Number.isInteger))
    return { labels: { surface, values: rowOf(surface, files, 0)(0) }, regionNames };
  const remedy = 'Choose an .annot, .label.gii or .dlabel.nii file.';
  throw new InputError({ file, cause: 'This is not a parcellation: it holds fractions.', remedy });
}
