import type { Settings } from '../contract/settings';
import { pulse, type Signals } from '../contract/signals';
import { planAnalysis, type AnalysisPlan } from '../core/inference/analysis-plan';
import type { Atlas } from '../core/inference/atlas';
import { endRound, type Round } from '../core/inference/fit-block';
import { joinBlocks, type FinishedWork } from '../core/inference/conclude';
import { prepareBlock, type BlockJob, type PreparedBlock } from '../core/model/prepare-block';
import { mapFiles, type Files } from '../core/publish/run-files';
import type { ChainLength } from '../core/sampler/chain-length';
import type { ChainRecord } from '../core/sampler/chain-record';
import { sampleBlock } from '../core/sampler/sample-block';
import type { Study } from '../core/study/study';
import { COMPARE_TASKS } from './tasks/compare';
import { IMAGE_TASKS } from './tasks/images';
import { REFIT_TASKS } from './tasks/refit';
import { SCALE_TASKS } from './tasks/scales';
import { STUDY_TASKS } from './tasks/study';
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
  ...IMAGE_TASKS,
  ...STUDY_TASKS,
  ...SCALE_TASKS,
  ...COMPARE_TASKS,
  ...REFIT_TASKS,
  writeDemoSubjects,

  planAnalysis: (input: { study: Study; settings: Settings; atlas: Atlas }): AnalysisPlan =>
    planAnalysis(input.study, input.settings, input.atlas),

  prepareBlock: (job: BlockJob): Timed<PreparedBlock> => timed(() => prepareBlock(job)),

  /** `weight` is what one iteration adds to the stage's share done. */
  sampleBlock: (input: {
    job: BlockJob;
    prepared: PreparedBlock;
    length: ChainLength;
    chain: number;
    signals: Signals;
    weight: number;
  }): Timed<ChainRecord> =>
    timed(() =>
      sampleBlock(input.job, input.prepared, input.length, input.chain, () => pulse(input.signals, input.weight)),
    ),

  endRound: (input: { job: BlockJob; prepared: PreparedBlock; length: ChainLength; chains: ChainRecord[] }): Round =>
    endRound(input.job, input.prepared, input.length, input.chains),

  runMaps: (work: FinishedWork): Files => new Map(mapFiles(joinBlocks(work), work.study.outputGrid, false)),
  finishRun: publishing('finishRun'),
  exportAll: publishing('exportAll'),
  previewExport: publishing('previewExport'),
  copyTable: publishing('copyTable'),
  subjectValues: publishing('subjectValues'),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
