// Faults of a finished run that running it again mends. The window, the report and the command line all offer these.
import { RERUN_NAMES, type RerunName } from '../../contract/analysis/analysis';
import { DEFAULT_SETTINGS, type Settings } from '../../contract/analysis/settings';
import { withCurrentMethod } from '../../contract/project/migrations';
import { analysisOf, type Run } from './resolve';

export interface Rerun {
  applies: (run: Run) => boolean;
  fault: string;
  /** The button's text, which also completes "To …". */
  action: string;
  settings: (earlier: Settings) => Settings;
}

/** By the command that does each. */
export const RERUNS: Record<RerunName, Rerun> = {
  confirm: {
    applies: (run) => analysisOf(run).test?.kind === 'permutation',
    fault:
      'These clusters were tested by permuting subjects, which assumes that the two modalities are independent, not just uncorrelated. Where the same people are noisy in both, as people who move are, it confirms far more than 5% of studies that hold no correlation.',
    action: 'Confirm again by sign flips',
    settings: (earlier) => ({
      ...earlier,
      test: 'sign-flip',
      permutations: Math.max(earlier.permutations, DEFAULT_SETTINGS.permutations),
    }),
  },
  rerun: {
    applies: ({ settings, model }) => model === 'multiscale' && settings.methodVersion < 3,
    fault:
      'This run used an earlier version of the method, which can draw a solid region as a ring that lies half outside it, and clusters that are too wide in a large study. Its p-values hold, but its outlines may not.',
    action: 'Run again with the current method',
    settings: withCurrentMethod,
  },
};

export function rerunsFor(run: Run): RerunName[] {
  return RERUN_NAMES.filter((name) => RERUNS[name].applies(run));
}

/** The remedy, for a reader who may have only the command. */
export function rerunAdvice(name: RerunName): string {
  return `To ${RERUNS[name].action.toLowerCase()}, use "tcgp ${name}" on the run's folder.`;
}
