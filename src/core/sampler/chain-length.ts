// How long a block is sampled. Unless that is stated, a short round comes first, and a block that has not settled is
// sampled for longer, and if it fell far short afresh with a warm-up to match.
// Only the block's own draws decide, so threads cannot matter.
import type { Model, Settings } from '../../contract/analysis/settings';
import type { Convergence, FitReport } from '../../contract/run/run';
import { shortcutsOf } from '../analysis/shortcuts';
import { clamp } from '../numeric/arrays';

export type ChainLength = NonNullable<FitReport['length']>;

/** What of a block's job decides its lengths. `shares` is null for a lone block. */
interface Sampled {
  model: Model;
  settings: Settings;
  shares: unknown;
  study: { summary: { subjectCount: number } };
}

const WARM_UP_SHARE = 0.4;
const FIRST_ROUND: Record<Model, ChainLength> = {
  joint: { iterations: 300, burnIn: 160 },
  marginal: { iterations: 240, burnIn: 80 },
  multiscale: { iterations: 240, burnIn: 80 },
};
/** A lean chain adapts its directions once, and so needs less warm-up. */
const LEAN_FIRST_ROUND: ChainLength = { iterations: 220, burnIn: 60 };
/** Beyond this, warm-up has nothing more to learn. */
const LONGEST_WARM_UP: Record<Model, number> = { joint: 1500, marginal: 200, multiscale: 200 };
/** A block among others holds parts of clusters, whose errors partly cancel. */
const R_HAT = { alone: 1.02, amongOthers: 1.05, wholeBlock: 1.1 };
export const MOST_ITERATIONS = { alone: [4000, 60_000], amongOthers: [1000, 3000] } as const;
/** Nodes × basis functions × iterations that one chain of a lone block may take: about half a minute. */
const MOST_WORK = 4e9;
/** The same times the subjects, for the joint model's blocks among others: a few seconds. */
const MOST_JOINT_WORK = 6e10;
/** The next round aims beyond the need, since a third would waste this one too. */
const GROWTH = { margin: 1.3, least: 2, most: 8 };

/** Up to this shortfall a lean chain's warm-up has served, so it is kept and the chain goes on. */
const NEAR_MISS = 3;

/** Whether the work between iterations is cut down, which counts beside the marginal likelihood's cheap ones. */
export function isLean({ model, settings }: Pick<Sampled, 'model' | 'settings'>): boolean {
  return model !== 'joint' && shortcutsOf(settings).leanChains;
}

export function firstLength({ model, settings }: Pick<Sampled, 'model' | 'settings'>): ChainLength {
  const { iterations, burnIn } = settings;
  if (iterations !== null) return { iterations, burnIn: burnIn ?? Math.round(WARM_UP_SHARE * iterations) };
  const usual = isLean({ model, settings }) ? LEAN_FIRST_ROUND : FIRST_ROUND[model];
  return burnIn === null ? usual : { iterations: burnIn + usual.iterations - usual.burnIn, burnIn };
}

/** How many times more draws the block needs; 1 or less if it has settled. Both R-hat − 1 and 1/ESS fall as 1/draws. */
export function shortfall({ settings, shares }: Sampled, regions: Convergence[], report: FitReport): number {
  const { chains, effectiveDraws } = settings;
  // The halves of one chain are too few to judge so finely.
  const ofRHat = ({ rHat }: Convergence, limit: number): number => (chains > 1 ? ((rHat ?? 1) - 1) / (limit - 1) : 0);
  return Math.max(
    0,
    ...regions.map((region) => ofRHat(region, shares ? R_HAT.amongOthers : R_HAT.alone)),
    ...regions.map(({ bulkEss }) => (chains * effectiveDraws) / (bulkEss ?? Infinity)),
    ...[report.threshold, report.logLikelihood].map((whole) => ofRHat(whole, R_HAT.wholeBlock)),
  );
}

function mostIterations({ model, shares, study }: Sampled, size: number): number {
  if (!shares) return clamp(MOST_WORK / size, ...MOST_ITERATIONS.alone);
  const affordable = model === 'joint' ? MOST_JOINT_WORK / size / study.summary.subjectCount : Infinity;
  return clamp(affordable, ...MOST_ITERATIONS.amongOthers);
}

/** Null once the block has settled or has had its most. `size` is its nodes times its basis functions. */
export function nextLength(job: Sampled, last: ChainLength, lacking: number, size: number): ChainLength | null {
  const { model, settings } = job;
  const limit = Math.round(mostIterations(job, size)) + (settings.burnIn ?? 0);
  if (settings.iterations !== null || lacking <= 1 || 1.5 * last.iterations > limit) return null;
  const draws = (last.iterations - last.burnIn) * clamp(GROWTH.margin * lacking, GROWTH.least, GROWTH.most);
  const warmUp = clamp((draws * WARM_UP_SHARE) / (1 - WARM_UP_SHARE), last.burnIn, LONGEST_WARM_UP[model]);
  const goesOn = isLean(job) && lacking <= NEAR_MISS;
  const burnIn = settings.burnIn ?? (goesOn ? last.burnIn : Math.round(Math.min(warmUp, WARM_UP_SHARE * limit)));
  return { iterations: Math.min(limit, burnIn + Math.round(draws)), burnIn };
}

/** The part of what is left of a block's progress that a round stands for, since more may follow. */
export function roundShare({ model, settings }: Sampled, round: number): number {
  if (settings.iterations !== null) return 1;
  return round === 0 && model === 'joint' ? 0.25 : 0.6;
}
