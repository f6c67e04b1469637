// Any test, as a run sees it: it is prepared, batches of draws give masses, and the maps follow from them all.
import type { Test, TestKind } from '../../contract/analysis/analysis';
import type { Settings } from '../../contract/analysis/settings';
import { WHOLE_SCALE_MAP, type TestMaps } from '../../contract/run/maps';
import { shortcutsOf } from '../analysis/shortcuts';
import { clamp, sequence } from '../numeric/arrays';
import { methodConnectivity } from '../space/connectivity';
import type { Connectivity } from '../space/neighbours';
import { SCALE_COUNT, type Scales } from '../study/scales/scales';
import type { Study } from '../study/study';
import type { DrawNumbers } from './draws';
import { largestMass } from './excursions';
import { nullMasses, nullScale, pilotSquares, signedLogP } from './permutation';
import { scanScales } from './scan-scales';
import { correctedMaps } from './smallest-p';

const [SUBJECTS_PER_BATCH, MOST_PLACES_IN_A_PASS, MOST_BATCHES_IN_A_PASS] = [200, 2e6, 8];

export interface TestInput {
  test: Test;
  study: Study;
  /** Null unless the test or the model uses them. */
  scales: Scales | null;
  settings: Pick<Settings, 'seed' | 'methodVersion'>;
}

/** Ready for its draws. */
export interface ReadyTest extends TestInput {
  connectivity: Connectivity;
  /** What the pilot batches found: each voxel's factor. Empty for a test without them. */
  nullScale: Float32Array;
}

interface Procedure {
  massesPerDraw: number;
  /** `count` draws from the start of a batch. `advance` gets shares that add up to 1. */
  batch: (ready: ReadyTest, batch: number, count: number, advance: (share: number) => void) => number[];
  maps: (ready: ReadyTest, masses: number[]) => TestMaps;
}

function scalesOf({ scales }: ReadyTest): Scales {
  if (!scales) throw new Error('The test was started without its scales.');
  return scales;
}

function numbered({ settings }: ReadyTest, draws: Int32Array): DrawNumbers {
  return { seed: settings.seed, draws, byTables: shortcutsOf(settings).flipTables };
}

/** The question's own test, which redraws the subjects' scores at each scale. */
const ON_SCORES: Procedure = {
  massesPerDraw: SCALE_COUNT,
  batch(ready, batch, count, advance) {
    const { study, test, connectivity } = ready;
    const draws = sequence(count).map((at) => 1 + batch * test.batchSize + at);
    const masses = scanScales(study, scalesOf(ready), numbered(ready, draws), largestMass, connectivity, advance);
    return masses[0].flatMap((_, draw) => masses.map((ofScale) => ofScale[draw]));
  },
  maps(ready, masses) {
    const { study, test, connectivity } = ready;
    const own = numbered(ready, Int32Array.of(0));
    const observed = scanScales(study, scalesOf(ready), own, (all) => all, connectivity);
    const { whole, ...maps } = correctedMaps(observed.flat(), masses, study.mask.voxels.length, test.comparisons);
    return { ...maps, ...(test.wholeScaleApart && { [WHOLE_SCALE_MAP]: whole }) };
  },
};

const ON_IMAGES: Procedure = {
  massesPerDraw: 1,
  batch(ready, batch, count, advance) {
    const masses = nullMasses(ready.study, ready.nullScale, ready.settings.seed, batch, count, ready.connectivity);
    advance(1);
    return masses;
  },
  maps: (ready, masses) => ({
    signed_log_p: signedLogP(ready.study, ready.nullScale, masses, ready.connectivity),
    scale: new Float32Array(ready.study.mask.voxels.length),
  }),
};

const PROCEDURES: Record<TestKind, Procedure> = {
  'sign-flip': ON_SCORES,
  'label-shuffle': ON_SCORES,
  permutation: ON_IMAGES,
};

/** How many draws each batch holds. A skipped test has no batches. */
export function batchSizes(test: Test | null): number[] {
  if (!test) return [];
  const { draws, batchSize } = test;
  return Array.from({ length: Math.ceil(draws / batchSize) }, (_, batch) =>
    Math.min(batchSize, draws - batch * batchSize),
  );
}

/** How many numbers each batch gives. */
export function massCounts(test: Test | null): number[] {
  return test ? batchSizes(test).map((size) => size * PROCEDURES[test.kind].massesPerDraw) : [];
}

/** The p that the clearest finding is sure of, given that another draw can rank first at each of the other scales. */
export function surestP({ kind, draws, comparisons }: Test): number {
  return (comparisons * PROCEDURES[kind].massesPerDraw) / (draws + 1);
}

export function pilotBatch({ study, settings }: TestInput, batch: number): Float64Array {
  return pilotSquares(study, settings.seed, batch);
}

/** `pilot` is the test's pilot batches, or what they gave in another process. */
export function prepareTest(input: TestInput, pilot: Float64Array[] | Float32Array): ReadyTest {
  return {
    ...input,
    connectivity: methodConnectivity(input.study.mask, input.settings),
    nullScale: pilot instanceof Float32Array ? pilot : nullScale(pilot),
  };
}

/**
 * How many batches are best drawn in one reading of the study. Reading costs in proportion to the subjects, and each
 * further batch costs memory in proportion to the places.
 */
export function batchesInAPass({ test, study: { summary } }: TestInput): number {
  if (!test.usesScales) return 1;
  const most = Math.min(summary.subjectCount / SUBJECTS_PER_BATCH, MOST_PLACES_IN_A_PASS / summary.voxelCount);
  return clamp(Math.floor(most), 1, MOST_BATCHES_IN_A_PASS);
}

/** Up to `batchesInAPass` batches, from this one on. */
export function batchMasses(
  ready: ReadyTest,
  batch: number,
  count: number,
  advance: (share: number) => void = () => undefined,
): number[] {
  return PROCEDURES[ready.test.kind].batch(ready, batch, count, advance);
}

export function testMaps(ready: ReadyTest, masses: number[]): TestMaps {
  return PROCEDURES[ready.test.kind].maps(ready, masses);
}

/** A whole test on one thread. */
export function wholeTest(input: TestInput): TestMaps {
  const ready = prepareTest(
    input,
    Array.from({ length: input.test.pilotBatches }, (_, batch) => pilotBatch(input, batch)),
  );
  return testMaps(
    ready,
    batchSizes(input.test).flatMap((count, batch) => batchMasses(ready, batch, count)),
  );
}
