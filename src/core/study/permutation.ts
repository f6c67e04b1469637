import { clamp, sequence } from '../numeric/arrays';
import { floats, integers, kernelExports, withHeap } from '../numeric/heap';
import type { Random } from '../numeric/random';
import { fisherZ } from '../numeric/special';
import { laneStarts, STRIP_SLOTS, stripsOf } from './image-stack';
import type { Study } from './study';
import { PANEL_SLOTS } from './working-copy/layout';

/** Up to this size of correlation, the series below is exact in single precision. */
const SERIES_LIMIT = 0.45;

/** Fisher's z. Nearly all permuted correlations are small, and need no logarithm. */
function quickFisherZ(r: number): number {
  const s = r * r;
  if (s > SERIES_LIMIT * SERIES_LIMIT) return fisherZ(r);
  const s2 = s * s;
  const s4 = s2 * s2;
  const low = 1 + s * (1 / 3) + s2 * (1 / 5 + s * (1 / 7));
  const high = 1 / 9 + s * (1 / 11) + s2 * (1 / 13 + s * (1 / 15)) + s4 * (1 / 17);
  return r * (low + s4 * high);
}

/** A random order of some items in which each stays within its group. */
export function shuffledWithin(groupOf: Int32Array, random: Random): Int32Array {
  const order = sequence(groupOf.length);
  const groups = new Map<number, number[]>();
  groupOf.forEach((group, item) => groups.get(group)?.push(item) ?? groups.set(group, [item]));
  for (const members of groups.values()) {
    const shuffled = Int32Array.from(members);
    random.shuffle(shuffled);
    members.forEach((item, place) => (order[item] = shuffled[place]));
  }
  return order;
}

export function shuffledRows({ images, rowGroups }: Pick<Study, 'images' | 'rowGroups'>, random: Random): Int32Array {
  return shuffledWithin(rowGroups ?? new Int32Array(images[0].rowCount), random);
}

function writeZ(
  map: Float32Array,
  voxels: Int32Array,
  sums: Float32Array,
  places: Int32Array,
  offset: number,
  factor: number,
): void {
  for (let at = 0; at < voxels.length; at++) map[voxels[at]] = quickFisherZ(sums[places[at] + offset] * factor);
}

/** Panels × orders × PANEL_SLOTS sums, and where each of the strip's columns has that of the first order. */
type SumsVisitor = (columns: Int32Array, sums: Float32Array, places: Int32Array) => void;

/** Visits the sums over subjects of the modalities' products, for each order of the second's rows, a strip at a time. */
function forSums({ images }: Study, voxels: Int32Array, orders: Int32Array[], visit: SumsVisitor): void {
  const { rowCount } = images[0];
  const permutedSums = kernelExports.permutedSums as (...values: number[]) => void;
  withHeap(() => {
    const [first, second] = images.map(() => floats(STRIP_SLOTS * rowCount));
    const allOrders = integers(orders.length * rowCount);
    orders.forEach((order, index) => allOrders.set(order, index * rowCount));
    const sums = floats(STRIP_SLOTS * orders.length);
    const places = new Int32Array(STRIP_SLOTS);
    for (const strip of stripsOf(images[0], voxels)) {
      strip.read(images[0], first);
      strip.read(images[1], second);
      for (let panel = 0; panel < strip.panelCount; panel++) {
        const bytes = 4 * panel * PANEL_SLOTS;
        permutedSums(
          sums.byteOffset + bytes * orders.length,
          first.byteOffset + bytes * rowCount,
          second.byteOffset + bytes * rowCount,
          allOrders.byteOffset,
          rowCount,
          PANEL_SLOTS,
          orders.length - 1,
        );
      }
      visit(strip.columns, sums, laneStarts(strip.lanes, orders.length, places));
    }
  });
}

/** For each order of the second modality's rows, Fisher's z at every mask voxel. The images are read once. */
export function permutedZMaps(
  study: Study,
  orders: Int32Array[],
  maps = orders.map((): Float32Array => new Float32Array(study.mask.voxels.length)),
): Float32Array[] {
  if (orders.length === 0) return maps;
  const factor = 1 / study.images[0].rowCount;
  forSums(study, sequence(study.mask.voxels.length), orders, (columns, sums, places) =>
    maps.forEach((map, index) => writeZ(map, columns, sums, places, index * PANEL_SLOTS, factor)),
  );
  return maps;
}

/** With the subjects as they are paired. */
export function correlationsAt(study: Study, voxels: Int32Array): Float32Array {
  const { rowCount } = study.images[0];
  const correlations = new Float32Array(voxels.length);
  forSums(study, voxels, [sequence(rowCount)], (columns, sums, places) => {
    for (let at = 0; at < columns.length; at++) correlations[columns[at]] = clamp(sums[places[at]] / rowCount, -1, 1);
  });
  return correlations;
}
