// The steps of an analysis, cut down to the maps that a simulation scores.
import type { Settings } from '../../contract/settings';
import { summariseBlock } from '../inference/block-summary';
import { BATCH_SIZE, nullMasses, nullScale, PILOT_BATCHES, pilotSquares, signedLogP } from '../inference/cluster-mass';
import type { PosteriorMaps } from '../inference/result-maps';
import { blockMask } from '../model/blocks';
import { prepareBlock, type BlockJob } from '../model/prepare-block';
import { sampleBlock } from '../sampler/sample-block';
import type { Study } from '../study/study';

export type Sampler = Settings['sampler'];

/** One block under each sampler. They share its basis. */
export function fitWithEach(
  job: BlockJob,
  samplers: Sampler[],
  onIteration: (sampler: Sampler) => void,
): PosteriorMaps[] {
  const prepared = prepareBlock(job);
  const block = blockMask(job.study.mask, job.members);
  return samplers.map((sampler) => {
    const own = { ...job, settings: { ...job.settings, sampler } };
    const chains = Array.from({ length: job.settings.chains }, (_, chain) =>
      sampleBlock(own, prepared, chain, () => onIteration(sampler)),
    );
    return summariseBlock(block, prepared, chains, job.settings.pipThreshold).maps;
  });
}

/** The whole permutation test's map, on one thread. */
export function permutationMap(study: Study, { seed, permutations }: Settings): Float32Array {
  const scale = nullScale(Array.from({ length: PILOT_BATCHES }, (_, batch) => pilotSquares(study, seed, batch)));
  const masses = Array.from({ length: Math.ceil(permutations / BATCH_SIZE) }, (_, batch) =>
    nullMasses(study, scale, seed, batch, Math.min(BATCH_SIZE, permutations - batch * BATCH_SIZE)),
  );
  return signedLogP(study, scale, masses.flat());
}
