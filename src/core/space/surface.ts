// The sites of a surface: where they lie, and the row that holds their values.
import type { Grid, Mask, Sheet, Surface, Triple } from '../../contract/space';
import { quantile } from '../numeric/arrays';
import { AXES, triple, worldOf } from './grid';
import { placesInMask } from './volume';

export type Piece = Surface['pieces'][number];

export function siteCount(piece: Piece): number {
  return piece.kind === 'mesh' ? piece.coordinates.length / 3 : piece.indices.length;
}

/** Each piece's first site, and at the end the number of sites. */
export function pieceStarts({ pieces }: Surface): number[] {
  return pieces.reduce((starts, piece, at) => [...starts, starts[at] + siteCount(piece)], [0]);
}

export function pieceAt(starts: number[], site: number): number {
  return starts.findIndex((start) => start > site) - 1;
}

export function sitePoint(piece: Piece, index: number): Triple {
  if (piece.kind === 'voxels') return worldOf(piece.grid, piece.indices[index]);
  return triple((axis) => piece.coordinates[3 * index + axis]);
}

export function sheetsOf({ pieces }: Surface): Sheet[] {
  return pieces.filter((piece) => piece.kind === 'mesh');
}

/** For each vertex of one of a mask's meshes, its place in the mask or −1. */
export function sheetPlaces(mask: Mask, sheet: Sheet): Int32Array {
  const { surface = { pieces: [sheet], cifti: null } } = mask.grid;
  const start = pieceStarts(surface)[surface.pieces.indexOf(sheet)];
  return placesInMask(mask).subarray(start, start + siteCount(sheet));
}

export function sheetBounds({ coordinates }: Pick<Sheet, 'coordinates'>): { lower: Triple; upper: Triple } {
  const [lower, upper] = [triple(() => Infinity), triple(() => -Infinity)];
  for (let at = 0; at < coordinates.length; at++) {
    lower[at % 3] = Math.min(lower[at % 3], coordinates[at]);
    upper[at % 3] = Math.max(upper[at % 3], coordinates[at]);
  }
  return { lower, upper };
}

/** The longest side of any mesh's bounding box, in mm. */
export function surfaceSpan(surface: Surface): number {
  const boxes = sheetsOf(surface).map(sheetBounds);
  return Math.max(...boxes.flatMap(({ lower, upper }) => AXES.map((axis) => upper[axis] - lower[axis])));
}

function edgeLengths({ coordinates, triangles }: Sheet): number[] {
  return Array.from({ length: triangles.length / 3 }, (_, face) => {
    const [from, to] = [0, 1].map((corner) => triangles[3 * face + ((face + corner) % 3)]);
    return Math.hypot(...triple((axis) => coordinates[3 * from + axis] - coordinates[3 * to + axis]));
  });
}

/** The grid of one row that stands for a surface with at least one mesh. */
export function surfaceGrid(surface: Surface): Grid {
  const step = Number(quantile(sheetsOf(surface).flatMap(edgeLengths), 0.5).toPrecision(3));
  return {
    shape: [pieceStarts(surface)[surface.pieces.length], 1, 1],
    affine: AXES.map((row) => [...AXES.map((axis) => (axis === row ? step : 0)), 0]),
    spaceCode: 2,
    surface,
  };
}
