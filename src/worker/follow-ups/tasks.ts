import type { Settings } from '../../contract/analysis/settings';
import { pulse, type Signals } from '../../contract/common/signals';
import type { Comparison } from '../../contract/follow-ups/comparison';
import type { KernelChoice, KernelGrid } from '../../contract/follow-ups/kernel-choice';
import type { RunRecord } from '../../contract/run/run';
import { Comparators } from '../../core/comparators/comparators';
import { compareWithRun, type ComparedMaps } from '../../core/comparators/comparison';
import { comparisonWords } from '../../core/comparators/descriptions';
import { sitesOf } from '../../core/design/covariates';
import type { Clustering } from '../../core/findings/clusters';
import { prepareBlock, type BlockJob } from '../../core/model/prepare-block';
import type { BlockFit } from '../../core/posterior/block-fit';
import { fitBlock } from '../../core/posterior/fit-block';
import { comparisonFiles } from '../../core/publish/files/comparison-files';
import type { Files } from '../../core/publish/files/run-files';
import { chooseKernel } from '../../core/robustness/kernel-choice/choose-kernel';
import type { Labelling } from '../../core/space/atlas/atlas';
import type { Scales } from '../../core/study/scales/scales';
import { volumeStudy, type Study } from '../../core/study/study';

export const FOLLOW_UP_TASKS = {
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
      sites: sitesOf(record.design).codes,
      onBatch: (share) => pulse(signals, share),
    });
    const compared = compareWithRun(record, study.mask, clustering, comparators);
    return { ...compared, files: comparisonFiles(compared, comparators, study, comparisonWords(record).methods) };
  },

  chooseKernel: (input: {
    study: Study;
    scales: Scales | null;
    settings: Settings;
    grid: KernelGrid;
    signals: Signals;
  }): KernelChoice =>
    chooseKernel({ ...input, study: volumeStudy(input.study) }, input.settings, input.grid, (share) =>
      pulse(input.signals, share),
    ),

  /** A block from its basis to its maps, on the streams that a run would use. `share` is its part of the whole work. */
  refitBlock: ({ job, signals, share }: { job: BlockJob; signals: Signals; share: number }): Promise<BlockFit> =>
    fitBlock(job, prepareBlock(job), (done) => pulse(signals, share * done)),
};
