// Either test, as a run sees it: batches of draws that give masses, and the maps that follow from them all.
import { WHOLE_SCALE_MAP, type TestMaps } from '../../contract/maps';
import type { Settings } from '../../contract/settings';
import { sequence } from '../numeric/arrays';
import { methodConnectivity } from '../space/connectivity';
import type { Connectivity } from '../space/neighbours';
import { SCALE_COUNT, type Scales } from '../study/scales/scales';
import type { Study } from '../study/study';
import { BATCH_SIZE, nullMasses, nullScale, PILOT_BATCHES, pilotSquares, signedLogP } from './cluster-mass';
import { largestMass } from './excursions';
import { scanScales } from './scan-scales';
import { correctedMaps } from './smallest-p';

const TESTS = {
  'sign-flip': { batchSize: 125, massesPerDraw: SCALE_COUNT },
  permutation: { batchSize: BATCH_SIZE, massesPerDraw: 1 },
};

type TestSettings = Pick<Settings, 'test' | 'permutations'>;

/** Ready for its draws: with the products to flip, or with each voxel's factor from the pilot permutations. */
export type ReadyTest = TestBasis & ({ scales: Scales } | { nullScale: Float32Array });

interface TestBasis {
  study: Study;
  seed: number;
  connectivity: Connectivity;
  /** Whether the whole scale gets a map of its own. */
  wholeApart: boolean;
}

export function testsWholeScaleApart(settings: TestSettings & Pick<Settings, 'methodVersion'>): boolean {
  return settings.methodVersion >= 3 && settings.test === 'sign-flip' && settings.permutations > 0;
}

export function testBasis(study: Study, settings: Settings): TestBasis {
  const connectivity = methodConnectivity(study.mask, settings);
  return { study, seed: settings.seed, connectivity, wholeApart: testsWholeScaleApart(settings) };
}

/** How many draws each batch holds. */
export function batchSizes({ test, permutations }: TestSettings): number[] {
  const { batchSize } = TESTS[test];
  return Array.from({ length: Math.ceil(permutations / batchSize) }, (_, batch) =>
    Math.min(batchSize, permutations - batch * batchSize),
  );
}

/** How many numbers each batch gives. */
export function massCounts(draws: TestSettings): number[] {
  return batchSizes(draws).map((size) => size * TESTS[draws.test].massesPerDraw);
}

/** The p that the clearest finding is sure of: another draw can be the first at each other scale. */
export function surestP({ test, permutations }: TestSettings): number {
  return TESTS[test].massesPerDraw / (permutations + 1);
}

export function batchMasses(test: ReadyTest, batch: number, count: number): number[] {
  const { study, seed, connectivity } = test;
  if ('nullScale' in test) return nullMasses(study, test.nullScale, seed, batch, count, connectivity);
  const draws = sequence(count).map((at) => 1 + batch * TESTS['sign-flip'].batchSize + at);
  const masses = scanScales(study, test.scales, { seed, draws }, largestMass, connectivity);
  return masses[0].flatMap((_, draw) => masses.map((ofScale) => ofScale[draw]));
}

export function testMaps(test: ReadyTest, masses: number[]): TestMaps {
  const { study, seed, connectivity } = test;
  const voxelCount = study.mask.voxels.length;
  if ('nullScale' in test)
    return {
      signed_log_p: signedLogP(study, test.nullScale, masses, connectivity),
      scale: new Float32Array(voxelCount),
    };
  const observed = scanScales(study, test.scales, { seed, draws: Int32Array.of(0) }, (all) => all, connectivity);
  const { whole, ...maps } = correctedMaps(observed.flat(), masses, voxelCount);
  return { ...maps, ...(test.wholeApart && { [WHOLE_SCALE_MAP]: whole }) };
}

/** A whole test on one thread. Sign flips need the scales. */
export function wholeTest(study: Study, scales: Scales | null, settings: Settings): TestMaps {
  const { seed } = settings;
  const pilot = (): Float32Array =>
    nullScale(Array.from({ length: PILOT_BATCHES }, (_, batch) => pilotSquares(study, seed, batch)));
  const test = {
    ...testBasis(study, settings),
    ...(settings.test === 'sign-flip' && scales ? { scales } : { nullScale: pilot() }),
  };
  return testMaps(
    test,
    batchSizes(settings).flatMap((count, batch) => batchMasses(test, batch, count)),
  );
}
