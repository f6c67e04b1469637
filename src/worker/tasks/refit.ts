import type { KernelChoice, KernelGrid } from '../../contract/kernel-choice';
import type { Settings } from '../../contract/settings';
import { pulse, type Signals } from '../../contract/signals';
import { fitBlock } from '../../core/inference/fit-block';
import type { PosteriorMaps } from '../../core/inference/result-maps';
import { chooseKernel } from '../../core/kernel-choice/choose-kernel';
import { prepareBlock, type BlockJob } from '../../core/model/prepare-block';
import type { Scales } from '../../core/study/scales/scales';
import type { Study } from '../../core/study/study';
import { inspectSeries, makeFalff } from '../falff';

export const REFIT_TASKS = {
  inspectSeries,
  makeFalff,

  chooseKernel: (input: {
    study: Study;
    scales: Scales | null;
    settings: Settings;
    grid: KernelGrid;
    signals: Signals;
  }): KernelChoice => chooseKernel(input, input.settings, input.grid, (share) => pulse(input.signals, share)),

  /** A block from its basis to its maps, on the streams that a run would use. `share` is its part of the whole work. */
  refitBlock: async ({
    job,
    signals,
    share,
  }: {
    job: BlockJob;
    signals: Signals;
    share: number;
  }): Promise<PosteriorMaps> => (await fitBlock(job, prepareBlock(job), (done) => pulse(signals, share * done))).maps,
};
