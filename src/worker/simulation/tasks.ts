import type { Sampler } from '../../contract/analysis/settings';
import { pulse, type Signals } from '../../contract/common/signals';
import type { Comparator, Screen } from '../../contract/follow-ups/comparison';
import type { SimulationOptions } from '../../contract/tools/simulation-options';
import { Comparators } from '../../core/comparators/comparators';
import { wholeTest } from '../../core/confirmation/confirming-test';
import { prepareBlock, type BlockJob } from '../../core/model/prepare-block';
import type { BlockFit } from '../../core/posterior/block-fit';
import { fitBlock } from '../../core/posterior/fit-block';
import { brainTruth } from '../../core/simulation/brain-design';
import { drawStudy } from '../../core/simulation/draw-study';
import { paperTruth } from '../../core/simulation/paper-design';
import { runTruth, type FittedRun } from '../../core/simulation/run-design';
import type { Truth } from '../../core/simulation/truth';
import type { Atlas, Labelling } from '../../core/space/atlas/atlas';
import type { VolumeStudy } from '../../core/study/study';
import { writeDemoSubjects, writeSurfaceDemo } from './write-demo';

export const SIMULATION_TASKS = {
  writeDemoSubjects,
  writeSurfaceDemo,

  paperTruth: (input: { options: SimulationOptions; seed: number; replicate: number }): Truth =>
    paperTruth(input.options, input.seed, input.replicate),

  brainTruth: (input: { atlas: Atlas; options: SimulationOptions; seed: number }): Truth =>
    brainTruth(input.atlas, input.options, input.seed),

  runTruth: (input: { run: FittedRun; seed: number }): Truth => runTruth(input.run, input.seed),

  drawStudy,

  comparatorSigns(input: {
    study: VolumeStudy;
    labelling: Labelling | null;
    names: (Comparator | Screen)[];
    seed: number;
  }): Int8Array[] {
    const comparators = new Comparators(input.study, input.labelling, { seed: input.seed });
    return input.names.map((name) => comparators.signs(name));
  },

  /** One block under each sampler, with one basis. `shares` are the samplers' parts of the whole work. */
  async fitWithEach(input: {
    job: BlockJob;
    samplers: Sampler[];
    signals: Signals;
    shares: number[];
  }): Promise<BlockFit[]> {
    const { job, samplers, signals, shares } = input;
    const prepared = prepareBlock(job);
    const fits: BlockFit[] = [];
    for (const [at, sampler] of samplers.entries()) {
      const own = { ...job, settings: { ...job.settings, sampler } };
      fits.push(await fitBlock(own, prepared, (done) => pulse(signals, shares[at] * done)));
    }
    return fits;
  },

  wholeTest,
};
