// The field's usual test: cluster mass of the plain correlation under permutation, with no smoothing and no weights.
import { CLUSTER_MASS_PERMUTATIONS } from '../../contract/follow-ups/comparison';
import { exceedancesOf, excursionFinder, largestMass, type Excursion } from '../confirmation/excursions';
import { sequence } from '../numeric/arrays';
import { Purpose, Random } from '../numeric/random';
import { permutedZMaps, shuffledRows } from '../study/permutation';
import { precisionOf, type Study } from '../study/study';
import type { CorrelationTests } from './correlation-tests';
import type { Regions } from './regions';

const BATCH_SIZE = 50;

export interface Drawing {
  seed: number;
  /** Each subject's site, within which a column is permuted. */
  sites?: number[];
  /** Told each batch's share of the draws. */
  onBatch?: (share: number) => void;
}

/** With its family-wise p over both signs. */
export type TestedCluster = Excursion & { p: number };

export interface UsualMethods {
  degreesOfFreedom: number;
  /** At each place, and of each region's mean. */
  tests: (regions: Regions) => { voxels: CorrelationTests; regions: CorrelationTests };
  /** Whether the estimates are plain correlations, which the integrated method needs. */
  screensCorrelations: boolean;
  /** Null where no permutation fits the question. */
  clusterMass: ((drawing: Drawing) => TestedCluster[]) | null;
}

export function testClusterMass(study: Study, { seed, onBatch }: Drawing): TestedCluster[] {
  const voxelCount = study.mask.voxels.length;
  const scale = Math.sqrt(precisionOf(study.summary));
  const find = excursionFinder(study.mask);
  const clustersOf = (map: Float32Array): Excursion[] => find(exceedancesOf(voxelCount, (voxel) => scale * map[voxel]));

  const observed = clustersOf(permutedZMaps(study, [sequence(study.images[0].rowCount)])[0]);
  // The data's own order is one of the draws.
  const asLarge = observed.map(() => 1);
  const maps = Array.from({ length: BATCH_SIZE }, () => new Float32Array(voxelCount));
  for (let start = 0; start < CLUSTER_MASS_PERMUTATIONS; start += BATCH_SIZE) {
    const batch = maps.slice(0, CLUSTER_MASS_PERMUTATIONS - start);
    const orders = batch.map((_, at) => shuffledRows(study, new Random(seed, Purpose.permutation, start + at)));
    for (const map of permutedZMaps(study, orders, batch)) {
      const largest = largestMass(clustersOf(map));
      observed.forEach(({ mass }, at) => (asLarge[at] += Number(largest >= mass)));
    }
    onBatch?.(batch.length / CLUSTER_MASS_PERMUTATIONS);
  }
  return observed.map((cluster, at) => ({ ...cluster, p: asLarge[at] / (1 + CLUSTER_MASS_PERMUTATIONS) }));
}
