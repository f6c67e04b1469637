// The steps of an analysis, cut down to the maps that a simulation scores.
import type { Settings } from '../../contract/settings';
import { summariseBlock } from '../inference/block-summary';
import type { PosteriorMaps } from '../inference/result-maps';
import { prepareBlock, type BlockJob } from '../model/prepare-block';
import { sampleBlock } from '../sampler/sample-block';

export type Sampler = Settings['sampler'];

/** One block under each sampler. They share its basis. */
export function fitWithEach(
  job: BlockJob,
  samplers: Sampler[],
  onIteration: (sampler: Sampler) => void,
): PosteriorMaps[] {
  const prepared = prepareBlock(job);
  return samplers.map((sampler) => {
    const own = { ...job, settings: { ...job.settings, sampler } };
    const chains = Array.from({ length: job.settings.chains }, (_, chain) =>
      sampleBlock(own, prepared, chain, () => onIteration(sampler)),
    );
    return summariseBlock(job, prepared, chains).maps;
  });
}
