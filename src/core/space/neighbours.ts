import type { Triple, VolumeMask } from '../../contract/study/space';
import { indicesWhere, type Numbers } from '../numeric/arrays';
import { positionOf, stridesOf, transform, triple, voxelCount } from './volume/grid';
import { positionsIn, rangeOf } from './volume/positions';

export type Connectivity = 6 | 18 | 26;

/** The mask's bounding box with an empty margin, in which a neighbour is a fixed step away. */
export interface Box {
  shape: Triple;
  /** For each mask voxel, its flat index in the box. */
  places: Int32Array;
}

export function boundsOf(mask: VolumeMask): { lower: Triple; upper: Triple } {
  const ranges = positionsIn(mask).map((values) => rangeOf(values));
  return { lower: triple((axis) => ranges[axis].lower), upper: triple((axis) => ranges[axis].upper) };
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
  const [[x, y, z], [width, depth]] = [positionsIn(mask), shape];
  const places = new Int32Array(mask.voxels.length);
  for (let place = 0; place < places.length; place++)
    places[place] = x[place] - i0 + width * (y[place] - j0 + depth * (z[place] - k0));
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
    const listed = indicesWhere(signs.length, (voxel) => signs[voxel] !== 0);
    const { queue, ends } = this.takeComponents(signs.slice(), listed);
    return ends.map((end, at) => queue.subarray(at > 0 ? ends[at - 1] : 0, end));
  }

  /**
   * The same for signs that are zero but at the listed voxels, in a time that follows their number. It zeroes them.
   * The sets lie end to end in `queue`.
   */
  takeComponents(unseen: Int8Array, listed: Numbers): { queue: Int32Array; ends: number[] } {
    const queue = new Int32Array(listed.length);
    const ends: number[] = [];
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
      ends.push(tail);
    }
    return { queue, ends };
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
    for (let voxel = 0; voxel < box.places.length; voxel++) this.occupants[box.places[voxel]] = voxel;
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
    const { steps, occupants } = this;
    for (let at = 0, place = this.places[voxel]; at < steps.length; at++) {
      const neighbour = occupants[place + steps[at]];
      if (neighbour >= 0 && test(neighbour)) return true;
    }
    return false;
  }

  around(voxel: number): number[] {
    const found: number[] = [];
    for (const step of this.steps) {
      const neighbour = this.occupants[this.places[voxel] + step];
      if (neighbour >= 0) found.push(neighbour);
    }
    return found;
  }
}
