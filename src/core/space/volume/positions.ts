import type { VolumeMask } from '../../../contract/study/space';

const known = new WeakMap<VolumeMask, Int32Array[]>();

/** Per axis, each voxel's position on the grid. Voxels in one line share a division, which is most of the cost. */
export function positionsIn(mask: VolumeMask): Int32Array[] {
  const kept = known.get(mask);
  if (kept) return kept;
  const [{ voxels }, [width, depth]] = [mask, mask.grid.shape];
  const [x, y, z] = [0, 1, 2].map(() => new Int32Array(voxels.length));
  for (let place = 0, start = 0, row = 0, slice = 0; place < voxels.length; place++) {
    const voxel = voxels[place];
    if (voxel < start || voxel >= start + width) {
      const line = Math.floor(voxel / width);
      start = line * width;
      row = line % depth;
      slice = Math.floor(line / depth);
    }
    x[place] = voxel - start;
    y[place] = row;
    z[place] = slice;
  }
  known.set(mask, [x, y, z]);
  return [x, y, z];
}

/** The least and the greatest of the values at these places, or at all. */
export function rangeOf(values: Int32Array, places?: Int32Array): { lower: number; upper: number } {
  let lower = Infinity;
  let upper = -Infinity;
  for (let at = 0, { length } = places ?? values; at < length; at++) {
    const value = values[places ? places[at] : at];
    if (value < lower) lower = value;
    if (value > upper) upper = value;
  }
  return { lower, upper };
}
