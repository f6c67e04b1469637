// A coarser copy of a surface, each of whose sites stands for a cell of the surface's own.
import type { Sheet, Surface, Triple, VoxelPart } from '../../../contract/study/space';
import { sequence } from '../../numeric/arrays';
import { gather } from '../values';
import { cellsOf, distinct } from '../volume/cells';
import { SiteGraph } from './site-graph';
import { siteCount, type Piece } from './surface';

export interface SiteCells {
  coarse: Surface;
  /** For each site of the surface, a site of the coarse one. */
  cellOf: Int32Array;
}

interface Coarsened<Kind extends Piece> {
  piece: Kind;
  cellOf: Int32Array;
}

/** Each vertex that touches no earlier centre is one, and the others join the nearest centre that they touch. */
function cellsAroundCentres(sheet: Sheet): { cellOf: Int32Array; count: number } {
  const { coordinates: xyz } = sheet;
  const vertices = sequence(siteCount(sheet));
  const graph = new SiteGraph({ surface: { pieces: [sheet], cifti: null, edge: 1 }, voxels: vertices });
  const cellOf = new Int32Array(vertices.length).fill(-1);
  const distances = new Float64Array(vertices.length).fill(Infinity);
  let count = 0;
  for (const centre of vertices) {
    if (cellOf[centre] >= 0) continue;
    for (const vertex of [centre, ...graph.around(centre)]) {
      let squares = 0;
      for (let axis = 0; axis < 3; axis++) squares += (xyz[3 * vertex + axis] - xyz[3 * centre + axis]) ** 2;
      if (squares < distances[vertex]) [distances[vertex], cellOf[vertex]] = [squares, count];
    }
    count++;
  }
  return { cellOf, count };
}

/** About a quarter of the vertices, at their cells' centres of mass. A triangle stays if it spans three cells. */
function withDoubledEdges(sheet: Sheet): Coarsened<Sheet> {
  const { cellOf, count } = cellsAroundCentres(sheet);
  const [coordinates, sizes] = [new Float32Array(3 * count), new Int32Array(count)];
  for (const cell of cellOf) sizes[cell]++;
  sheet.coordinates.forEach((value, at) => {
    const cell = cellOf[Math.floor(at / 3)];
    coordinates[3 * cell + (at % 3)] += value / sizes[cell];
  });
  const [corners, kept]: [Int32Array, number[]] = [gather(cellOf, sheet.triangles), []];
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  return { piece: { ...sheet, coordinates, triangles: new Int32Array(kept) }, cellOf };
}

function coarseSheet(sheet: Sheet, doublings: number): Coarsened<Sheet> {
  if (doublings === 0) return { piece: sheet, cellOf: sequence(siteCount(sheet)) };
  const finer = coarseSheet(sheet, doublings - 1);
  const { piece, cellOf } = withDoubledEdges(finer.piece);
  return { piece, cellOf: gather(cellOf, finer.cellOf) };
}

function coarseVoxels(part: VoxelPart, step: Triple): Coarsened<VoxelPart> {
  const { grid, voxels } = cellsOf({ grid: part.grid, voxels: part.indices }, step);
  const { values, placeOf } = distinct(voxels);
  return { piece: { ...part, grid, indices: values }, cellOf: voxels.map(placeOf) };
}

/** The meshes' edges are doubled so many times, and each part of voxels gets cells of the size that `stepOf` gives. */
export function siteCells(surface: Surface, doublings: number, stepOf: (part: VoxelPart) => Triple): SiteCells {
  const all = surface.pieces.map((piece) =>
    piece.kind === 'mesh' ? coarseSheet(piece, doublings) : coarseVoxels(piece, stepOf(piece)),
  );
  let start = 0;
  const cellOf = all.flatMap(({ piece, cellOf: own }) => {
    const first = start;
    start += siteCount(piece);
    return Array.from(own, (cell) => first + cell);
  });
  return {
    coarse: { pieces: all.map(({ piece }) => piece), cifti: null, edge: surface.edge * 2 ** doublings },
    cellOf: new Int32Array(cellOf),
  };
}
