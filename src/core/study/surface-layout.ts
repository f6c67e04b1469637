// The one surface on which a study is analysed, and how a file's values are laid on it.
import { InputError, type Problem } from '../../contract/common/problem';
import type { Part, Sheet, Surface, VertexPart } from '../../contract/study/space';
import { sideOf, STRUCTURES } from '../formats/hemispheres';
import {
  describeSurfaceFile,
  hemisphereOf,
  standardMesh,
  wholeMesh,
  type Hemisphere,
  type SurfaceLabels,
  type SurfaceMesh,
  type SurfaceValues,
} from '../formats/surface-file';
import { mean, variance } from '../numeric/arrays';
import { pieceStarts, sheetBounds, sheetsOf, siteCount, surfaceOf } from '../space/surface/surface';
import { sameGrid } from '../space/volume/grid';

export interface Named<Content> {
  file: string;
  content: Content;
}
type Data = Named<SurfaceValues | SurfaceLabels>;

/** A brain's vertices differ far more in their distance from its centre. */
const ROUND = 0.02;

const vertices = (count: number): string => {
  const name = standardMesh(count);
  return `${count.toLocaleString('en-US')} vertices${name === null ? '' : ` (${name})`}`;
};

export const isCifti = ({ format }: Data['content']): boolean => format.startsWith('CIFTI');

/** Where people's tools keep a mesh of this size. */
export function meshAdvice(vertexCount: number): string {
  const name = standardMesh(vertexCount) ?? '';
  const advice = [
    name.includes('fsaverage') &&
      `FreeSurfer keeps it as $FREESURFER_HOME/subjects/${name.split(' ')[0]}/surf/lh.white and rh.white.`,
    name.includes('fs_LR') &&
      `Take a midthickness surface, such as the HCP's S1200.L.midthickness_MSMAll.32k_fs_LR.surf.gii or TemplateFlow's tpl-fsLR_den-32k_hemi-L_midthickness.surf.gii, at the data's density.`,
  ];
  return ['Give the mesh that the data lie on with --surface, once for each hemisphere.', ...advice]
    .filter(Boolean)
    .join(' ');
}

export function needsMesh({ file, content }: Data): InputError {
  const count = content.parts.find((part) => part.kind === 'vertices')?.vertexCount ?? 0;
  const cause = `This is surface data, not a volume: ${describeSurfaceFile(content, file)}.`;
  return new InputError({ file, cause, remedy: meshAdvice(count), offer: 'surface' });
}

/** What a mesh is, if it does not have the brain's own shape. */
export function distortion({ file, content }: Named<SurfaceMesh>): string | null {
  const words = `${content.geometry ?? ''} ${file.split(/[\\/]/).at(-1) ?? ''}`;
  if (/inflated/i.test(words)) return 'inflated';
  if (/(?<![a-z])flat/i.test(words)) return 'flattened';
  const { lower, upper } = sheetBounds(content);
  const radii = Float32Array.from({ length: content.coordinates.length / 3 }, (_, vertex) =>
    Math.hypot(...lower.map((low, axis) => content.coordinates[3 * vertex + axis] - (low + upper[axis]) / 2)),
  );
  return /spher(e|ical)(?<!hemisphere)/i.test(words) || Math.sqrt(variance(radii)) < ROUND * mean(radii)
    ? 'a sphere'
    : null;
}

export function meshProblems(meshes: Named<SurfaceMesh>[]): Problem[] {
  return meshes.flatMap((mesh): Problem[] => {
    const shape = distortion(mesh);
    const cause = `The mesh is ${shape ?? ''}, so distances, areas and coordinates are not those of the brain.`;
    return shape
      ? [{ severity: 'warning', file: mesh.file, cause, remedy: 'Use a midthickness or white surface.' }]
      : [];
  });
}

/** The file's parts on meshes, each with its side. Only a file of one part takes a side from its name. */
export function vertexParts({ file, content }: Data): { part: VertexPart; side: Hemisphere | null }[] {
  const parts = content.parts.filter((part) => part.kind === 'vertices');
  return parts.map((part) => ({
    part,
    side: parts.length === 1 ? sideOf(file, part.structure) : hemisphereOf(part.structure),
  }));
}

/** From the meshes and the first image. Left comes before right, but a CIFTI file keeps its own order. */
export function layOutSurface(meshes: Named<SurfaceMesh>[], first: Data): Surface {
  const own = vertexParts(first);
  const sheets = meshes.map(({ file, content: { structure, coordinates, triangles } }): Sheet => {
    const side = sideOf(file, structure) ?? (meshes.length === 1 && own.length === 1 ? own[0].side : null);
    const named = side && !structure?.endsWith(side.toUpperCase()) ? STRUCTURES[side] : structure;
    return { kind: 'mesh', structure: named, coordinates, triangles };
  });
  const sides = sheets.map(({ structure }) => hemisphereOf(structure));
  if (sheets.length > 2 || (sheets.length === 2 && (sides.includes(null) || sides[0] === sides[1]))) {
    throw new InputError({
      file: meshes[sides.includes(null) ? sides.indexOf(null) : 1].file,
      cause: 'The meshes are not one left and one right hemisphere.',
      remedy: 'Give one of each, with the side in its header or its name (lh, hemi-L or .L.).',
    });
  }
  if (sides[0] === 'right') sheets.reverse();
  if (!isCifti(first.content) || (first.content.parts.length === 1 && sheets.length === 2)) return surfaceOf(sheets);
  if (own.length === 0) {
    const cause = 'This CIFTI file holds only voxels.';
    throw new InputError({ file: first.file, cause, remedy: 'Save them as NIfTI with "wb_command -cifti-separate".' });
  }
  const pieces = first.content.parts.map((part) => {
    if (part.kind === 'voxels') return part;
    const side = hemisphereOf(part.structure);
    const sheet = sheets.find(({ structure }) => hemisphereOf(structure) === side);
    if (sheet && own.filter((other) => other.side === side).length === 1) return sheet;
    const cause = `The file holds ${side ? `the ${side} hemisphere` : (part.structure ?? 'a surface')}, for which no mesh is given.`;
    throw new InputError({ file: first.file, cause, remedy: meshAdvice(part.vertexCount) });
  });
  return surfaceOf(pieces, first.content.parts);
}

/** A file that names no side and has as many values as both hemispheres holds the left and then the right, as CAT12's do. */
export function splitHemispheres(surface: Surface, data: Data): Data {
  const [own, sheets] = [vertexParts(data), sheetsOf(surface)];
  const counts = [sheets[0], sheets[sheets.length - 1]].map(siteCount);
  const isWhole =
    own.length === 1 && data.content.parts.length === 1 && own[0].part.indices.length === own[0].part.vertexCount;
  if (!isWhole || own[0].side !== null || own[0].part.vertexCount !== counts[0] + counts[1]) return data;
  if (hemisphereOf(sheets[0].structure) === null) return data;
  const parts = [STRUCTURES.left, STRUCTURES.right].flatMap((structure, at) => wholeMesh(counts[at], structure));
  return { ...data, content: { ...data.content, parts } };
}

function sitesOf(surface: Surface, data: Data, part: Part): (index: number) => number {
  const starts = pieceStarts(surface);
  const refuse = (cause: string, remedy: string): InputError => new InputError({ file: data.file, cause, remedy });
  if (part.kind === 'voxels') {
    const sites = new Map<number, number>();
    surface.pieces.forEach((piece, at) => {
      if (piece.kind === 'mesh') return;
      if (!sameGrid(piece.grid, part.grid))
        throw refuse("Its subcortical voxels are on another grid than the first image's.", 'Resample all to one.');
      if (piece.structure === part.structure)
        piece.indices.forEach((voxel, site) => sites.set(voxel, starts[at] + site));
    });
    return (voxel) => sites.get(voxel) ?? -1;
  }
  const [own, sheets] = [vertexParts(data), sheetsOf(surface)];
  const side = own.find((one) => one.part === part)?.side ?? null;
  const isOnly = sheets.length === 1 && own.length === 1;
  const sheet = sheets.find(({ structure }) => {
    const other = hemisphereOf(structure);
    return other === side || (isOnly && (other === null || side === null));
  });
  if (!sheet && own.length > 1) return () => -1;
  if (!sheet && side === null)
    throw refuse('Neither its header nor its name says which hemisphere this is.', 'Put lh or rh in its name.');
  if (!sheet) {
    const cause = `This is a map of the ${side ?? ''} hemisphere, but the mesh is of the ${side === 'left' ? 'right' : 'left'}.`;
    throw refuse(cause, `Give the ${side ?? ''} hemisphere's mesh.`);
  }
  if (siteCount(sheet) !== part.vertexCount) {
    const cause = `This map is on ${vertices(part.vertexCount)}, but the mesh has ${vertices(siteCount(sheet))}.`;
    throw refuse(cause, `All maps must lie on one mesh. ${meshAdvice(part.vertexCount)}`);
  }
  const start = starts[surface.pieces.indexOf(sheet)];
  return (vertex) => start + vertex;
}

/** For each of the file's values, its site on the surface, or −1 if that has no such place. */
function placement(surface: Surface, data: Data): Int32Array {
  const { parts } = data.content;
  const sites = new Int32Array(parts.reduce((total, { indices }) => total + indices.length, 0));
  let start = 0;
  for (const part of parts) {
    sites.set(part.indices.map(sitesOf(surface, data, part)), start);
    start += part.indices.length;
  }
  return sites;
}

/** Gives a function from a map's number to its value at each site. The files are one, or one for each hemisphere. */
export function rowOf(surface: Surface, files: Named<SurfaceValues>[], absent: number): (map: number) => Float32Array {
  const sites = files.map((data) => placement(surface, data));
  return (map) => {
    const row = new Float32Array(pieceStarts(surface)[surface.pieces.length]).fill(absent);
    files.forEach(({ content }, at) => {
      const [{ values }, own] = [content.maps[map], sites[at]];
      for (let index = 0; index < own.length; index++) if (own[index] >= 0) row[own[index]] = values[index];
    });
    return row;
  };
}

const NO_REGION = /^(\?\?\?|unknown|background|corpuscallosum)$|medial.?wall/i;

/** Labels as values, with 0 for no region. Where the hemispheres have a file each, the second's follow the first's. */
export function labelValues(files: Data[]): { files: Named<SurfaceValues>[]; regionNames: Map<number, string> } {
  const regionNames = new Map<number, string>();
  let taken = 0;
  const numbered = files.map((data) => {
    const { file, content } = data;
    const [map] = content.maps;
    const [keys, names] = 'labels' in map ? [map.labels, map.names] : [map.values, new Map<number, string>()];
    const isRegion = (key: number): boolean => key >= 0 && !NO_REGION.test(names.get(key) ?? (key ? '' : '???'));
    const present = [...new Set(keys)].filter(isRegion);
    const shift = taken + Number(present.includes(0));
    const side = files.length > 1 ? ` (${vertexParts(data)[0].side ?? ''})` : '';
    for (const key of present) {
      regionNames.set(key + shift, (names.get(key) ?? `Region ${key}`) + side);
      taken = Math.max(taken, key + shift);
    }
    const kept = new Set(present);
    const values = Float32Array.from(keys, (key) => (kept.has(key) ? key + shift : 0));
    return { file, content: { ...content, kind: 'values' as const, maps: [{ name: map.name, values }] } };
  });
  return { files: numbered, regionNames };
}
