// Every analysis setting, declared once. Flags, form fields and the docs' table are made from this.
import { z } from 'zod';

interface Described {
  label: string;
  help: string;
  group: 'Model' | 'Threshold prior' | 'Sampling' | 'Clusters';
}

export type SettingDefinition = Described &
  (
    | { kind: 'choice'; choices: Record<string, string>; default: string }
    | { kind: 'integer' | 'number'; min: number; max: number; default: number }
    /** `automatic` says what is used while the value is null. */
    | { kind: 'integer' | 'number'; min: number; max: number; default: null; automatic: string }
  );

export const SETTINGS = {
  model: {
    group: 'Model',
    label: 'Likelihood',
    kind: 'choice',
    default: 'auto',
    choices: {
      auto: 'Choose from the data',
      multiscale: 'Multiscale (most real images)',
      joint: 'Joint (unsmoothed images)',
      marginal: 'Marginal (plain correlations only)',
    },
    help: "The paper's joint likelihood needs noise that is independent between voxels. The others allow smooth images, and the multiscale one also looks at their local detail.",
  },
  blocks: {
    group: 'Model',
    label: 'Blocks',
    kind: 'choice',
    default: 'halves',
    choices: { halves: 'Even blocks', atlas: 'Atlas regions' },
    help: 'How the mask is divided into parts that are fitted separately.',
  },
  basisSize: {
    group: 'Model',
    label: 'Basis functions per block',
    kind: 'integer',
    min: 1,
    max: 1000,
    default: null,
    automatic: 'one per 15 voxels',
    help: 'More functions follow sharper edges and take longer (L).',
  },
  varianceShare: {
    group: 'Model',
    label: 'Variance kept by the basis',
    kind: 'number',
    min: 0.05,
    max: 0.999,
    default: null,
    automatic: 'not used',
    help: "The paper's rule for the number of basis functions. A stated number takes precedence.",
  },
  kernelSmoothness: {
    group: 'Model',
    label: 'Prior smoothness',
    kind: 'number',
    min: 0.05,
    max: 50,
    default: 1.5,
    help: 'Smoothness of the Matérn kernel (γ₁).',
  },
  kernelRangeMm: {
    group: 'Model',
    label: 'Prior range in mm',
    kind: 'number',
    min: 0.01,
    max: 1000,
    default: null,
    automatic: 'multiscale: 14; marginal: 10; joint: 16, or 24 in 2D; less in a small field of view',
    help: 'Range of the Matérn kernel (γ₂).',
  },
  kernelRange: {
    group: 'Model',
    label: 'Prior range in voxels',
    kind: 'number',
    min: 0.5,
    max: 200,
    default: null,
    automatic: 'the range in mm',
    help: 'The same range, counted in voxels. Give one of the two.',
  },
  methodVersion: {
    group: 'Model',
    label: 'Method version',
    kind: 'integer',
    min: 1,
    max: 2,
    default: 2,
    help: '1 repeats a run of the first release: blocks do not overlap, default ranges are in voxels, and smooth images get the marginal model.',
  },
  smallestCorrelation: {
    group: 'Threshold prior',
    label: 'Smallest correlation of interest',
    kind: 'number',
    min: 0.01,
    max: 0.95,
    default: null,
    automatic: 'from the sample size',
    help: 'Multiscale and marginal models: the weakest correlation that a selected voxel can have, tanh(s·ω).',
  },
  thresholdPrior: {
    group: 'Threshold prior',
    label: 'Prior of the threshold',
    kind: 'choice',
    default: 'uniform',
    choices: {
      uniform: 'Uniform',
      'min-max': "Within the field's range",
      quantile: 'Above a quantile',
      exponential: 'Exponential',
    },
    help: 'Joint likelihood only (ω). The bounds of min-max and quantile move with the state, so their step is not exact.',
  },
  thresholdLower: {
    group: 'Threshold prior',
    label: 'Lowest threshold',
    kind: 'number',
    min: 0,
    max: 10,
    default: 0.1,
    help: 'Lower bound of the uniform prior. Its square is about the smallest correlation of interest.',
  },
  thresholdUpper: {
    group: 'Threshold prior',
    label: 'Highest threshold',
    kind: 'number',
    min: 0.01,
    max: 20,
    default: 4,
    help: 'Upper bound of the uniform prior.',
  },
  thresholdInSds: {
    group: 'Threshold prior',
    label: 'Threshold in prior SDs',
    kind: 'number',
    min: 0,
    max: 5,
    default: 2,
    help: "With the uniform and exponential priors, the field's prior SD is the threshold over this; larger gives sparser maps. 0 keeps the paper's SD of 1.",
  },
  thresholdQuantile: {
    group: 'Threshold prior',
    label: 'Quantile',
    kind: 'number',
    min: 0,
    max: 0.999,
    default: 0.75,
    help: 'For the quantile prior: the least share of each block that has no correlation.',
  },
  thresholdRate: {
    group: 'Threshold prior',
    label: 'Rate',
    kind: 'number',
    min: 0.01,
    max: 100,
    default: 1,
    help: 'Rate of the exponential prior.',
  },
  sampler: {
    group: 'Sampling',
    label: 'Sampler',
    kind: 'choice',
    default: 'slice',
    choices: { slice: 'Slice (fastest)', gibbs: 'Exact Gibbs', hybrid: 'Hybrid mini-batch' },
    help: 'All three draw from the same posterior.',
  },
  chains: {
    group: 'Sampling',
    label: 'Chains',
    kind: 'integer',
    min: 1,
    max: 16,
    default: 4,
    help: 'Independent runs of the sampler. Their agreement shows whether it ran long enough.',
  },
  iterations: {
    group: 'Sampling',
    label: 'Iterations per chain',
    kind: 'integer',
    min: 10,
    max: 100_000,
    default: null,
    automatic: 'until each block has settled',
    help: 'Warm-up included. A stated number holds for every block.',
  },
  effectiveDraws: {
    group: 'Sampling',
    label: 'Effective draws per chain',
    kind: 'integer',
    min: 5,
    max: 1000,
    default: 35,
    help: 'With automatic iterations: what a block needs of each region in it to count as settled.',
  },
  burnIn: {
    group: 'Sampling',
    label: 'Warm-up iterations',
    kind: 'integer',
    min: 0,
    max: 99_999,
    default: null,
    automatic: '40% of the iterations',
    help: 'Iterations at the start of each chain that are not kept.',
  },
  batchShare: {
    group: 'Sampling',
    label: 'Mini-batch share',
    kind: 'number',
    min: 0.001,
    max: 1,
    default: 0.0625,
    help: "Hybrid sampler only: the share of a block's voxels that proposals are drawn from.",
  },
  fullSweepInterval: {
    group: 'Sampling',
    label: 'Full sweep interval',
    kind: 'integer',
    min: 1,
    max: 10_000,
    default: 20,
    help: 'Hybrid sampler only: iterations from one sweep over all voxels to the next (T₀).',
  },
  seed: {
    group: 'Sampling',
    label: 'Random seed',
    kind: 'integer',
    min: 0,
    max: 4_294_967_295,
    default: 1,
    help: 'The same data, settings and seed give the same maps on any number of threads.',
  },
  test: {
    group: 'Clusters',
    label: 'Confirming test',
    kind: 'choice',
    default: 'sign-flip',
    choices: { 'sign-flip': 'Sign flips at three scales', permutation: 'Permuting subjects' },
    help: 'Permuting assumes that the modalities are independent, not just uncorrelated. It gives false alarms where the same people are noisy in both.',
  },
  permutations: {
    group: 'Clusters',
    label: 'Draws of the test',
    kind: 'integer',
    min: 0,
    max: 100_000,
    default: 1000,
    help: 'Random sign flips, or permutations, that confirm clusters. 0 skips confirmation.',
  },
  pipThreshold: {
    group: 'Clusters',
    label: 'Inclusion probability above',
    kind: 'number',
    min: 0.5,
    max: 0.999,
    default: 0.5,
    help: 'A voxel is selected when the posterior inclusion probability (PIP) of one sign exceeds this.',
  },
  minCluster: {
    group: 'Clusters',
    label: 'Smallest cluster in voxels',
    kind: 'integer',
    min: 1,
    max: 1_000_000,
    default: 10,
    help: 'Smaller clusters are left out of tables, figures and the clusters map only.',
  },
  connectivity: {
    group: 'Clusters',
    label: 'Voxels touch by',
    kind: 'choice',
    default: '6',
    choices: { '6': 'Faces (6)', '18': 'Faces or edges (18)', '26': 'Faces, edges or corners (26)' },
    help: 'Which neighbours join selected voxels into one cluster.',
  },
  peakDistance: {
    group: 'Clusters',
    label: 'Peaks apart in mm',
    kind: 'number',
    min: 0,
    max: 1000,
    default: 8,
    help: 'A local maximum is listed only if it lies at least this many mm from every stronger peak of its cluster.',
  },
  space: {
    group: 'Clusters',
    label: 'Image space',
    kind: 'choice',
    default: 'auto',
    choices: { auto: 'Judge from the images', mni: 'MNI', other: 'Not MNI' },
    help: 'Only images in MNI space get AAL labels.',
  },
} as const satisfies Record<string, SettingDefinition>;

export type SettingName = keyof typeof SETTINGS;
type ValueOf<Definition> = Definition extends { choices: infer Choices }
  ? keyof Choices
  : Definition extends { default: null }
    ? number | null
    : number;
export type Settings = { -readonly [Name in SettingName]: ValueOf<(typeof SETTINGS)[Name]> };
export type Sampler = Settings['sampler'];
export type Model = Exclude<Settings['model'], 'auto'>;

export const MODELS = ['joint', 'marginal', 'multiscale'] as const satisfies Model[];

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

function schemaOf(definition: SettingDefinition): z.ZodType {
  if (definition.kind === 'choice') {
    const names = Object.keys(definition.choices);
    return z.enum(names, { error: `must be one of ${names.join(', ')}` }).default(definition.default);
  }
  const { kind, min, max } = definition;
  const error = `must be a ${kind === 'integer' ? 'whole number' : 'number'} from ${min} to ${max}`;
  const number = (kind === 'integer' ? z.int({ error }) : z.number({ error })).min(min, { error }).max(max, { error });
  return definition.default === null ? number.nullable().default(null) : number.default(definition.default);
}

/** Each value within its bounds, with defaults for those left out. */
export const settingValuesSchema = z.object(
  Object.fromEntries(SETTING_NAMES.map((name) => [name, schemaOf(SETTINGS[name])])),
) as unknown as z.ZodType<Settings>;

/** The same, and consistent with each other. */
export const settingsSchema = settingValuesSchema
  .refine(({ burnIn, iterations }) => burnIn === null || iterations === null || burnIn <= iterations - 4, {
    path: ['burnIn'],
    error: 'must leave at least 4 of the iterations, which include warm-up',
  })
  .refine(({ thresholdLower, thresholdUpper }) => thresholdLower < thresholdUpper, {
    path: ['thresholdLower'],
    error: 'must be below the highest threshold',
  })
  .refine(({ kernelRange, kernelRangeMm }) => kernelRange === null || kernelRangeMm === null, {
    path: ['kernelRange'],
    error: 'cannot be given together with the range in mm',
  });

export const DEFAULT_SETTINGS: Readonly<Settings> = settingsSchema.parse({});

export function flagOf(name: SettingName): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
