// What to try when the sampler has not settled.
import type { Settings } from '../../contract/analysis/settings';
import { counted } from '../../contract/common/wording';
import type { Convergence } from '../../contract/run/run';
import { MOST_ITERATIONS } from '../sampler/chain-length';

const ENOUGH_CHAINS = 4;
/** A shorter chain is better left to the automatic rule. */
const [, LONG_CHAIN] = MOST_ITERATIONS.amongOthers;
/** After long chains, an R-hat above this means that they hold different outlines, not that they move slowly. */
const APART = 1.2;

interface Sampling extends Pick<Settings, 'iterations' | 'chains'> {
  /** The iterations of the longest chains. */
  longest: number;
  kernelRangeMm: number;
}

export function unsettledRemedy(
  { iterations, chains, longest, kernelRangeMm }: Sampling,
  reported: Pick<Convergence, 'rHat'>[],
): string {
  if (chains < ENOUGH_CHAINS || (iterations !== null && iterations < LONG_CHAIN))
    return `Run again with at least ${ENOUGH_CHAINS} chains, and with the iterations left automatic.`;
  if (longest < LONG_CHAIN) return `Run again with at least ${counted(LONG_CHAIN, 'iteration')}.`;
  if (reported.some(({ rHat }) => (rHat ?? 1) > APART))
    return `The chains keep to different outlines, which more iterations seldom mend. Try a prior range shorter than ${kernelRangeMm} mm, or report those edges as uncertain.`;
  return `Run again with more than the ${counted(longest, 'iteration')} that the longest chains had.`;
}
