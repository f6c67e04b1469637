// What the window's trace plot and the exported one share.
import { fitReports, type Convergence, type Diagnostics, type Trace } from '../../../contract/run/run';
import type { Words } from '../../analysis/resolve';

export function traceTitle({ quantity }: Trace, { meanTitle }: Words): string {
  return { cluster: meanTitle, threshold: 'Threshold', logLikelihood: 'Log-likelihood' }[quantity];
}

export function traceIterations({ chains, step, burnIn }: Trace, ofRun: number): number[] {
  return chains[0].map((_, draw) => (burnIn ?? ofRun) + 1 + draw * step);
}

export function traceConvergence({ quantity, number }: Trace, { clusters, blocks }: Diagnostics): Convergence {
  if (quantity === 'cluster') return clusters[number - 1];
  // Of a block's two fits, the less settled one is traced.
  return fitReports([blocks[number - 1]])
    .map((fit) => fit[quantity])
    .reduce((worst, other) => ((other.rHat ?? 0) > (worst.rHat ?? 0) ? other : worst));
}

/** The range of an axis, with a little room at both ends. */
export function paddedExtent(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = 0.04 * (high - low) || 0.5;
  return [low - margin, high + margin];
}
