// What a file about a surface holds, whatever its format.
import { InputError } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { LIMITS } from '../../contract/study/limits';
import type { Part, Triple, VertexPart, VoxelArray } from '../../contract/study/space';
import { damaged } from './faults';

export type { Part, VertexPart, VoxelPart } from '../../contract/study/space';

export type Hemisphere = 'left' | 'right';

export interface SurfaceValues {
  kind: 'values';
  /** The format's name, for messages. */
  format: string;
  parts: Part[];
  maps: { name: string; values: Float32Array }[];
  /** If the file holds that too. */
  mesh?: SurfaceMesh;
}

export interface SurfaceLabels {
  kind: 'labels';
  format: string;
  parts: Part[];
  /** Labels are the file's own keys, so 0 may have a name. In an annotation, −1 is a vertex without a region. */
  maps: { name: string; labels: Int32Array; names: Map<number, string> }[];
  mesh?: SurfaceMesh;
}

export interface SurfaceMesh {
  kind: 'mesh';
  format: string;
  structure: string | null;
  /** GIFTI's word for the shape, such as Anatomical, Inflated or Spherical. Null if the file does not say. */
  geometry: string | null;
  /** x, y and z of each vertex in mm, as stored. */
  coordinates: Float32Array;
  /** Three vertices for each. */
  triangles: Int32Array;
}

export type SurfaceFile = SurfaceValues | SurfaceLabels | SurfaceMesh;

/** FreeSurfer's icosahedra, and the fs_LR meshes. */
const STANDARD_MESHES = new Map([
  [642, 'fsaverage3'],
  [2562, 'fsaverage4'],
  [10242, 'fsaverage5'],
  [40962, 'fsaverage6'],
  [163842, 'fsaverage or fs_LR 164k'],
  [32492, 'fs_LR 32k'],
  [59292, 'fs_LR 59k'],
]);
/** No scan is one voxel deep and this wide. */
const WIDEST_SLICE = 2048;

export function standardMesh(vertexCount: number): string | null {
  return STANDARD_MESHES.get(vertexCount) ?? null;
}

/** FreeSurfer saves a value per vertex as a volume: N×1×1, or folded to fit NIfTI, as 27307×1×6 or 42×47×83. */
export function isFoldedSurface([columns, rows, slices]: Triple): boolean {
  const count = columns * rows * slices;
  if (rows === 1 && (columns > WIDEST_SLICE || STANDARD_MESHES.has(count))) return true;
  return count === 163842 || (count === Math.max(rows, slices) && count > WIDEST_SLICE);
}

export function hemisphereOf(structure: string | null): Hemisphere | null {
  return structure?.endsWith('_LEFT') ? 'left' : structure?.endsWith('_RIGHT') ? 'right' : null;
}

/** The side in a folder's name: lh, hemi-L, surf_lh or AnatSurfLH. A folder called left may be a group of patients. */
export const FOLDER_SIDE = /(?<=^|[-_.])(?:[lr]h|[LR]H)$|(?<=[a-z])[LR]H$|(?<=^hemi-)[LR]$/;
/** Folders further above a file say nothing of it. */
export const SIDE_FOLDERS = 3;

/** By the nearest folder above the file that names a side. */
export function hemisphereInFolder(path: string): Hemisphere | null {
  const folders = path.split(/[\\/]/).slice(-1 - SIDE_FOLDERS, -1);
  const word = folders.flatMap((folder) => FOLDER_SIDE.exec(folder)?.[0] ?? []).at(-1);
  return word === undefined ? null : /^l/i.test(word) ? 'left' : 'right';
}

/** By the file's own name, or else by its folders. */
export function hemisphereInName(path: string): Hemisphere | null {
  return hemisphereInFileName(path) ?? hemisphereInFolder(path);
}

/** By lh, lh2fsaverage, hemi-L, .L. or left. Null if it names neither side, or both. */
export function hemisphereInFileName(path: string): Hemisphere | null {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const named = (words: string, letter: string): boolean =>
    new RegExp(`(?<![a-z0-9])(${words}|hemi-${letter})(?!(?!2fs)[a-z0-9])|(^|\\.)${letter}\\.`, 'i').test(name);
  const [left, right] = [named('lh|left', 'l'), named('rh|right', 'r')];
  return left === right ? null : left ? 'left' : 'right';
}

export function requireVertexCount(file: string, count: number): void {
  if (!Number.isInteger(count) || count < 1) throw damaged(file, 'its number of vertices is impossible');
  if (count <= LIMITS.vertices) return;
  const cause = `The header claims ${count.toLocaleString('en-US')} vertices, more than can be analysed.`;
  throw new InputError({ file, cause, remedy: 'If the file is not damaged, resample it to a standard mesh.' });
}

/** Every vertex of one mesh, in order. */
export function wholeMesh(vertexCount: number, structure: string | null = null): VertexPart[] {
  return [{ kind: 'vertices', structure, vertexCount, indices: new Int32Array(vertexCount).map((_, at) => at) }];
}

/** From maps that lie end to end, in a format that names neither them nor the hemisphere. */
export function plainValues(format: string, numbers: VoxelArray | number[], vertexCount: number): SurfaceValues {
  const all = Float32Array.from(numbers);
  const maps = Array.from({ length: all.length / vertexCount }, (_, map) => ({
    name: '',
    values: all.subarray(map * vertexCount, (map + 1) * vertexCount),
  }));
  return { kind: 'values', format, parts: wholeMesh(vertexCount), maps };
}

/** Readers give a mesh as it is stored. One to compute on must pass this. */
export function soundMesh(file: string, content: SurfaceFile): SurfaceMesh {
  const mesh = content.kind === 'mesh' ? content : content.mesh;
  if (!mesh) {
    const cause = `This is not a mesh: it is ${describeSurfaceFile(content, file)}.`;
    throw new InputError({ file, cause, remedy: 'Choose a .surf.gii file, or one such as lh.white.' });
  }
  const count = mesh.coordinates.length / 3;
  if (mesh.coordinates.every(Number.isFinite) && mesh.triangles.every((vertex) => vertex >= 0 && vertex < count))
    return mesh;
  const cause = 'The mesh is damaged: a triangle names a vertex that it does not have, or a vertex has no position.';
  throw new InputError({ file, cause, remedy: 'Copy or export it again.' });
}

function describeVertices(count: number, used: number, structure: string | null, named: Hemisphere | null): string {
  const [stated, mesh] = [hemisphereOf(structure), standardMesh(count)];
  const number = `${used < count ? `${used.toLocaleString('en-US')} of ` : ''}${count.toLocaleString('en-US')} vertices`;
  const side = stated ?? named;
  const doubt = stated && named && stated !== named ? ` by its header, but the ${named} by its name` : '';
  return `${number}${mesh === null ? '' : ` (${mesh})`}${side ? ` of the ${side} hemisphere${doubt}` : ''}`;
}

/** "a GIFTI file with 1 map on 32,492 vertices (fs_LR 32k) of the left hemisphere" */
export function describeSurfaceFile(content: SurfaceFile, path: string): string {
  const lead = `${content.format.startsWith('M') ? 'an' : 'a'} ${content.format} file with`;
  const named = hemisphereInName(path);
  if (content.kind === 'mesh') {
    const count = content.coordinates.length / 3;
    return `${lead} a mesh on ${describeVertices(count, count, content.structure, named)}`;
  }
  const meshes = content.parts.filter((part) => part.kind === 'vertices');
  const voxels = content.parts.reduce(
    (total, { kind, indices }) => total + (kind === 'voxels' ? indices.length : 0),
    0,
  );
  const places = meshes.map(({ vertexCount, indices, structure }) =>
    describeVertices(vertexCount, indices.length, structure, meshes.length === 1 ? named : null),
  );
  if (voxels > 0) places.push(counted(voxels, 'voxel'));
  return `${lead} ${counted(content.maps.length, content.kind === 'labels' ? 'parcellation' : 'map')} on ${listed(places)}`;
}
