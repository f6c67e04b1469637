// The sites of a surface: how they are numbered, and where they lie.
import type { Sheet, Surface, SurfaceMask, Triple } from '../../../contract/study/space';
import { quantile } from '../../numeric/arrays';
import { AXES, triple, worldOf } from '../volume/grid';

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

export function sheetsOf({ pieces }: Pick<Surface, 'pieces'>): Sheet[] {
  return pieces.filter((piece) => piece.kind === 'mesh');
}

/** For each vertex of one of a mask's meshes, its place in the mask or −1. */
export function sheetPlaces({ surface, voxels }: SurfaceMask, sheet: Sheet): Int32Array {
  const start = pieceStarts(surface)[surface.pieces.indexOf(sheet)];
  const places = new Int32Array(siteCount(sheet)).fill(-1);
  voxels.forEach((site, place) => {
    if (site >= start && site < start + places.length) places[site - start] = place;
  });
  return places;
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

/** At least one of the pieces must be a mesh. */
export function surfaceOf(pieces: Piece[], cifti: Surface['cifti'] = null): Surface {
  const edge = Number(quantile(sheetsOf({ pieces }).flatMap(edgeLengths), 0.5).toPrecision(3));
  return { pieces, cifti, edge };
}
