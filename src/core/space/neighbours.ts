import type { Triple, VolumeMask } from '../../contract/study/space';
import { indicesWhere, type Numbers } from '../numeric/arrays';
import { positionOf, stridesOf, transform, triple, voxelCount } from './volume/grid';

export type Connectivity = 6 | 18 | 26;

/** The mask's bounding box with an empty margin, in which a neighbour is a fixed step away. */
export interface Box {
  shape: Triple;
  /** For each mask voxel, its flat index in the box. */
  places: Int32Array;
}

export function boundsOf({ grid, voxels }: VolumeMask): { lower: Triple; upper: Triple } {
  const [width, depth] = grid.shape;
  const lower = triple(() => Infinity);
  const upper = triple(() => -Infinity);
  const include = (axis: number, position: number): void => {
    if (position < lower[axis]) lower[axis] = position;
    if (position > upper[axis]) upper[axis] = position;
  };
  for (let place = 0; place < voxels.length; place++) {
    const line = Math.floor(voxels[place] / width);
    include(0, voxels[place] - line * width);
    include(1, line % depth);
    include(2, Math.floor(line / depth));
  }
  return { lower, upper };
}

/** The world position of the voxel in the middle of the mask's bounding box. */
export function middleOf(mask: VolumeMask): Triple {
  const { lower, upper } = boundsOf(mask);
  return transform(
    mask.grid.affine,
    triple((axis) => (lower[axis] + upper[axis]) >> 1),
  );
}

export function boxAround(mask: VolumeMask, margin: Triple): Box {
  const { lower, upper } = boundsOf(mask);
  const shape = triple((axis) => upper[axis] - lower[axis] + 1 + 2 * margin[axis]);
  const [i0, j0, k0] = triple((axis) => lower[axis] - margin[axis]);
  const [width, depth] = mask.grid.shape;
  const places = new Int32Array(mask.voxels.length);
  for (let place = 0; place < places.length; place++) {
    const line = Math.floor(mask.voxels[place] / width);
    const i = mask.voxels[place] - line * width;
    places[place] = i - i0 + shape[0] * ((line % depth) - j0 + shape[1] * (Math.floor(line / depth) - k0));
  }
  return { shape, places };
}

/** Which places of a mask touch which. */
export abstract class Adjacency {
  /** The next place in one of three directions, or −1 if there is none in the mask. */
  abstract next(place: number, axis: number): number;
  abstract someNeighbour(place: number, test: (neighbour: number) => boolean): boolean;
  abstract around(place: number): number[];

  /** The connected sets of voxels that share a non-zero sign, in the order of their first voxels. */
  components(signs: Int8Array): Int32Array[] {
    return this.takeComponents(
      signs.slice(),
      indicesWhere(signs.length, (voxel) => signs[voxel] !== 0),
    );
  }

  /** The same for signs that are zero but at the listed voxels, in a time that follows their number. It zeroes them. */
  takeComponents(unseen: Int8Array, listed: Numbers): Int32Array[] {
    const queue = new Int32Array(listed.length);
    const found: Int32Array[] = [];
    let [tail, sign] = [0, 0];
    const take = (neighbour: number): boolean => {
      if (unseen[neighbour] !== sign) return false;
      unseen[neighbour] = 0;
      queue[tail++] = neighbour;
      return false;
    };
    for (let at = 0; at < listed.length; at++) {
      const seed = listed[at];
      sign = unseen[seed];
      if (sign === 0) continue;
      const start = tail;
      queue[tail++] = seed;
      unseen[seed] = 0;
      for (let head = start; head < tail; head++) {
        this.someNeighbour(queue[head], take);
      }
      found.push(queue.subarray(start, tail));
    }
    return found;
  }
}

/** On a voxel grid. */
export class Neighbourhood extends Adjacency {
  private readonly places: Int32Array;
  private readonly occupants: Int32Array;
  private readonly strides: Triple;
  private readonly steps: number[] = [];

  constructor(mask: VolumeMask, connectivity: Connectivity) {
    super();
    const box = boxAround(mask, [1, 1, 1]);
    this.places = box.places;
    this.strides = stridesOf(box.shape);
    this.occupants = new Int32Array(voxelCount(box)).fill(-1);
    box.places.forEach((place, voxel) => (this.occupants[place] = voxel));
    const reach = { 6: 1, 18: 2, 26: 3 }[connectivity];
    for (let offset = 0; offset < 27; offset++) {
      const [i, j, k] = positionOf([3, 3, 3], offset).map((value) => value - 1);
      const moved = Math.abs(i) + Math.abs(j) + Math.abs(k);
      if (moved > 0 && moved <= reach) this.steps.push(i + j * this.strides[1] + k * this.strides[2]);
    }
  }

  /** The next voxel along an axis, or −1 if that is outside the mask. */
  next(voxel: number, axis: number): number {
    return this.occupants[this.places[voxel] + this.strides[axis]];
  }

  someNeighbour(voxel: number, test: (neighbour: number) => boolean): boolean {
    for (const step of this.steps) {
      const neighbour = this.occupants[this.places[voxel] + step];
      if (neighbour >= 0 && test(neighbour)) return true;
    }
    return false;
  }

  around(voxel: number): number[] {
    return this.steps.map((step) => this.occupants[this.places[voxel] + step]).filter((other) => other >= 0);
  }
}
