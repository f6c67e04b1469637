import { emptyMaps, POSTERIOR_MAPS, selectVoxels } from '../../contract/run/maps';
import type { Basis } from '../model/basis';
import { jointCorrelation } from '../model/joint-likelihood';
import { latticeOf, nodeShares, type BlockJob, type PreparedBlock } from '../model/prepare-block';
import { mean, sum } from '../numeric/arrays';
import { matrix, rowsOf, withHeap, type Floats } from '../numeric/heap';
import { dot, multiply } from '../numeric/kernels';
import { thresholdedTanh } from '../numeric/sweeps';
import type { ChainLength } from '../sampler/chain-length';
import type { ChainRecord } from '../sampler/chain-record';
import { methodConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { gather } from '../space/values';
import { atVoxels, type ModelMaps } from './blend';
import type { Fit, Piece } from './block-fit';
import { assessConvergence } from './convergence';

const DRAWS_AT_A_TIME = 64;

function modelMaps(chains: ChainRecord[]): ModelMaps {
  const { length } = chains[0].correlationSum;
  const maps = emptyMaps(POSTERIOR_MAPS, length);
  const draws = chains.length * chains[0].thresholds.length;
  const average = (
    name: 'positiveCount' | 'negativeCount' | 'correlationSum' | 'correlationSquareSum',
  ): Float64Array => {
    const totals = new Float64Array(length);
    for (const { [name]: own } of chains) for (let voxel = 0; voxel < length; voxel++) totals[voxel] += own[voxel];
    return totals.map((total) => total / draws);
  };
  const [centres, squares] = [average('correlationSum'), average('correlationSquareSum')];
  maps.pip_positive.set(average('positiveCount'));
  maps.pip_negative.set(average('negativeCount'));
  maps.correlation_mean.set(centres);
  maps.correlation_sd.set(centres.map((centre, voxel) => Math.sqrt(Math.max(0, squares[voxel] - centre * centre))));
  return maps;
}

/** Replays a chain's coefficients over some voxels. The joint model's τ² are not kept, so their means stand in. */
function correlationSums(
  basis: Basis,
  scale: number | null,
  chain: ChainRecord,
  voxels: Int32Array,
  weights: Float32Array,
): Float32Array {
  const { thresholds, coefficients } = chain;
  const [first, second] = chain.meanNoiseVariance;
  const sums = new Float32Array(thresholds.length);
  withHeap(() => {
    const functions = matrix(basis.size, voxels.length);
    rowsOf(functions).forEach((row, index) => {
      for (let at = 0; at < voxels.length; at++) row[at] = basis.functions[index * basis.voxelCount + voxels[at]];
    });
    const { values: weightRow } = matrix(1, voxels.length, weights);
    const sumOver = (field: Floats, threshold: number): number => {
      if (scale !== null) {
        thresholdedTanh(field, field, scale, threshold);
        return dot(field, weightRow);
      }
      let total = 0;
      for (let at = 0; at < voxels.length; at++) {
        if (Math.abs(field[at]) > threshold)
          total += weights[at] * jointCorrelation(field[at], first[voxels[at]], second[voxels[at]]);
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

function agreementOf(selections: Int8Array[]): Fit['agreement'] {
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
  job: BlockJob,
  prepared: PreparedBlock,
  length: ChainLength,
  chains: ChainRecord[],
): Fit {
  const { pipThreshold } = job.settings;
  const { basis, correlations, marginal, scale, wholeScale } = prepared;
  const lattice = latticeOf(job);
  const maps = modelMaps(chains);
  const shares = nodeShares(job, lattice);
  const pieceOf = (nodes: Int32Array): Piece => {
    const weights = gather(shares, nodes).map((share, at) => share * lattice.sizes[nodes[at]]);
    // The node that is likeliest to stay selected once the blocks are joined.
    const support = (node: number): number =>
      wholeScale ? Math.sign(maps.correlation_mean[node]) * wholeScale[node] : 1;
    const firmness = (node: number): number =>
      shares[node] * (maps.pip_positive[node] + maps.pip_negative[node]) * support(node);
    return {
      voxel: lattice.nodeOf.indexOf(nodes.reduce((best, node) => (firmness(node) > firmness(best) ? node : best))),
      correlationSums: chains.map((chain) => correlationSums(basis, marginal?.scale ?? null, chain, nodes, weights)),
      size: sum(weights),
    };
  };
  const rates = chains.flatMap((chain) => chain.acceptanceRate ?? []);
  return {
    maps: { ...atVoxels(maps, lattice), sample_correlation: correlations },
    pieces: domainOf(lattice.nodes)
      .neighbours(methodConnectivity(lattice.nodes, job.settings))
      .components(selectVoxels(maps, pipThreshold))
      .map(pieceOf),
    thresholds: chains.map((chain) => new Float32Array(chain.thresholds)),
    logLikelihoods: chains.map((chain) => new Float32Array(chain.logLikelihoods)),
    agreement: agreementOf(chains.map((chain) => selectVoxels(modelMaps([chain]), pipThreshold))),
    report: {
      voxels: job.members.length,
      basisSize: basis.size,
      power: marginal?.power ?? null,
      ...(scale && { scale }),
      length,
      meanThreshold: mean(chains.map((chain) => mean(chain.thresholds))),
      threshold: assessConvergence(chains.map((chain) => chain.thresholds)),
      logLikelihood: assessConvergence(chains.map((chain) => chain.logLikelihoods)),
      acceptanceRate: rates.length > 0 ? mean(rates) : null,
    },
  };
}
