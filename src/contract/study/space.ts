// Where values lie.

export type Triple = [number, number, number];

/** The top three rows of the 4×4 matrix from voxel indices to world millimetres (x right, y front, z up). */
export type Affine = number[][];

/** A voxel's flat index is i + shape[0]·(j + shape[1]·k), as in a NIfTI file. */
export interface Grid {
  shape: Triple;
  affine: Affine;
  /** The NIfTI transform code: 0 none, 1 scanner, 2 aligned, 3 Talairach, 4 MNI, 5 another template. */
  spaceCode: number;
}

export type VoxelArray =
  Uint8Array | Int8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface OnGrid {
  grid: Grid;
  surface?: undefined;
}

interface OnSurface {
  surface: Surface;
  grid?: undefined;
}

/** A voxel grid or a surface. The voxels of the one and the sites of the other are both called places. */
export type Space = OnGrid | OnSurface;

export interface Volume extends OnGrid {
  values: VoxelArray;
}

/** A value for each site. */
export interface SurfaceImage extends OnSurface {
  values: VoxelArray;
}

export type Image = Volume | SurfaceImage;

/** The analysed voxels of a canonical grid, as rising flat indices. */
export interface VolumeMask extends OnGrid {
  voxels: Int32Array;
}

/** The analysed sites of a surface, by rising number. */
export interface SurfaceMask extends OnSurface {
  voxels: Int32Array;
}

/** A "map" holds one value for each place of a mask. */
export type Mask = VolumeMask | SurfaceMask;

/** One mesh, such as a hemisphere. Each vertex is a site. */
export interface Sheet {
  kind: 'mesh';
  /** As CIFTI names it, less the prefix: CORTEX_LEFT. Null if nothing says. */
  structure: string | null;
  /** x, y and z of each vertex in mm, and three vertices for each triangle. */
  coordinates: Float32Array;
  triangles: Int32Array;
}

export interface VoxelPart {
  kind: 'voxels';
  structure: string;
  grid: Grid;
  /** The voxel of each value, as a flat index of the grid. */
  indices: Int32Array;
}

export interface VertexPart {
  kind: 'vertices';
  /** As CIFTI names it, less the prefix: CORTEX_LEFT. Null if the file does not say. */
  structure: string | null;
  /** Of the whole mesh. */
  vertexCount: number;
  /** The vertex of each value. CIFTI often leaves out the medial wall. */
  indices: Int32Array;
}

/** A map holds the values of its file's parts, end to end. Only CIFTI has several parts, or voxels. */
export type Part = VertexPart | VoxelPart;

/** Meshes and CIFTI's subcortical structures. Their sites are numbered end to end, and no two pieces touch. */
export interface Surface {
  pieces: (Sheet | VoxelPart)[];
  /** The layout of the CIFTI files that the values came from, a part for each piece. Null for other formats. */
  cifti: Part[] | null;
  /** The median length of the meshes' edges, in mm. */
  edge: number;
}
