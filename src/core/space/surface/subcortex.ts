// A CIFTI study's voxels as a volume, so that they can be sliced.
import type { Mask, VolumeMask } from '../../../contract/study/space';
import { sequence } from '../../numeric/arrays';
import { boundsOf, boxAround } from '../neighbours';
import { gather, placesInMask, toCanonical } from '../values';
import { transform, triple, voxelCount } from '../volume/grid';
import { pieceAt, pieceStarts } from './surface';

/** Empty voxels around the structures. */
const MARGIN = 2;

export interface Subcortex {
  /** Every structure's voxels, analysed or not, on a canonical grid that is cut down to them. */
  mask: VolumeMask;
  /** For each of those voxels: its place in the study's mask or −1, and its piece of the surface. */
  places: Int32Array;
  pieces: Int32Array;
  /** For each piece, as CIFTI names it. */
  structures: string[];
}

/** The grid cut down to these voxels, and their indices in it. */
function cutDown(mask: VolumeMask): VolumeMask {
  const { grid } = mask;
  const { shape, places } = boxAround(mask, [MARGIN, MARGIN, MARGIN]);
  const { lower } = boundsOf(mask);
  const corner = triple((axis) => lower[axis] - MARGIN);
  const origin = transform(grid.affine, corner);
  const affine = grid.affine.map((row, axis) => [...row.slice(0, 3), origin[axis]]);
  return { grid: { ...grid, affine, shape }, voxels: places };
}

/** Null unless the study is on a surface with voxels. */
export function subcortexOf(study: Mask): Subcortex | null {
  const { surface } = study;
  const whole = surface?.pieces.find((piece) => piece.kind === 'voxels')?.grid;
  if (!surface || !whole) return null;
  const starts = pieceStarts(surface);
  const sites = surface.pieces.flatMap((piece, at) =>
    piece.kind === 'voxels' ? Array.from(piece.indices, (voxel, index) => ({ site: starts[at] + index, voxel })) : [],
  );
  if (sites.length === 0) return null;
  const box = cutDown({ grid: whole, voxels: Int32Array.from(sites, ({ voxel }) => voxel) });
  const stored = new Int32Array(voxelCount(box.grid)).fill(-1);
  sites.forEach(({ site }, at) => (stored[box.voxels[at]] = site));
  const canonical = toCanonical({ grid: box.grid, values: stored });
  const voxels = sequence(stored.length).filter((voxel) => canonical.values[voxel] >= 0);
  const own = Int32Array.from(gather(canonical.values, voxels));
  return {
    mask: { grid: canonical.grid, voxels },
    places: gather(placesInMask(study), own),
    pieces: own.map((site) => pieceAt(starts, site)),
    structures: surface.pieces.map(({ structure }) => structure ?? ''),
  };
}
