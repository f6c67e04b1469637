// One correction over all scales, by the smallest p of each draw (Westfall and Young 1993).
import { emptyMaps, TEST_MAPS, type TestMaps } from '../../contract/run/maps';
import { largestMass, type Excursion } from './excursions';

/** Gives a function that counts the values at or above a level. */
function counterOf(values: number[]): (level: number) => number {
  const sorted = Float64Array.from(values).sort();
  return (level) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < level) low = middle + 1;
      else high = middle;
    }
    return sorted.length - low;
  };
}

/**
 * From the data's excursions at each scale, and the random draws' largest masses, as draws × scales. A voxel takes
 * the scale with the smallest corrected p, and of equals the first. `whole` is `signed_log_p` of the first scale alone.
 * Each p is multiplied by the number of `comparisons`.
 */
export function correctedMaps(
  observed: Excursion[][],
  nullMasses: number[],
  voxelCount: number,
  comparisons = 1,
): TestMaps & { whole: Float32Array } {
  const masses = observed.map((own, scale) => [
    largestMass(own),
    ...nullMasses.filter((_, at) => at % observed.length === scale),
  ]);
  const ranks = masses.map(counterOf);
  const bestRanks = masses[0].map((_, draw) => Math.min(...ranks.map((rank, scale) => rank(masses[scale][draw]))));
  const ranksFrom = counterOf(bestRanks);
  const maps = emptyMaps([...TEST_MAPS, 'whole'], voxelCount);
  observed.forEach((excursions, scale) => {
    for (const { sign, voxels, mass } of excursions) {
      const p = Math.min(1, comparisons * (1 - ranksFrom(ranks[scale](mass) + 1) / bestRanks.length));
      const logP = Math.fround(-Math.log10(p));
      for (const voxel of voxels) {
        if (logP <= Math.abs(maps.signed_log_p[voxel])) continue;
        maps.signed_log_p[voxel] = sign * logP;
        maps.scale[voxel] = scale + 1;
        if (scale === 0) maps.whole[voxel] = sign * logP;
      }
    }
  });
  return maps;
}
