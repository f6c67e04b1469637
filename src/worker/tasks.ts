import type { Settings } from '../contract/settings';
import { pulse, type Signals } from '../contract/signals';
import type { ImageRef, StudyDesign } from '../contract/study';
import type { SubjectPoint } from '../contract/views';
import { toCanonical, type Volume } from '../core/imaging/volume';
import { planAnalysis, type AnalysisPlan } from '../core/inference/analysis-plan';
import type { Atlas } from '../core/inference/atlas';
import type { BlockFit } from '../core/inference/block-fit';
import { summariseBlock } from '../core/inference/block-summary';
import { nullMasses, pilotSquares, signedLogP } from '../core/inference/cluster-mass';
import { blockMask } from '../core/model/blocks';
import { prepareBlock, type BlockJob, type PreparedBlock } from '../core/model/prepare-block';
import type { ChainRecord } from '../core/sampler/chain-record';
import { sampleBlock } from '../core/sampler/sample-block';
import { requireVolumes } from '../core/study/header-checks';
import { subjectMeans } from '../core/study/subject-means';
import type { Study } from '../core/study/study';
import { readImageHeader, readVolume } from './image-file';
import { loadStudy } from './load-study';
import { writeDemoSubjects } from './write-demo';

interface Timed<Value> {
  value: Value;
  seconds: number;
}

type Publishing = typeof import('./publish');

function publishing<Name extends keyof Publishing>(
  name: Name,
): (input: Parameters<Publishing[Name]>[0]) => Promise<Awaited<ReturnType<Publishing[Name]>>> {
  return async (input) => ((await import('./publish'))[name] as (input: unknown) => never)(input);
}

/** Blocks interleave their stages, so the time of each stage is measured where it is spent. */
function timed<Value>(work: () => Value): Timed<Value> {
  const start = performance.now();
  return { value: work(), seconds: (performance.now() - start) / 1000 };
}

export const TASKS = {
  countVolumes: async (file: string): Promise<number> => (await readImageHeader(file)).volumeCount,
  loadStudy,

  readImage: async ({ path, volume }: ImageRef): Promise<Volume> => {
    requireVolumes(path, await readImageHeader(path), [volume]);
    return toCanonical(await readVolume(path, volume ?? 0));
  },

  subjectMeans: (input: { study: Study; design: StudyDesign; members: Int32Array }): SubjectPoint[] =>
    subjectMeans(input.study, input.design, input.members),

  writeDemoSubjects,

  planAnalysis: (input: { study: Study; settings: Settings; atlas: Atlas }): AnalysisPlan =>
    planAnalysis(input.study, input.settings, input.atlas),

  prepareBlock: (job: BlockJob): Timed<PreparedBlock> => timed(() => prepareBlock(job)),

  /** `weight` is what one iteration adds to the stage's share done. */
  sampleBlock: (input: {
    job: BlockJob;
    prepared: PreparedBlock;
    chain: number;
    signals: Signals;
    weight: number;
  }): Timed<ChainRecord> =>
    timed(() => sampleBlock(input.job, input.prepared, input.chain, () => pulse(input.signals, input.weight))),

  summariseBlock: ({
    job,
    prepared,
    chains,
  }: {
    job: BlockJob;
    prepared: PreparedBlock;
    chains: ChainRecord[];
  }): BlockFit => summariseBlock(blockMask(job.study.mask, job.members), prepared, chains, job.settings.pipThreshold),

  pilotSquares: (input: { study: Study; seed: number; batch: number }): Float64Array =>
    pilotSquares(input.study, input.seed, input.batch),

  nullMasses: (input: { study: Study; scale: Float32Array; seed: number; batch: number; count: number }): number[] =>
    nullMasses(input.study, input.scale, input.seed, input.batch, input.count),

  signedLogP: (input: { study: Study; scale: Float32Array; masses: number[] }): Float32Array =>
    signedLogP(input.study, input.scale, input.masses),

  finishRun: publishing('finishRun'),
  exportAll: publishing('exportAll'),
  previewExport: publishing('previewExport'),
  copyTable: publishing('copyTable'),
  subjectValues: publishing('subjectValues'),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
