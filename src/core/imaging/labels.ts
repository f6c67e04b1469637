import type { Volume } from './volume';

/** A scale factor stores the label 3 as 2.99995, and labels in the thousands less closely. */
const TOLERANCE = 0.1;

/** A mask or atlas as whole numbers, with 0 where it is not finite. Null if it holds real fractions. */
export function wholeLabels({ grid, values }: Volume): Volume | null {
  const labels = new Int32Array(values.length);
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (!Number.isFinite(values[voxel])) continue;
    labels[voxel] = Math.round(values[voxel]);
    if (Math.abs(values[voxel] - labels[voxel]) > TOLERANCE) return null;
  }
  return { grid, values: labels };
}
