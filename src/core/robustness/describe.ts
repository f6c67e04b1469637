// The refits under other priors, in words, for the window and the terminal.
import { SETTINGS, type SettingName } from '../../contract/analysis/settings';
import { capitalised, fixed, listed } from '../../contract/common/wording';
import type { FollowedCluster, Robustness } from '../../contract/follow-ups/robustness';
import type { Words } from '../analysis/resolve';

/** Below this overlap a cluster's extent is said to depend on the fit. */
export const STEADY_OVERLAP = 0.7;

const SHORT_LABELS: Partial<Record<SettingName, string>> = { smallestCorrelation: 'Smallest correlation' };

export function describeRefit({ setting, value, original }: Robustness['refits'][number]): string {
  if (setting === 'seed') return 'Same prior, another seed';
  const was = original === null ? '' : ` (run: ${Number(original.toPrecision(3))})`;
  return `${SHORT_LABELS[setting] ?? SETTINGS[setting].label} ${value}${was}`;
}

export function describeFollowed(
  { id, sign, region, name = region, confirmed }: FollowedCluster,
  { direction }: Words,
): string {
  const standing = confirmed === null ? 'not tested' : confirmed ? 'confirmed' : 'not confirmed';
  return `Cluster ${id}: ${[name, direction[sign], standing].filter(Boolean).join(', ')}`;
}

export function counterpartHeadings({ places, meanTitle }: Words): string[] {
  return [capitalised(places), 'Centre (mm)', 'Overlap', meanTitle];
}

/** A row for the run and one for each refit: its name, then a cell under each of the headings. */
export function counterpartRows(
  { refits }: Robustness,
  { inRun, inRefits }: FollowedCluster,
  { describePoint }: Words,
): string[][] {
  return [inRun, ...inRefits].map(({ voxels, pieces, center, overlap, meanCorrelation }, at) => [
    at === 0 ? 'The run' : describeRefit(refits[at - 1]),
    voxels.toLocaleString('en-US') + (pieces > 1 ? ` in ${pieces} parts` : ''),
    center ? describePoint(center) : 'not selected',
    fixed(overlap, 2),
    meanCorrelation === null ? '–' : fixed(meanCorrelation, 2),
  ]);
}

export function isSteady({ inRefits }: FollowedCluster): boolean {
  return inRefits.every(({ overlap }) => overlap >= STEADY_OVERLAP);
}

export function summariseRobustness({ clusters, refits }: Robustness): string {
  if (clusters.length === 0) return 'The run has no clusters, so nothing was refitted.';
  const shaky = clusters.filter((cluster) => !isSteady(cluster));
  const level = `an overlap of ${STEADY_OVERLAP}`;
  if (shaky.length === 0) return `Every cluster keeps ${level} or more with itself in every refit.`;
  const names = (some: FollowedCluster[]): string =>
    `cluster${some.length > 1 ? 's' : ''} ${listed(some.map(({ id }) => String(id)))}`;
  const bySeed = shaky.filter(({ inRefits }) =>
    inRefits.some(({ overlap }, at) => refits[at].setting === 'seed' && overlap < STEADY_OVERLAP),
  );
  return [
    `At least one refit takes ${names(shaky)} below ${level}.`,
    bySeed.length > 0 &&
      `Another seed alone does that to ${names(bySeed)}, so run longer chains before blaming the prior.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function describeRefitted({ refits, blockCount }: Robustness): string {
  const most = Math.max(0, ...refits.map(({ blocksFitted }) => blocksFitted));
  const extent =
    most === blockCount
      ? 'The whole mask was refitted'
      : `The ${most} of ${blockCount} blocks that the clusters reach were refitted`;
  return `${extent}, without permutations. New clusters elsewhere are not listed. Overlap is Dice's coefficient with the run's cluster.`;
}
