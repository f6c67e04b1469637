import type { Model } from '../../../contract/analysis/settings';
import { matern, type MaternKernel } from '../../model/matern';
import { fieldChances, noiseNodes, pairLogChances, signalOf, type NoiseNode } from './pair-model';
import { countPairs, type VoxelPairs } from './voxel-pairs';

/** The threshold and the signal's strength have a uniform prior on this lattice, the same under every kernel. */
export const THRESHOLDS = Array.from({ length: 29 }, (_, index) => index / 8);
export const STRENGTHS = Array.from({ length: 48 }, (_, index) => 0.02 * Math.exp(0.15 * index));

/** Places in THRESHOLDS and STRENGTHS. */
export type Point = [threshold: number, strength: number];

function remembered<Value>(known: Map<string, Value>, name: number[], compute: () => Value): Value {
  const key = name.join();
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

/** Both hold a table of bins × bins for each lag. */
export function logLikelihood(counts: Float64Array[], logChances: Float64Array[]): number {
  let total = 0;
  counts.forEach((table, lag) => {
    for (let cell = 0; cell < table.length; cell++) total += table[cell] * logChances[lag][cell];
  });
  return total;
}

/** The sum, over pairs of voxels, of each pair's log-likelihood. Kernels' ranges are in voxels. */
export class PairLikelihood {
  private readonly counts: Float64Array[];
  private readonly fields = new Map<string, Float32Array>();
  private readonly nodes = new Map<string, NoiseNode[]>();
  private readonly values = new Map<string, number>();

  constructor(
    readonly pairs: VoxelPairs,
    private readonly model: Model,
  ) {
    this.counts = pairs.lags.map((lag) => countPairs(pairs.observed, lag));
  }

  logChances(kernel: MaternKernel, point: Point): Float64Array[] {
    const signal = signalOf(this.model, THRESHOLDS[point[0]], STRENGTHS[point[1]], this.pairs.noiseSd);
    return this.pairs.lags.map(({ distance, noiseCorrelation }, lag) =>
      pairLogChances(
        remembered(this.fields, [kernel.smoothness, kernel.range, lag, point[0]], () =>
          fieldChances(signal.threshold, matern(distance, kernel)),
        ),
        remembered(this.nodes, [noiseCorrelation, ...point], () => noiseNodes(signal, noiseCorrelation)),
      ),
    );
  }

  at(kernel: MaternKernel, point: Point): number {
    return remembered(this.values, [kernel.smoothness, kernel.range, ...point], () =>
      logLikelihood(this.counts, this.logChances(kernel, point)),
    );
  }
}
