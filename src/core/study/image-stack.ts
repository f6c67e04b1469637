import { sharedFloats } from '../numeric/arrays';
import { matrix, type Matrix } from '../numeric/heap';

/** Electron refuses buffers of 2 GB, so rows are spread over slabs of at most 1 GB. */
const SLAB_VALUES = 2 ** 28;

/** One modality's rows × voxels, in memory that all workers share. */
export interface ImageStack {
  slabs: Float32Array[];
  rowsPerSlab: number;
  stride: number;
  rowCount: number;
}

export function createStack(rowCount: number, stride: number): ImageStack {
  const rowsPerSlab = Math.max(1, Math.floor(SLAB_VALUES / stride));
  const slabs: Float32Array[] = [];
  for (let row = 0; row < rowCount; row += rowsPerSlab)
    slabs.push(sharedFloats(Math.min(rowsPerSlab, rowCount - row) * stride));
  return { slabs, rowsPerSlab, stride, rowCount };
}

export function stackRows({ slabs, rowsPerSlab, stride, rowCount }: ImageStack): Float32Array[] {
  return Array.from({ length: rowCount }, (_, row) => {
    const start = (row % rowsPerSlab) * stride;
    return slabs[Math.floor(row / rowsPerSlab)].subarray(start, start + stride);
  });
}

/** Rows × the listed voxels, on the kernels' heap. */
export function gatherVoxels(stack: ImageStack, voxels: Int32Array): Matrix {
  const result = matrix(stack.rowCount, voxels.length);
  stackRows(stack).forEach((row, index) => {
    const start = index * result.stride;
    for (let voxel = 0; voxel < voxels.length; voxel++) result.values[start + voxel] = row[voxels[voxel]];
  });
  return result;
}
