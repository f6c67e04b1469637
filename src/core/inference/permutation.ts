import { indicesWhere, sequence } from '../numeric/arrays';
import { floats, integers, matrix, withHeap } from '../numeric/heap';
import { permutedSums } from '../numeric/kernels';
import type { Random } from '../numeric/random';
import { fisherZ } from '../numeric/special';
import { stackRows } from '../study/image-stack';
import type { Study } from '../study/study';

/** Voxels at a time: few enough for both modalities to stay in cache across a batch of permutations. */
const TILE = 136;

/** A random order of the rows in which each stays within its group. */
export function shuffledRows({ images, rowGroups }: Pick<Study, 'images' | 'rowGroups'>, random: Random): Int32Array {
  const order = sequence(images[0].rowCount);
  const groups = rowGroups ?? new Int32Array(order.length);
  for (const group of new Set(groups)) {
    const members = indicesWhere(order.length, (row) => groups[row] === group);
    const shuffled = members.slice();
    random.shuffle(shuffled);
    members.forEach((row, place) => (order[row] = shuffled[place]));
  }
  return order;
}

/** For each order of the second modality's rows, Fisher's z at every mask voxel. */
export function permutedZMaps({ images, mask }: Study, orders: Int32Array[]): Float32Array[] {
  const { rowCount } = images[0];
  const voxelCount = mask.voxels.length;
  const maps = orders.map(() => new Float32Array(voxelCount));
  withHeap(() => {
    const tiles = images.map((stack) => ({ rows: stackRows(stack), tile: matrix(rowCount, TILE) }));
    const heapOrders = orders.map((order) => {
      const copy = integers(rowCount);
      copy.set(order);
      return copy;
    });
    const sums = floats(TILE);
    for (let start = 0; start < voxelCount; start += TILE) {
      const width = Math.min(TILE, voxelCount - start);
      for (const { rows, tile } of tiles) {
        rows.forEach((row, index) => tile.values.set(row.subarray(start, start + width), index * tile.stride));
      }
      maps.forEach((map, index) => {
        permutedSums(sums, tiles[0].tile, tiles[1].tile, heapOrders[index]);
        for (let voxel = 0; voxel < width; voxel++) map[start + voxel] = fisherZ(sums[voxel] / rowCount);
      });
    }
  });
  return maps;
}
