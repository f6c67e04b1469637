import { counted, fixed, listed } from '../../contract/common/wording';
import { fitReports, type BlockReport, type Convergence, type Diagnostics, type Trace } from '../../contract/run/run';
import { mean, sum } from '../numeric/arrays';
import { fitsOf, type Fit, type FittedBlock, type Piece } from '../posterior/block-fit';
import { assessConvergence } from '../posterior/convergence';
import type { Cluster, Clustering } from './clusters';

export const LIMITS = { clusterRHat: 1.05, clusterEss: 100, blockRHat: 1.1, agreement: 0.9 };
/** Among hundreds of blocks, a few pass any limit by chance. */
const TOLERATED_BLOCKS = 0.1;
const TRACED_CLUSTERS = 50;
const TRACE_LENGTH = 600;

interface Draws {
  /** Per chain. */
  chains: (Float32Array | Float64Array)[];
  burnIn?: number;
}

/**
 * Per cluster, the mean of ρ over its pieces; null for a sliver that has none of its own. Blocks are independent, so
 * draws may be paired in any way: those sampled longer are thinned evenly to the length of the shortest.
 */
function clusterDraws(blocks: FittedBlock[], { clusters, ids }: Clustering): (Draws | null)[] {
  const pieces = clusters.map((): (Piece & { burnIn?: number })[] => []);
  for (const { members, fit } of blocks) {
    for (const { pieces: own, report } of fitsOf(fit))
      for (const piece of own)
        if (ids[members[piece.voxel]] > 0)
          pieces[ids[members[piece.voxel]] - 1].push({ ...piece, burnIn: report.length?.burnIn });
  }
  return pieces.map((own, index) => {
    if (own.length === 0) return null;
    const sizes = own.flatMap(({ size }) => size ?? []);
    const size = sizes.length === own.length ? sum(sizes) : clusters[index].voxels;
    const lengthOf = ({ correlationSums }: Piece): number => correlationSums[0].length;
    const shortest = own.reduce((least, other) => (lengthOf(other) < lengthOf(least) ? other : least));
    const chains = shortest.correlationSums.map(({ length }, chain) =>
      Float64Array.from({ length }, (_, draw) =>
        sum(own.map((piece) => piece.correlationSums[chain][Math.floor((draw * lengthOf(piece)) / length)] / size)),
      ),
    );
    return { chains, burnIn: shortest.burnIn };
  });
}

/** Those of the confirmed clusters, or of all if there was no test. */
export function reportedOf<Measures>(measures: Measures[], clusters: Cluster[]): Measures[] {
  return measures.filter((_, index) => clusters[index].confirmed || clusters[index].pFwe === null);
}

/** Over a block's fits; 1 if it has none. */
function largestRHat(block: BlockReport, quantity: 'threshold' | 'logLikelihood'): number {
  return Math.max(...fitReports([block]).map((fit) => fit[quantity].rHat ?? 1));
}

function doubtsAbout(
  measured: Omit<Diagnostics, 'verdict' | 'summary'>,
  clusters: Cluster[],
  chainCount: number,
): string[] {
  const { blocks, chainAgreement } = measured;
  const reported = reportedOf(measured.clusters, clusters);
  const naming = (test: (cluster: Convergence) => boolean, what: string): string[] => {
    const numbers = reported.filter(test).map(({ cluster }) => String(cluster));
    return numbers.length > 0 ? [`${what} for ${numbers.length > 1 ? 'clusters' : 'cluster'} ${listed(numbers)}`] : [];
  };
  const unsettled = (quantity: 'threshold' | 'logLikelihood', what: string): string[] => {
    const count = blocks.filter((block) => largestRHat(block, quantity) > LIMITS.blockRHat).length;
    const where = blocks.length > 1 ? ` in ${count} of ${counted(blocks.length, 'block')}` : '';
    return count > TOLERATED_BLOCKS * blocks.length ? [`R-hat of ${what} is above ${LIMITS.blockRHat}${where}`] : [];
  };
  const disagree =
    chainCount > 1 && reported.length > 0 && chainAgreement !== null && chainAgreement < LIMITS.agreement;
  return [
    ...naming(({ rHat }) => (rHat ?? 1) > LIMITS.clusterRHat, `R-hat is above ${LIMITS.clusterRHat}`),
    ...naming(
      ({ bulkEss }) => (bulkEss ?? Infinity) < LIMITS.clusterEss,
      `there are fewer than ${LIMITS.clusterEss} effective draws`,
    ),
    ...unsettled('threshold', 'the threshold'),
    ...unsettled('logLikelihood', 'the log-likelihood'),
    ...(disagree ? [`the chains' selections overlap by only ${chainAgreement.toFixed(2)}`] : []),
  ];
}

/** What has not settled, although it is too little for a warning. */
function exceptions({ blocks, clusters }: Pick<Diagnostics, 'blocks' | 'clusters'>): string[] {
  const beyond = (rHats: number[], limit: number, what: (count: number) => string): string[] => {
    const high = rHats.filter((rHat) => rHat > limit);
    return high.length > 0 ? [`${what(high.length)} (R-hat up to ${fixed(Math.max(...high), 2)})`] : [];
  };
  const ofBlocks = blocks.map((block) =>
    Math.max(largestRHat(block, 'threshold'), largestRHat(block, 'logLikelihood')),
  );
  return [
    ...beyond(ofBlocks, LIMITS.blockRHat, (count) => `${count} of the ${counted(blocks.length, 'block')}`),
    ...beyond(
      clusters.map(({ rHat }) => rHat ?? 1),
      LIMITS.clusterRHat,
      (count) => counted(count, 'unconfirmed cluster'),
    ),
  ];
}

/** The verdict in words. It is made from the figures, since earlier releases stored words that left exceptions out. */
export function convergenceText(diagnostics: Diagnostics): string {
  if (diagnostics.verdict === 'poor') return diagnostics.summary;
  const unsettled = exceptions(diagnostics);
  const apart = unsettled.length > 0 ? ` apart from ${listed(unsettled)}` : '';
  if (diagnostics.verdict === 'single-chain')
    return `The single chain looks steady${apart}, but only several chains can show that it has settled.`;
  return apart
    ? `The chains agree with each other${apart}. Outlines there may change with another seed.`
    : 'The sampler has settled: the chains agree with each other.';
}

function judged(measured: Omit<Diagnostics, 'verdict' | 'summary'>, doubts: string[], chainCount: number): Diagnostics {
  if (doubts.length > 0) {
    const consequence =
      "Cluster edges and the model's estimates may change with another seed; the confirming test stays valid.";
    return {
      verdict: 'poor',
      summary: `The sampler has not settled: ${doubts.join('; ')}. ${consequence}`,
      ...measured,
    };
  }
  const passed: Diagnostics = { verdict: chainCount === 1 ? 'single-chain' : 'good', summary: '', ...measured };
  return { ...passed, summary: convergenceText(passed) };
}

function traceOf(quantity: Trace['quantity'], number: number, { chains: draws, burnIn }: Draws): Trace {
  const step = Math.ceil(draws[0].length / TRACE_LENGTH);
  const thin = (chain: Float32Array | Float64Array): number[] =>
    Array.from(chain)
      .filter((_, draw) => draw % step === 0)
      .map((value) => Number(value.toPrecision(7)));
  return { quantity, number, step, burnIn, chains: draws.map(thin) };
}

/** The trace of the block with the largest R-hat, if any block has one. */
function worstTrace(blocks: FittedBlock[], quantity: 'threshold' | 'logLikelihood'): Trace[] {
  const rHatOf = ({ fit }: { fit: Fit }): number => fit.report[quantity].rHat ?? 0;
  const { fit, number } = blocks
    .flatMap((block, index) => fitsOf(block.fit).map((fit) => ({ fit, number: index + 1 })))
    .reduce((worst, other) => (rHatOf(other) > rHatOf(worst) ? other : worst));
  return rHatOf({ fit }) > 0
    ? [traceOf(quantity, number, { chains: fit[`${quantity}s`], burnIn: fit.report.length?.burnIn })]
    : [];
}

export function diagnose(blocks: FittedBlock[], clustering: Clustering): { diagnostics: Diagnostics; traces: Trace[] } {
  const chainCount = blocks[0].fit.thresholds.length;
  const draws = clusterDraws(blocks, clustering);
  const fits = blocks.flatMap(({ fit }) => fitsOf(fit));
  const total = sum(fits.map((fit) => fit.agreement.total));
  const rates = fits.flatMap((fit) => fit.report.acceptanceRate ?? []);
  const measured = {
    chainAgreement: total > 0 ? sum(fits.map((fit) => fit.agreement.shared)) / total : null,
    acceptanceRate: rates.length > 0 ? mean(rates) : null,
    clusters: draws.map((own, index) => ({ cluster: index + 1, ...assessConvergence(own?.chains ?? [[]]) })),
    blocks: blocks.map(({ fit: { report, finer } }) => ({ ...report, ...(finer && { finer: finer.report }) })),
  };
  return {
    diagnostics: judged(measured, doubtsAbout(measured, clustering.clusters, chainCount), chainCount),
    traces: [
      ...draws.slice(0, TRACED_CLUSTERS).flatMap((own, index) => (own ? traceOf('cluster', index + 1, own) : [])),
      ...worstTrace(blocks, 'threshold'),
      ...worstTrace(blocks, 'logLikelihood'),
    ],
  };
}
