// Every option of a simulation, declared once. Flags and form fields are made from this.
import { z } from 'zod';
import { COMPARED } from '../follow-ups/comparison';

const DESIGNS = {
  'paper-2d': "The paper's 2D image",
  brain: 'Spheres in the brain',
  run: 'A finished run',
};
export type Design = keyof typeof DESIGNS;

export type OptionDefinition = {
  label: string;
  help: string;
  /** The designs that read it, if not all do. */
  only?: Design;
} & (
  | { kind: 'choice'; choices: Record<string, string>; default: string }
  | { kind: 'choices'; choices: Record<string, string>; default: readonly string[] }
  | { kind: 'integer' | 'number'; min: number; max: number; default: number }
  /** `automatic` says what is used while the value is null. */
  | { kind: 'integer' | 'integers' | 'number'; min: number; max: number; default: null; automatic: string }
);

/** ζ₊ and ζ₋ of the paper's 2D design. */
export const SIGNAL_VARIANCES = { weak: [0.15, 0.25], strong: [0.75, 0.85] } as const;
export const USUAL_SUBJECTS = 50;
export const USUAL_BASELINE = 0.5;
/** Between a person's two simulated visits, in each modality. */
export const RETEST_CORRELATION = 0.6;
const MOST_SAMPLE_SIZES = 12;

export const SIMULATION_OPTIONS = {
  design: {
    label: 'Design',
    kind: 'choice',
    default: 'paper-2d',
    choices: DESIGNS,
    help: 'Where the true regions and their strengths come from.',
  },
  question: {
    label: 'Question',
    kind: 'choice',
    default: 'correlation',
    choices: {
      correlation: 'Where they correlate',
      relative: 'Where more or less than elsewhere',
      trend: 'Where it changes with a number',
      groups: 'Where two groups differ',
      visits: 'Where two visits differ',
    },
    help: "For all but the first, the design's correlations are added to the baseline on Fisher's scale. A finished run keeps its own question, unless that is the first.",
  },
  baseline: {
    label: 'Baseline correlation',
    kind: 'number',
    min: -0.95,
    max: 0.95,
    default: null,
    automatic: `${USUAL_BASELINE}, 0 for groups, or a run's own`,
    help: 'The correlation everywhere else. It does not apply to the first question.',
  },
  groups: {
    label: 'Groups',
    kind: 'choice',
    default: '1',
    choices: { '1': 'One', '2': 'Two, compared' },
    help: 'Two is the same as --question groups.',
  },
  subjects: {
    label: 'Subjects',
    kind: 'integers',
    min: 8,
    max: 5000,
    default: null,
    automatic: `${USUAL_SUBJECTS}, or a run's own`,
    help: 'One sample size, or several with commas between. With two groups or visits, the size of each.',
  },
  replicates: {
    label: 'Replicates',
    kind: 'integer',
    min: 1,
    max: 10_000,
    default: 10,
    help: 'Studies drawn and analysed at each sample size.',
  },
  resolution: {
    only: 'paper-2d',
    label: 'Pixels a side',
    kind: 'integer',
    min: 16,
    max: 256,
    default: 64,
    help: 'The five regions keep their places and their share of the image.',
  },
  signal: {
    only: 'paper-2d',
    label: 'Signal',
    kind: 'choice',
    default: 'strong',
    choices: { weak: 'Weak', strong: 'Strong' },
    help: "The paper's two strengths.",
  },
  positiveVariance: {
    only: 'paper-2d',
    label: 'Variance in positive regions',
    kind: 'number',
    min: 0,
    max: 100,
    default: null,
    automatic: `${SIGNAL_VARIANCES.weak[0]} if weak, ${SIGNAL_VARIANCES.strong[0]} if strong`,
    help: 'Any other strength (ζ₊), beside noise of variance about 1.',
  },
  negativeVariance: {
    only: 'paper-2d',
    label: 'Variance in negative regions',
    kind: 'number',
    min: 0,
    max: 100,
    default: null,
    automatic: `${SIGNAL_VARIANCES.weak[1]} if weak, ${SIGNAL_VARIANCES.strong[1]} if strong`,
    help: 'Likewise (ζ₋). 0 leaves the regions out.',
  },
  correlation: {
    only: 'brain',
    label: 'Correlation',
    kind: 'number',
    min: 0,
    max: 0.99,
    default: 0.5,
    help: 'Its size in every sphere, before the noise factor. Use 0 for pure noise.',
  },
  spheres: {
    only: 'brain',
    label: 'Spheres',
    kind: 'integer',
    min: 1,
    max: 100,
    default: 6,
    help: 'Positive and negative in turn, placed in the cerebrum by the seed.',
  },
  radius: {
    only: 'brain',
    label: 'Radius in mm',
    kind: 'number',
    min: 2,
    max: 30,
    default: 16,
    help: 'Of each sphere. What lies outside the cerebrum or the slab is cut off.',
  },
  voxelSize: {
    only: 'brain',
    label: 'Voxel size in mm',
    kind: 'integer',
    min: 2,
    max: 8,
    default: 4,
    help: "The atlas's own is 2. Doubling it leaves an eighth of the voxels.",
  },
  slab: {
    only: 'brain',
    label: 'Slab thickness in mm',
    kind: 'number',
    min: 2,
    max: 200,
    default: null,
    automatic: 'the whole cerebrum',
    help: 'Keeps only the middle axial slices, to save time.',
  },
  noiseFactor: {
    label: 'Noise factor',
    kind: 'number',
    min: 0.01,
    max: 100,
    default: 1,
    help: "Multiplies the noise's variance, so that larger values weaken every correlation.",
  },
  smoothness: {
    label: 'Noise smoothness in voxels',
    kind: 'number',
    min: 0,
    max: 20,
    default: 0,
    help: "FWHM of the noise. 0 is the paper's white noise; real images are smooth.",
  },
  methods: {
    label: 'Methods',
    kind: 'choices',
    default: ['voxelwise', 'regionwise', 'integrated-95', 'integrated-90', 'tcgp'],
    choices: {
      voxelwise: COMPARED.voxelwise.label,
      regionwise: COMPARED.regionwise.label,
      'integrated-95': COMPARED['integrated-95'].label,
      'integrated-90': COMPARED['integrated-90'].label,
      'cluster-mass': COMPARED['cluster-mass'].label,
      'screen-95': 'Untested (0.95)',
      'screen-90': 'Untested (0.90)',
      tcgp: 'TCGP',
      slice: 'TCGP (slice)',
      gibbs: 'TCGP (Gibbs)',
      hybrid: 'TCGP (hybrid)',
    },
    help: 'All analyse the same studies. Untested is the integrated method without its test. Plain TCGP uses the sampler of the analysis settings.',
  },
} as const satisfies Record<string, OptionDefinition>;

export type OptionName = keyof typeof SIMULATION_OPTIONS;
type ValueOf<Definition> = Definition extends { choices: infer Choices }
  ? Definition extends { kind: 'choices' }
    ? (keyof Choices)[]
    : keyof Choices
  : | (Definition extends { kind: 'integers' } ? number[] : number)
    | (Definition extends { default: null } ? null : never);
export type SimulationOptions = { -readonly [Name in OptionName]: ValueOf<(typeof SIMULATION_OPTIONS)[Name]> };

export const OPTION_NAMES = Object.keys(SIMULATION_OPTIONS) as OptionName[];

export function definitionOf(name: OptionName): OptionDefinition {
  return SIMULATION_OPTIONS[name];
}

export function optionFlag(name: OptionName): string {
  return `--${name
    .split(/(?=[A-Z])/)
    .join('-')
    .toLowerCase()}`;
}

function schemaOf(definition: OptionDefinition): z.ZodType {
  if ('choices' in definition) {
    const names = Object.keys(definition.choices);
    const error = `must be ${definition.kind === 'choice' ? 'one' : 'one or more'} of ${names.join(', ')}`;
    const choice = z.enum(names, { error });
    return definition.kind === 'choice' ? choice.default(definition.default) : z.array(choice).min(1, { error });
  }
  const { kind, min, max } = definition;
  const what = { number: 'a number', integer: 'a whole number', integers: `1 to ${MOST_SAMPLE_SIZES} whole numbers` };
  const error = `must be ${what[kind]} from ${min} to ${max}`;
  const one = z
    .number({ error })
    .refine((value) => value >= min && value <= max && (kind === 'number' || Number.isInteger(value)), { error });
  const schema: z.ZodType =
    kind === 'integers' ? z.array(one).min(1, { error }).max(MOST_SAMPLE_SIZES, { error }) : one;
  return definition.default === null ? schema.nullable().default(null) : schema;
}

export const simulationOptionsSchema = z.object(
  Object.fromEntries(OPTION_NAMES.map((name) => [name, schemaOf(definitionOf(name))])),
) as unknown as z.ZodType<SimulationOptions>;

function valueOf(definition: OptionDefinition, typed: string | undefined): unknown {
  const text = typed?.trim();
  if (text === undefined || (definition.default === null && ['', 'auto'].includes(text))) return definition.default;
  const words = [...new Set(text.split(/[\s,;]+/).filter(Boolean))];
  if (definition.kind === 'choices') return words;
  if (definition.kind === 'integers') return words.map(Number).sort((one, other) => one - other);
  return definition.kind === 'choice' ? text : text === '' ? NaN : Number(text);
}

/** Options as they are typed, in a flag or a field. Those left out take their defaults. */
export function parseOptions(texts: Partial<Record<OptionName, string>>): z.ZodSafeParseResult<SimulationOptions> {
  return simulationOptionsSchema.safeParse(
    Object.fromEntries(OPTION_NAMES.map((name) => [name, valueOf(definitionOf(name), texts[name])])),
  );
}

/** What the tables of a simulation call its sample size, and the two signs. */
export function simulationHeadings(options: SimulationOptions): Record<'subjects' | 'positive' | 'negative', string> {
  const [subjects, positive, negative] = {
    correlation: ['Subjects', 'Positive correlation', 'Negative correlation'],
    relative: ['Subjects', "Above the mask's level", "Below the mask's level"],
    trend: ['Subjects', 'Rising', 'Falling'],
    groups: ['Per group', 'Higher in the second group', 'Lower in the second group'],
    visits: ['People', 'Higher at the second visit', 'Lower at the second visit'],
  }[simulatedQuestion(options)];
  return { subjects, positive, negative };
}

export type SimulatedQuestion = SimulationOptions['question'];

/** The option `groups` is older than `question`. */
export function simulatedQuestion({ question, groups }: SimulationOptions): SimulatedQuestion {
  return question === 'correlation' && groups === '2' ? 'groups' : question;
}

export function appliesTo(design: string, name: OptionName): boolean {
  return (definitionOf(name).only ?? design) === design;
}
