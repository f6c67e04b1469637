import type { Comparator, Comparison, Screen } from '../../contract/comparison';
import type { RunRecord } from '../../contract/run';
import type { Sampler, Settings } from '../../contract/settings';
import { pulse, type Signals } from '../../contract/signals';
import type { SimulationOptions } from '../../contract/simulation-options';
import { wholeTest } from '../../core/confirmation/confirming-test';
import type { Atlas, Labelling } from '../../core/inference/atlas';
import type { Clustering } from '../../core/findings/clusters';
import { Comparators } from '../../core/inference/comparators/comparators';
import { compareWithRun, type ComparedMaps } from '../../core/inference/comparators/comparison';
import { fitBlock } from '../../core/inference/fit-block';
import type { PosteriorMaps, TestMaps } from '../../core/inference/result-maps';
import { prepareBlock, type BlockJob } from '../../core/model/prepare-block';
import { comparisonFiles } from '../../core/publish/comparison-files';
import type { Files } from '../../core/publish/run-files';
import { brainTruth } from '../../core/simulation/brain-design';
import { drawStudy } from '../../core/simulation/draw-study';
import { paperTruth } from '../../core/simulation/paper-design';
import { runTruth, type FittedRun } from '../../core/simulation/run-design';
import type { Truth } from '../../core/simulation/truth';
import type { Scales } from '../../core/study/scales/scales';
import type { Study } from '../../core/study/study';
import type { MethodFigure } from '../draw-methods';

export const COMPARE_TASKS = {
  compareStudy(input: {
    study: Study;
    record: RunRecord;
    clustering: Clustering;
    labelling: Labelling | null;
    signals: Signals;
  }): {
    comparison: Comparison;
    maps: ComparedMaps;
    files: Files;
  } {
    const { study, record, clustering, labelling, signals } = input;
    const comparators = new Comparators(study, labelling, {
      seed: record.settings.seed,
      onBatch: (share) => pulse(signals, share),
    });
    const compared = compareWithRun(record, study.mask, clustering, comparators);
    return { ...compared, files: comparisonFiles(compared, comparators, study.mask, study.outputGrid) };
  },

  drawMethods: async (figure: MethodFigure): Promise<Files> =>
    (await import('../draw-methods')).methodFigureFiles(figure),

  paperTruth: (input: { options: SimulationOptions; seed: number; replicate: number }): Truth =>
    paperTruth(input.options, input.seed, input.replicate),

  brainTruth: (input: { atlas: Atlas; options: SimulationOptions; seed: number }): Truth =>
    brainTruth(input.atlas, input.options, input.seed),

  runTruth: (input: { run: FittedRun; seed: number }): Truth => runTruth(input.run, input.seed),

  drawStudy,

  comparatorSigns(input: {
    study: Study;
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
  }): Promise<PosteriorMaps[]> {
    const { job, samplers, signals, shares } = input;
    const prepared = prepareBlock(job);
    const maps: PosteriorMaps[] = [];
    for (const [at, sampler] of samplers.entries()) {
      const own = { ...job, settings: { ...job.settings, sampler } };
      maps.push((await fitBlock(own, prepared, (done) => pulse(signals, shares[at] * done))).maps);
    }
    return maps;
  },

  wholeTest: (input: { study: Study; scales: Scales | null; settings: Settings }): TestMaps =>
    wholeTest(input.study, input.scales, input.settings),
};
