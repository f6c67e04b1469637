// A CIFTI study's voxels as a volume, so that they can be sliced.
import type { Grid, Mask, Triple } from '../../contract/space';
import { sequence } from '../numeric/arrays';
import { positionOf, stridesOf, transform, triple, voxelCount } from './grid';
import { pieceAt, pieceStarts } from './surface';
import { gather, placesInMask, toCanonical } from './volume';

/** Empty voxels around the structures. */
const MARGIN = 2;

export interface Subcortex {
  /** Every structure's voxels, analysed or not, on a canonical grid that is cut down to them. */
  mask: Mask;
  /** For each of those voxels: its place in the study's mask or −1, and its piece of the surface. */
  places: Int32Array;
  pieces: Int32Array;
  /** For each piece, as CIFTI names it. */
  structures: string[];
}

function gridAround(grid: Grid, positions: Triple[]): { grid: Grid; lower: Triple } {
  const bound = (pick: (one: number, other: number) => number): Triple =>
    positions.reduce((one, other) => triple((axis) => pick(one[axis], other[axis])));
  const [least, most] = [bound(Math.min), bound(Math.max)];
  const lower = triple((axis) => least[axis] - MARGIN);
  const origin = transform(grid.affine, lower);
  const affine = grid.affine.map((row, axis) => [...row.slice(0, 3), origin[axis]]);
  return { grid: { ...grid, affine, shape: triple((axis) => most[axis] + MARGIN + 1 - lower[axis]) }, lower };
}

/** Null unless the study is on a surface with voxels. */
export function subcortexOf(study: Mask): Subcortex | null {
  const { surface } = study.grid;
  const whole = surface?.pieces.find((piece) => piece.kind === 'voxels')?.grid;
  if (!surface || !whole) return null;
  const starts = pieceStarts(surface);
  const sites = surface.pieces.flatMap((piece, at) =>
    piece.kind === 'voxels'
      ? Array.from(piece.indices, (voxel, index) => ({ site: starts[at] + index, at: positionOf(whole.shape, voxel) }))
      : [],
  );
  if (sites.length === 0) return null;
  const { grid, lower } = gridAround(
    whole,
    sites.map(({ at }) => at),
  );
  const [stored, strides] = [new Int32Array(voxelCount(grid)).fill(-1), stridesOf(grid.shape)];
  for (const { site, at } of sites)
    stored[at.reduce((voxel, index, axis) => voxel + (index - lower[axis]) * strides[axis], 0)] = site;
  const canonical = toCanonical({ grid, values: stored });
  const voxels = sequence(stored.length).filter((voxel) => canonical.values[voxel] >= 0);
  const own = Int32Array.from(gather(canonical.values, voxels));
  return {
    mask: { grid: canonical.grid, voxels },
    places: gather(placesInMask(study), own),
    pieces: own.map((site) => pieceAt(starts, site)),
    structures: surface.pieces.map(({ structure }) => structure ?? ''),
  };
}
