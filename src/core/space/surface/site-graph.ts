// The masked sites of a surface as a graph, with the finite-element weights of its Laplacian.
import type { Sheet, SurfaceMask, VoxelPart } from '../../../contract/study/space';
import { Adjacency } from '../neighbours';
import { placesInMask } from '../values';
import { AXES, determinant, positionOf, spacingOf, stridesOf } from '../volume/grid';
import { pieceStarts } from './surface';

/** The cotangent of 3°. It caps the weights of very thin triangles. */
const LARGEST_COTANGENT = 19;

interface Builder {
  /** For each of the piece's sites, its place in the mask or −1. */
  places: Int32Array;
  sizes: Float64Array;
  join: (one: number, other: number, weight: number) => void;
}

/** A vertex has a third of each of its triangles, and an edge half the cotangent of each angle that faces it. */
function addSheet({ coordinates: xyz, triangles }: Sheet, { places, sizes, join }: Builder): void {
  for (let face = 0; face < triangles.length; face += 3) {
    for (let corner = 0; corner < 3; corner++) {
      const a = triangles[face + corner];
      if (places[a] < 0) continue;
      const b = triangles[face + ((corner + 1) % 3)];
      const c = triangles[face + ((corner + 2) % 3)];
      let [toA, toB, inner] = [0, 0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const u = xyz[3 * a + axis] - xyz[3 * c + axis];
        const v = xyz[3 * b + axis] - xyz[3 * c + axis];
        toA += u * u;
        toB += v * v;
        inner += u * v;
      }
      const twiceArea = Math.sqrt(Math.max(0, toA * toB - inner * inner));
      sizes[places[a]] += twiceArea / 6;
      if (places[b] < 0 || a === b) continue;
      const cotangent = twiceArea > 0 ? inner / twiceArea : 0;
      join(places[a], places[b], Math.max(-LARGEST_COTANGENT, Math.min(cotangent, LARGEST_COTANGENT)) / 2);
    }
  }
}

function addVoxels({ grid, indices }: VoxelPart, { places, sizes, join }: Builder): void {
  const [volume, sides, strides] = [Math.abs(determinant(grid.affine)), spacingOf(grid), stridesOf(grid.shape)];
  const placeOf = new Map<number, number>();
  indices.forEach((voxel, at) => places[at] >= 0 && placeOf.set(voxel, places[at]));
  for (const [voxel, place] of placeOf) {
    sizes[place] = volume;
    const position = positionOf(grid.shape, voxel);
    for (const axis of AXES) {
      const next = position[axis] + 1 < grid.shape[axis] ? placeOf.get(voxel + strides[axis]) : undefined;
      if (next !== undefined) join(place, next, volume / sides[axis] ** 2);
    }
  }
}

export class SiteGraph extends Adjacency {
  /** In mm² for a vertex, and mm³ for a voxel. */
  readonly sizes: Float64Array;
  /** The edges of place p are those from starts[p] up to starts[p + 1]. No weight is negative. */
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float32Array;

  constructor(mask: SurfaceMask) {
    super();
    const { surface } = mask;
    const [places, firsts] = [placesInMask(mask), pieceStarts(surface)];
    const count = mask.voxels.length;
    const sizes = (this.sizes = new Float64Array(count));
    // A chain of edges for each place, in which an edge that is met again adds to its weight.
    const heads = new Int32Array(count).fill(-1);
    const [links, ends, totals]: number[][] = [[], [], []];
    const add = (from: number, to: number, weight: number): void => {
      let edge = heads[from];
      while (edge >= 0 && ends[edge] !== to) edge = links[edge];
      if (edge >= 0) {
        totals[edge] += weight;
        return;
      }
      links.push(heads[from]);
      totals.push(weight);
      heads[from] = ends.push(to) - 1;
    };
    const join = (one: number, other: number, weight: number): void => {
      add(one, other, weight);
      add(other, one, weight);
    };
    surface.pieces.forEach((piece, at) => {
      if (firsts[at] > mask.voxels[count - 1] || firsts[at + 1] <= mask.voxels[0]) return;
      const builder = { places: places.subarray(firsts[at], firsts[at + 1]), sizes, join };
      if (piece.kind === 'mesh') addSheet(piece, builder);
      else addVoxels(piece, builder);
    });
    this.starts = new Int32Array(count + 1);
    this.targets = new Int32Array(ends.length);
    this.weights = new Float32Array(ends.length);
    for (let place = 0, at = 0; place < count; place++) {
      for (let edge = heads[place]; edge >= 0; edge = links[edge]) {
        this.targets[at] = ends[edge];
        this.weights[at++] = Math.max(0, totals[edge]);
      }
      this.starts[place + 1] = at;
    }
  }

  /** A mesh has no axes, so these are three of a place's edges. */
  next(place: number, axis: number): number {
    const edge = this.starts[place] + 2 * axis;
    return edge < this.starts[place + 1] ? this.targets[edge] : -1;
  }

  someNeighbour(place: number, test: (neighbour: number) => boolean): boolean {
    for (let edge = this.starts[place]; edge < this.starts[place + 1]; edge++)
      if (test(this.targets[edge])) return true;
    return false;
  }

  around(place: number): number[] {
    const found: number[] = [];
    for (let edge = this.starts[place]; edge < this.starts[place + 1]; edge++) found.push(this.targets[edge]);
    return found;
  }
}

const known = new WeakMap<SurfaceMask, SiteGraph>();

/** Built once for each mask. */
export function siteGraphOf(mask: SurfaceMask): SiteGraph {
  const graph = known.get(mask) ?? new SiteGraph(mask);
  known.set(mask, graph);
  return graph;
}
