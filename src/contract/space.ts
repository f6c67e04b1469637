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

export interface Volume {
  grid: Grid;
  values: VoxelArray;
}

/** The analysed voxels of a canonical grid, as rising flat indices. A "map" holds one value for each. */
export interface Mask {
  grid: Grid;
  voxels: Int32Array;
}
