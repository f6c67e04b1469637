// What kernels are compared on: the map of Fisher's z that the model would fit, then maps that hold noise alone.
import { randomisationOf } from '../../confirmation/scan-scales';
import { estimatorOf } from '../../estimate/estimator-of';
import { mean, sequence } from '../../numeric/arrays';
import { matrix, rowsOf, withHeap } from '../../numeric/heap';
import { multiply } from '../../numeric/kernels';
import { Purpose, Random } from '../../numeric/random';
import { permutedZMaps, shuffledRows } from '../../study/permutation';
import type { Scales } from '../../study/scales/scales';
import { chunkVoxels, moveChunk, type ScaleStore } from '../../study/scales/store';
import type { Study } from '../../study/study';
import { CHUNK_SLOTS, chunkCount } from '../../study/working-copy/layout';

function redrawnZMaps(study: Study, store: ScaleStore, scale: number, seed: number, count: number): Float32Array[] {
  const maps = Array.from({ length: count }, () => new Float32Array(store.order.length));
  withHeap(() => {
    const [{ weights }, { toFisherZ }] = [randomisationOf(study), estimatorOf(study)];
    const flips = weights(study, { seed, draws: sequence(count) });
    const [products, sums] = [matrix(flips.columns, CHUNK_SLOTS), matrix(count, CHUNK_SLOTS)];
    for (let chunk = 0; chunk < chunkCount(store.order.length); chunk++) {
      moveChunk('read', store, chunk, store.products[scale][0], products);
      multiply(sums, flips, products);
      rowsOf(sums).forEach((row, draw) =>
        chunkVoxels(store, chunk).forEach((voxel, slot) => (maps[draw][voxel] = toFisherZ(row[slot]))),
      );
    }
  });
  return maps;
}

/** By how many of the noise maps' SDs the first map's mean square exceeds theirs. */
function excessInSds(maps: Float32Array[]): number {
  const [own, ...others] = maps.map((map) => map.reduce((total, z) => total + z * z, 0));
  const centre = mean(others);
  return (own - centre) / Math.sqrt(mean(others.map((other) => (other - centre) ** 2)));
}

/** With scales, the maps are of the scale at which the data stand out most. */
export function zMaps(study: Study, scales: Scales | null, seed: number, noiseMaps: number): Float32Array[] {
  if (scales) {
    return scales.familyCorrelations
      .map((_, scale) => redrawnZMaps(study, scales.store, scale, seed, 1 + noiseMaps))
      .reduce((best, other) => (excessInSds(other) > excessInSds(best) ? other : best));
  }
  // A block's stream for this purpose has the block's index too, so this one is apart from those.
  const random = new Random(seed, Purpose.power);
  const shuffles = Array.from({ length: noiseMaps }, () => shuffledRows(study, random));
  return permutedZMaps(study, [sequence(shuffles[0].length), ...shuffles]);
}
