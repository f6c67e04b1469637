import type { BlockJob, PreparedBlock } from '../model/prepare-block';
import { matrix, transposed, withHeap, type Matrix } from '../numeric/heap';
import { Purpose, Random } from '../numeric/random';
import { gatherVoxels } from '../study/image-stack';
import { runChain, type ChainData } from './chain';
import type { ChainLength } from './chain-length';
import type { ChainRecord } from './chain-record';

/** One chain of one block, on a random stream of its own, so that threads and order cannot matter. */
export function sampleBlock(
  job: BlockJob,
  prepared: PreparedBlock,
  length: ChainLength,
  chain: number,
  onIteration: () => void,
  earlier?: ChainRecord,
): ChainRecord {
  const { study, settings, index, members } = job;
  const { basis, marginal } = prepared;
  return withHeap(() => {
    const byVoxel = (modality: 0 | 1): Matrix => {
      const result = matrix(members.length, study.images[modality].rowCount);
      withHeap(() => transposed(gatherVoxels(study.images[modality], members), result));
      return result;
    };
    const data: ChainData = marginal
      ? { model: 'marginal', ...marginal }
      : { model: 'joint', images: [byVoxel(0), byVoxel(1)] };
    const random = new Random(settings.seed, Purpose.chain, index, chain);
    return runChain(basis, data, settings, length, { random, onIteration, earlier });
  });
}
