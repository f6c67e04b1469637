// A block's fits, each in rounds of sampling.
import { selectVoxels } from '../../contract/run/maps';
import type { BlockJob, PreparedBlock } from '../model/prepare-block';
import { fillingSign } from '../model/scale-evidence';
import { sequence } from '../numeric/arrays';
import { firstLength, nextLength, roundShare, shortfall, type ChainLength } from '../sampler/chain-length';
import type { ChainRecord } from '../sampler/chain-record';
import { sampleBlock } from '../sampler/sample-block';
import type { BlockFit, Fit } from './block-fit';
import { summariseBlock } from './block-summary';
import { assessConvergence } from './convergence';

export interface Round {
  fit: Fit;
  /** Null if this round is the last. */
  next: ChainLength | null;
}

export function endRound(job: BlockJob, prepared: PreparedBlock, length: ChainLength, chains: ChainRecord[]): Round {
  const fit = summariseBlock(job, prepared, length, chains);
  const lacking = (): number => {
    const regions = fit.pieces.filter(({ size = 0 }) => size >= job.settings.minCluster);
    return shortfall(
      job,
      regions.map(({ correlationSums }) => assessConvergence(correlationSums)),
      fit.report,
    );
  };
  const size = prepared.basis.functions.length;
  return { fit, next: job.settings.iterations === null ? nextLength(job, length, lacking(), size) : null };
}

/**
 * How a round's chains are run. `weight` is what each iteration adds to the share of the block that is done. `earlier`
 * has the last round's chains where this one only lengthens them.
 */
export type RoundRunner = (
  prepared: PreparedBlock,
  length: ChainLength,
  weight: number,
  earlier: ChainRecord[],
) => Promise<Round & { chains: ChainRecord[] }>;

/** `advance` gets the share that is left once a fit has settled. */
export async function runRounds(
  job: BlockJob,
  { finer, finerFills, ...first }: PreparedBlock,
  run: RoundRunner,
  advance: (share: number) => void,
): Promise<BlockFit> {
  const settle = async (prepared: PreparedBlock): Promise<Fit> => {
    let earlier: ChainRecord[] = [];
    for (let round = 0, left = finer ? 0.5 : 1, length = firstLength(job); ; round++) {
      const share = left * roundShare(job, round);
      const { fit, next, chains } = await run(
        prepared,
        length,
        share / job.settings.chains / length.iterations,
        earlier,
      );
      left -= share;
      if (!next) {
        advance(left);
        return fit;
      }
      earlier = next.burnIn === length.burnIn ? chains.filter(({ end }) => end) : [];
      length = next;
    }
  };
  const fit = await settle(first);
  if (finerFills && finerFills === fillingSign(selectVoxels(fit.maps, 0.5))) {
    advance(0.5);
    return { ...fit, standsForFiner: true };
  }
  return finer ? { ...fit, finer: await settle({ ...first, ...finer }) } : fit;
}

/** Every round on this thread, on the streams that a run would use. `advance` gets shares that add up to 1. */
export function fitBlock(job: BlockJob, block: PreparedBlock, advance: (share: number) => void): Promise<BlockFit> {
  const run: RoundRunner = (prepared, length, weight, earlier) => {
    const chains = Array.from(sequence(job.settings.chains), (chain) =>
      sampleBlock(job, prepared, length, chain, () => advance(weight), earlier.at(chain)),
    );
    return Promise.resolve({ ...endRound(job, prepared, length, chains), chains });
  };
  return runRounds(job, block, run, advance);
}
