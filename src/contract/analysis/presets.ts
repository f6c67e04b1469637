import { DEFAULT_SETTINGS, type Settings } from './settings';

interface Preset {
  label: string;
  help: string;
  changes: Partial<Settings>;
}

export const PRESETS = {
  quick: {
    label: 'Quick look',
    help: 'Short chains and few draws of the test, to see what is there.',
    changes: { chains: 2, iterations: 300, permutations: 200 },
  },
  standard: { label: 'Standard', help: 'The defaults, suited to most studies.', changes: {} },
  publication: {
    label: 'Publication',
    help: 'Longer chains and more draws of the test, for the figures that you report.',
    changes: { effectiveDraws: 120, permutations: 5000 },
  },
  paper: {
    label: "The paper's settings",
    help: 'As in the data analysis of Li, Li and Kang. On smooth images they select many voxels by mistake.',
    changes: {
      model: 'joint',
      sampler: 'gibbs',
      chains: 1,
      iterations: 1000,
      burnIn: 200,
      varianceShare: 0.6,
      thresholdPrior: 'quantile',
      thresholdInSds: 0,
    },
  },
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

export function presetSettings(name: PresetName): Settings {
  return { ...DEFAULT_SETTINGS, ...PRESETS[name].changes };
}
