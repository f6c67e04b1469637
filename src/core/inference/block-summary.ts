import { Neighbourhood } from '../imaging/neighbours';
import type { Mask } from '../imaging/volume';
import type { Basis } from '../model/basis';
import { jointCorrelation } from '../model/joint-likelihood';
import type { PreparedBlock } from '../model/prepare-block';
import { mean } from '../numeric/arrays';
import { floats, matrix, rowsOf, withHeap, type Floats } from '../numeric/heap';
import { dot, multiply, thresholdedTanh } from '../numeric/kernels';
import type { ChainRecord } from '../sampler/chain-record';
import type { BlockFit } from './block-fit';
import { assessConvergence } from './convergence';
import { emptyMaps, POSTERIOR_MAPS, selectVoxels, type PosteriorMaps } from './result-maps';

const DRAWS_AT_A_TIME = 64;

function posteriorMaps(chains: ChainRecord[], correlations: Float32Array): PosteriorMaps {
  const maps = { ...emptyMaps(POSTERIOR_MAPS, correlations.length), sample_correlation: correlations };
  const draws = chains.length * chains[0].thresholds.length;
  for (let voxel = 0; voxel < correlations.length; voxel++) {
    const average = (name: 'positiveCount' | 'negativeCount' | 'correlationSum' | 'correlationSquareSum'): number =>
      chains.reduce((total, chain) => total + chain[name][voxel], 0) / draws;
    const centre = average('correlationSum');
    maps.pip_positive[voxel] = average('positiveCount');
    maps.pip_negative[voxel] = average('negativeCount');
    maps.correlation_mean[voxel] = centre;
    maps.correlation_sd[voxel] = Math.sqrt(Math.max(0, average('correlationSquareSum') - centre * centre));
  }
  return maps;
}

/** Replays a chain's coefficients over some voxels. The joint model's τ² are not kept, so their means stand in. */
function correlationSums(basis: Basis, scale: number | null, chain: ChainRecord, voxels: Int32Array): Float32Array {
  const { thresholds, coefficients } = chain;
  const [first, second] = chain.meanNoiseVariance;
  const sums = new Float32Array(thresholds.length);
  withHeap(() => {
    const functions = matrix(basis.size, voxels.length);
    rowsOf(functions).forEach((row, index) => {
      for (let at = 0; at < voxels.length; at++) row[at] = basis.functions[index * basis.voxelCount + voxels[at]];
    });
    const ones = floats(voxels.length).fill(1);
    const sumOver = (field: Floats, threshold: number): number => {
      if (scale !== null) {
        thresholdedTanh(field, field, scale, threshold);
        return dot(field, ones);
      }
      let total = 0;
      for (let at = 0; at < voxels.length; at++) {
        if (Math.abs(field[at]) > threshold)
          total += jointCorrelation(field[at], first[voxels[at]], second[voxels[at]]);
      }
      return total;
    };
    const fields = matrix(DRAWS_AT_A_TIME, voxels.length);
    const rows = rowsOf(fields);
    for (let start = 0; start < sums.length; start += DRAWS_AT_A_TIME) {
      const count = Math.min(DRAWS_AT_A_TIME, sums.length - start);
      multiply(fields, matrix(count, basis.size, coefficients.subarray(start * basis.size)), functions);
      for (let draw = 0; draw < count; draw++) sums[start + draw] = sumOver(rows[draw], thresholds[start + draw]);
    }
  });
  return sums;
}

function agreementOf(selections: Int8Array[]): BlockFit['agreement'] {
  const agreement = { shared: 0, total: 0 };
  selections.forEach((one, index) => {
    for (const other of selections.slice(0, index)) {
      one.forEach((sign, voxel) => {
        agreement.total += Math.abs(sign) + Math.abs(other[voxel]);
        if (sign !== 0 && sign === other[voxel]) agreement.shared += 2;
      });
    }
  });
  return agreement;
}

/** Pools a block's chains, after which their draws can be dropped. */
export function summariseBlock(
  block: Mask,
  prepared: PreparedBlock,
  chains: ChainRecord[],
  pipThreshold: number,
): BlockFit {
  const { basis, correlations, marginal } = prepared;
  const maps = posteriorMaps(chains, correlations);
  const rates = chains.flatMap((chain) => chain.acceptanceRate ?? []);
  return {
    maps,
    pieces: new Neighbourhood(block, 6).components(selectVoxels(maps, pipThreshold)).map((voxels) => ({
      voxel: voxels[0],
      correlationSums: chains.map((chain) => correlationSums(basis, marginal?.scale ?? null, chain, voxels)),
    })),
    thresholds: chains.map((chain) => new Float32Array(chain.thresholds)),
    logLikelihoods: chains.map((chain) => new Float32Array(chain.logLikelihoods)),
    agreement: agreementOf(chains.map((chain) => selectVoxels(posteriorMaps([chain], correlations), pipThreshold))),
    report: {
      voxels: basis.voxelCount,
      basisSize: basis.size,
      power: marginal?.power ?? null,
      meanThreshold: mean(chains.map((chain) => mean(chain.thresholds))),
      threshold: assessConvergence(chains.map((chain) => chain.thresholds)),
      logLikelihood: assessConvergence(chains.map((chain) => chain.logLikelihoods)),
      acceptanceRate: rates.length > 0 ? mean(rates) : null,
    },
  };
}
