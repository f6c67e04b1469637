// A run's clusters under neighbouring priors, as stored beside the run.
import { z } from 'zod';
import { SETTING_NAMES, SETTINGS, type SettingName } from './settings';
import { describePoint, fixed, listed } from './wording';

export const ROBUSTNESS_FORMAT_VERSION = 1;

/** The run's settings with one number changed. */
export const variationSchema = z.object({ setting: z.enum(SETTING_NAMES), value: z.number() });
export type Variation = z.infer<typeof variationSchema>;

/** What stands in a cluster's place in one fit: all selected sets of its sign that share a voxel with it. */
const counterpartSchema = z.object({
  voxels: z.int(),
  /** How many connected sets that is. */
  pieces: z.int(),
  /** Null, as is the correlation, where nothing is left. */
  center: z.tuple([z.number(), z.number(), z.number()]).nullable(),
  /** Dice's coefficient with the run's cluster. */
  overlap: z.number(),
  /** The share of the run's cluster that is selected again. */
  retained: z.number(),
  meanCorrelation: z.number().nullable(),
});
export type Counterpart = z.infer<typeof counterpartSchema>;

export const robustnessSchema = z.object({
  formatVersion: z.literal(ROBUSTNESS_FORMAT_VERSION),
  /** When the run was finished, which tells it from one that has since replaced it. */
  runFinished: z.string(),
  blockCount: z.int(),
  /** `original` is the run's own value of the setting. */
  refits: z.array(variationSchema.extend({ original: z.number().nullable(), blocksFitted: z.int() })),
  clusters: z.array(
    z.object({
      id: z.int(),
      sign: z.enum(['positive', 'negative']),
      region: z.string(),
      /** In words. The first release stored none. */
      name: z.string().optional(),
      /** Null if the run had no permutations. */
      confirmed: z.boolean().nullable(),
      inRun: counterpartSchema,
      /** One for each refit. */
      inRefits: z.array(counterpartSchema),
    }),
  ),
});
export type Robustness = z.infer<typeof robustnessSchema>;
export type FollowedCluster = Robustness['clusters'][number];

/** Below this overlap a cluster's extent is said to depend on the fit. */
export const STEADY_OVERLAP = 0.7;

const SHORT_LABELS: Partial<Record<SettingName, string>> = { smallestCorrelation: 'Smallest correlation' };

export function describeRefit({ setting, value, original }: Robustness['refits'][number]): string {
  if (setting === 'seed') return 'Same prior, another seed';
  const was = original === null ? '' : ` (run: ${Number(original.toPrecision(3))})`;
  return `${SHORT_LABELS[setting] ?? SETTINGS[setting].label} ${value}${was}`;
}

export function describeFollowed({ id, sign, region, name = region, confirmed }: FollowedCluster): string {
  const standing = confirmed === null ? 'not tested' : confirmed ? 'confirmed' : 'not confirmed';
  return `Cluster ${id}: ${[name, sign, standing].filter(Boolean).join(', ')}`;
}

export const COUNTERPART_HEADINGS = ['Voxels', 'Centre (mm)', 'Overlap', 'Mean correlation'];

/** A row for the run and one for each refit: its name, then a cell under each of the headings. */
export function counterpartRows({ refits }: Robustness, { inRun, inRefits }: FollowedCluster): string[][] {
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
