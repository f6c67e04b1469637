// A smooth field needs no value at every voxel. A lattice has a node for each cell of several voxels.
import type { Mask, Triple, VolumeMask } from '../../contract/study/space';
import { AXES, positionOf, transform, triple } from './volume/grid';

const CORNERS = 8;

/** The grid of cells, with the cell of each voxel. */
function cellsOf({ grid, voxels }: VolumeMask, step: Triple): VolumeMask {
  const shape = triple((axis) => Math.ceil(grid.shape[axis] / step[axis]));
  const origin = transform(
    grid.affine,
    triple((axis) => (step[axis] - 1) / 2),
  );
  const affine = grid.affine.map((row, at) => [...AXES.map((axis) => row[axis] * step[axis]), origin[at]]);
  const cells = voxels.map((voxel) => {
    const [i, j, k] = positionOf(grid.shape, voxel);
    return Math.floor(i / step[0]) + shape[0] * (Math.floor(j / step[1]) + shape[1] * Math.floor(k / step[2]));
  });
  return { grid: { ...grid, shape, affine }, voxels: cells };
}

export class Lattice {
  /** The cells that hold a voxel, on a grid of their own. */
  readonly nodes: Mask;
  /** The node of each voxel, and how many voxels each node has. */
  readonly nodeOf: Int32Array;
  readonly sizes: Int32Array;
  private readonly places = new Map<number, number>();
  /** Voxels × CORNERS. */
  private stencil?: { corners: Int32Array; weights: Float32Array };

  /** `step` is a cell's size in voxels. Cells are cut from the whole grid, so all parts of a mask share them. On a surface, each site is a node. */
  constructor(
    private readonly voxels: Mask,
    private readonly step: Triple,
  ) {
    const cells = voxels.surface ? voxels : cellsOf(voxels, step);
    this.nodes = { ...cells, voxels: Int32Array.from(new Set(cells.voxels)).sort() };
    this.nodes.voxels.forEach((cell, node) => this.places.set(cell, node));
    this.nodeOf = cells.voxels.map((cell) => this.places.get(cell) ?? 0);
    this.sizes = new Int32Array(this.nodes.voxels.length);
    for (const node of this.nodeOf) this.sizes[node]++;
  }

  /** Each node's mean of a map over the voxels. */
  average(map: Float32Array): Float32Array {
    const means = new Float32Array(this.sizes.length);
    this.nodeOf.forEach((node, voxel) => (means[node] += map[voxel] / this.sizes[node]));
    return means;
  }

  /** A map over the nodes at every voxel: linear between the nodes around it, as far as they exist. */
  interpolate(map: Float32Array): Float32Array {
    const { voxels, nodes } = this;
    if (voxels.surface || nodes.surface || this.step.every((side) => side === 1)) return map;
    const { corners, weights } = (this.stencil ??= this.findStencil(voxels, nodes.grid.shape));
    const result = new Float32Array(this.nodeOf.length);
    for (let voxel = 0; voxel < result.length; voxel++) {
      let total = 0;
      for (let at = CORNERS * voxel; at < CORNERS * (voxel + 1); at++) total += weights[at] * map[corners[at]];
      result[voxel] = total;
    }
    return result;
  }

  private findStencil(voxels: VolumeMask, shape: Triple): { corners: Int32Array; weights: Float32Array } {
    const { step } = this;
    const corners = new Int32Array(CORNERS * this.nodeOf.length);
    const weights = new Float32Array(corners.length);
    voxels.voxels.forEach((index, voxel) => {
      const position = positionOf(voxels.grid.shape, index);
      let total = 0;
      for (let corner = 0; corner < CORNERS; corner++) {
        let [cell, weight] = [0, 1];
        for (let axis = 2; axis >= 0; axis--) {
          const exact = (position[axis] - (step[axis] - 1) / 2) / step[axis];
          const near = Math.floor(exact) + ((corner >> axis) & 1);
          weight *= near >= 0 && near < shape[axis] ? 1 - Math.abs(exact - near) : 0;
          cell = cell * shape[axis] + near;
        }
        const node = this.places.get(cell);
        if (node === undefined) continue;
        corners[CORNERS * voxel + corner] = node;
        total += weights[CORNERS * voxel + corner] = weight;
      }
      for (let corner = 0; corner < CORNERS; corner++) weights[CORNERS * voxel + corner] /= total;
    });
    return { corners, weights };
  }
}
