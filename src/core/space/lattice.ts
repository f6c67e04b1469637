// A smooth field needs no value at every voxel. A lattice has a node for each cell of several voxels or vertices.
import type { Mask, SurfaceMask, Triple, VolumeMask } from '../../contract/study/space';
import { domainOf } from './domain';
import type { SiteCells } from './surface/site-cells';
import { gather } from './values';
import { cellsOf, distinct } from './volume/cells';
import { distanceBetween } from './volume/grid';
import { positionsIn } from './volume/positions';

/** A cell's size in voxels, or a surface's cells. */
export type Cells = Triple | SiteCells;

/** On a surface too, this makes each place a node. */
export const EVERY_PLACE: Triple = [1, 1, 1];

const CORNERS = 8;
/** Of a site's own node, so that a site far from every node still has one. */
const LEAST_WEIGHT = 1e-3;

/** Voxels × CORNERS. */
interface Stencil {
  corners: Int32Array;
  weights: Float32Array;
}

/** Linear along each axis. */
function gridStencil(mask: VolumeMask, step: Triple, shape: Triple, nodeAt: (cell: number) => number): Stencil {
  const { grid, voxels } = mask;
  const [corners, weights] = [new Int32Array(CORNERS * voxels.length), new Float32Array(CORNERS * voxels.length)];
  // Per axis and position: the cell before it, and the weights of that one and the next.
  const [x, y, z] = grid.shape.map((length, axis) =>
    Array.from({ length }, (_, position) => {
      const exact = (position - (step[axis] - 1) / 2) / step[axis];
      const before = Math.floor(exact);
      const weightOf = (near: number): number => (near >= 0 && near < shape[axis] ? 1 - Math.abs(exact - near) : 0);
      return { before, weights: Float64Array.of(weightOf(before), weightOf(before + 1)) };
    }),
  );
  const [across, along, upward] = positionsIn(mask);
  for (let voxel = 0; voxel < voxels.length; voxel++) {
    const i = x[across[voxel]];
    const j = y[along[voxel]];
    const k = z[upward[voxel]];
    let total = 0;
    for (let corner = 0; corner < CORNERS; corner++) {
      const right = corner & 1;
      const front = (corner >> 1) & 1;
      const up = corner >> 2;
      const node = nodeAt(i.before + right + shape[0] * (j.before + front + shape[1] * (k.before + up)));
      if (node < 0) continue;
      corners[CORNERS * voxel + corner] = node;
      total += weights[CORNERS * voxel + corner] = k.weights[up] * j.weights[front] * i.weights[right];
    }
    for (let corner = 0; corner < CORNERS; corner++) weights[CORNERS * voxel + corner] /= total;
  }
  return { corners, weights };
}

/**
 * Among a site's own node and those that touch it, so that nothing crosses a sulcus. A weight falls evenly with the
 * distance, to 0 at the nodes' spacing.
 */
function surfaceStencil(sites: SurfaceMask, nodes: Mask, nodeOf: Int32Array): Stencil {
  const [corners, weights] = [new Int32Array(CORNERS * nodeOf.length), new Float32Array(CORNERS * nodeOf.length)];
  const [{ pointOf }, coarse] = [domainOf(sites), domainOf(nodes)];
  const points = Array.from(nodes.voxels, (_, node) => coarse.pointOf(node));
  const stars = points.map((point, node) => {
    const around = coarse.neighbours(6).around(node);
    const spacing = around.reduce((total, other) => total + distanceBetween(point, points[other]) / around.length, 0);
    return { near: [node, ...around], spacing };
  });
  nodeOf.forEach((own, site) => {
    const [point, { near, spacing }, first] = [pointOf(site), stars[own], CORNERS * site];
    let used = 0;
    let total = 0;
    for (const node of near) {
      const nearness = spacing > 0 ? 1 - distanceBetween(point, points[node]) / spacing : 0;
      const weight = Math.max(node === own ? LEAST_WEIGHT : 0, nearness);
      if (weight === 0 || used === CORNERS) continue;
      corners[first + used] = node;
      total += weights[first + used++] = weight;
    }
    for (let at = first; at < first + used; at++) weights[at] /= total;
  });
  return { corners, weights };
}

/** The cell of each place. */
function cellMask(mask: Mask, cells: Cells): Mask {
  if (!Array.isArray(cells)) return { surface: cells.coarse, voxels: gather(cells.cellOf, mask.voxels) };
  return mask.surface ? mask : cellsOf(mask, cells);
}

export class Lattice {
  /** The cells that hold a voxel, on a grid or a surface of their own. */
  readonly nodes: Mask;
  /** The node of each voxel, and how many voxels each node has. */
  readonly nodeOf: Int32Array;
  readonly sizes: Int32Array;
  private readonly nodeAt: (cell: number) => number;
  private stencil?: Stencil | null;

  constructor(
    private readonly voxels: Mask,
    private readonly cells: Cells,
  ) {
    const own = cellMask(voxels, cells);
    const { values, placeOf } = distinct(own.voxels);
    this.nodes = { ...own, voxels: values };
    this.nodeAt = placeOf;
    const [nodeOf, sizes] = [new Int32Array(own.voxels.length), new Int32Array(values.length)];
    for (let voxel = 0; voxel < nodeOf.length; voxel++) sizes[(nodeOf[voxel] = placeOf(own.voxels[voxel]))]++;
    [this.nodeOf, this.sizes] = [nodeOf, sizes];
  }

  /** Each node's mean of a map over the voxels. */
  average(map: Float32Array): Float32Array {
    const { nodeOf, sizes } = this;
    const means = new Float32Array(sizes.length);
    for (let voxel = 0; voxel < nodeOf.length; voxel++) means[nodeOf[voxel]] += map[voxel] / sizes[nodeOf[voxel]];
    return means;
  }

  /** A map over the nodes at every voxel: between the nodes around it, as far as they exist. */
  interpolate(map: Float32Array): Float32Array {
    const stencil = (this.stencil ??= this.findStencil());
    if (!stencil) return map;
    const { corners, weights } = stencil;
    const result = new Float32Array(this.nodeOf.length);
    for (let voxel = 0; voxel < result.length; voxel++) {
      let total = 0;
      for (let at = CORNERS * voxel; at < CORNERS * (voxel + 1); at++) total += weights[at] * map[corners[at]];
      result[voxel] = total;
    }
    return result;
  }

  /** Null where each place is a node. */
  private findStencil(): Stencil | null {
    const { voxels, nodes, cells } = this;
    if (!Array.isArray(cells)) return voxels.surface ? surfaceStencil(voxels, nodes, this.nodeOf) : null;
    if (voxels.surface || nodes.surface || cells.every((side) => side === 1)) return null;
    return gridStencil(voxels, cells, nodes.grid.shape, this.nodeAt);
  }
}
