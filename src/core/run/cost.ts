import type { Model, Settings } from '../../contract/analysis/settings';
import type { Stage } from '../../contract/run/progress';
import type { StudySummary } from '../../contract/study/study';
import { defaultBasisSize } from '../model/basis';
import { sum } from '../numeric/arrays';
import { needsScales, type AnalysisPlan } from './analysis-plan';

export interface Cost {
  seconds: Record<Stage, number>;
  /** For each block, in seconds on one thread. */
  blockSeconds: number[];
  bytes: number;
}

/** Nanoseconds per voxel and basis function for an iteration's sweeps. The joint model's closed gates spare most voxels. */
const SWEEP = { joint: { slice: 2.4, hybrid: 4, gibbs: 12 }, marginal: { slice: 1, hybrid: 6, gibbs: 50 } };

/** Over all of a block's rounds, where that is left to it. */
const USUAL_ITERATIONS: Record<Model, number> = { joint: 1200, marginal: 400, multiscale: 400 };

/** Nanoseconds for an entry of a block's kernel matrix, and for a subject's voxel at the scales. A mesh needs series. */
const GEOMETRY = { volume: { kernel: 5, scales: 130 }, surface: { kernel: 200, scales: 600 } };

/** About how many whole maps a thread holds while it works on a batch of the test. */
const MAPS_IN_A_BATCH = 100;

function blockCost(voxels: number, summary: StudySummary, model: Model, settings: Settings): number {
  const [subjects, { kernel }] = [summary.subjectCount, GEOMETRY[summary.surface ? 'surface' : 'volume']];
  const size = Math.min(
    voxels,
    settings.basisSize ?? (settings.varianceShare === null ? defaultBasisSize(voxels) : 10),
  );
  const effects =
    model === 'joint'
      ? voxels * (350 + 0.015 * size * subjects) + size * size * (0.1 * (size + subjects) + 0.006 * voxels)
      : 0;
  const iteration = voxels * (10 + size * SWEEP[model === 'joint' ? model : 'marginal'][settings.sampler]) + effects;
  const basis = voxels * voxels * (kernel + 0.4 * size + (settings.varianceShare === null ? 0 : 400)) + 20 * size ** 3;
  return (basis + iteration * settings.chains * (settings.iterations ?? USUAL_ITERATIONS[model])) / 1e9;
}

/** A rough forecast from operation counts, with constants from a recent desktop core. A run corrects it as it goes. */
export function forecastCost(
  summary: StudySummary,
  blockSizes: number[],
  { model, test }: Pick<AnalysisPlan, 'model' | 'test'>,
  settings: Settings,
  threads: number,
): Cost {
  const { subjectCount, voxelCount, shape } = summary;
  const gridVoxels = shape[0] * shape[1] * shape[2];
  const blockSeconds = blockSizes.map((voxels) => blockCost(voxels, summary, model, settings));
  const { scales } = GEOMETRY[summary.surface ? 'surface' : 'volume'];
  const draws = test ? test.draws + test.pilotBatches * test.batchSize : 0;
  const perDraw = test?.usesScales ? 4 + 0.05 * subjectCount : 20 + 0.1 * subjectCount;
  const largest = Math.max(...blockSizes);
  const perThread = 90e6 + 4 * (largest * largest + 7 * largest * subjectCount + MAPS_IN_A_BATCH * voxelCount);
  return {
    seconds: {
      load: (2 * subjectCount * (11 * gridVoxels + 40 * voxelCount)) / 1e9 / threads,
      scales: needsScales({ model, test }) ? (subjectCount * voxelCount * scales) / 1e9 / threads : 0,
      sample: sum(blockSeconds) / Math.min(threads, blockSizes.length * settings.chains),
      permute: (draws * voxelCount * perDraw) / 1e9 / threads,
      report: 1 + gridVoxels / 5e5,
    },
    blockSeconds,
    bytes: 200e6 + threads * perThread,
  };
}
