// Streams a study's products past a batch of draws, keeping only the few voxels beyond the cluster-forming level.
import { integers, matrix, withHeap } from '../numeric/heap';
import { indicesBeyond } from '../numeric/kernels';
import { OWN_TESTS } from '../question/question';
import type { Connectivity } from '../space/neighbours';
import { familyMembers } from '../study/scales/families';
import { scaleRules, type Scales } from '../study/scales/scales';
import { chunkVoxels, moveChunk } from '../study/scales/store';
import { patternCount } from '../study/scales/third-image';
import type { Study } from '../study/study';
import { CHUNK_SLOTS, chunkCount } from '../study/working-copy/layout';
import type { DrawNumbers, Randomisation } from './draws';
import { excursionFinder, type Exceedances, type Excursion } from './excursions';
import { LABEL_SHUFFLE } from './label-shuffle';
import { SIGN_FLIP } from './sign-flip';

const RANDOMISATIONS = { 'sign-flip': SIGN_FLIP, 'label-shuffle': LABEL_SHUFFLE };

/** How the question's own test redraws the scores. */
export function randomisationOf({ question }: Study): Randomisation {
  return RANDOMISATIONS[OWN_TESTS[question.kind]];
}

/**
 * Fitting q columns to m subjects gives the data's own statistic m / (m − q) times the variance of a random draw's.
 * The draws allow for that with all subjects. This allows for the rest, where some are missing.
 */
function allowForGaps({ presence, summary }: Study, voxels: Int32Array, statistics: Float32Array): void {
  if (!presence) return;
  const left = (count: number): number => 1 - (summary.covariateColumns.length + 1) / count;
  voxels.forEach((voxel, slot) => {
    statistics[slot] *= Math.sqrt(left(presence.counts[voxel]) / left(summary.subjectCount));
  });
}

function exceedances(
  study: Study,
  { store, familyCorrelations }: Scales,
  scale: number,
  numbers: DrawNumbers,
  advance: (share: number) => void,
): Exceedances[] {
  const dependence = { familyCorrelation: familyCorrelations[scale], patterns: patternCount(study, scale) };
  const draws = randomisationOf(study).draws(study, dependence, numbers);
  const layer = store.products[scale][Number(scaleRules(study)[scale].products > 0)];
  const [products, beyond] = [matrix(familyMembers(study).length, CHUNK_SLOTS), integers(CHUNK_SLOTS)];
  const found = Array.from(numbers.draws, (): Exceedances => ({ voxels: [], z: [] }));
  for (let chunk = 0; chunk < chunkCount(store.order.length); chunk++) {
    const voxels = chunkVoxels(store, chunk);
    moveChunk('read', store, chunk, layer, products);
    draws.statistics(products).forEach((row, draw) => {
      if (numbers.draws[draw] === 0) allowForGaps(study, voxels, row);
      const own = found[draw];
      for (let at = 0, count = indicesBeyond(beyond, row, draws.limit); at < count; at++) {
        own.voxels.push(voxels[beyond[at]]);
        own.z.push(draws.toZ(row[beyond[at]]));
      }
    });
    advance(voxels.length / store.order.length / familyCorrelations.length);
  }
  return found;
}

/** Per scale and draw, what `keep` makes of its excursions. The same draws serve every scale. `advance` gets shares that add up to 1. */
export function scanScales<Kept>(
  study: Study,
  scales: Scales,
  numbers: DrawNumbers,
  keep: (excursions: Excursion[]) => Kept,
  connectivity?: Connectivity,
  advance: (share: number) => void = () => undefined,
): Kept[][] {
  const excursions = excursionFinder(study.mask, connectivity);
  return scales.familyCorrelations.map((_, scale) =>
    withHeap(() => exceedances(study, scales, scale, numbers, advance).map((beyond) => keep(excursions(beyond)))),
  );
}
