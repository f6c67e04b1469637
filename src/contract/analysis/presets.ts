import { DEFAULT_SETTINGS, SETTING_NAMES, type SettingName, type Settings } from './settings';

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

type Draft = Record<SettingName, unknown>;

/** What every preset decides: how long to sample, and how many draws to test with. */
const EFFORT = ['chains', 'iterations', 'burnIn', 'effectiveDraws', 'permutations'] as const;

function decidedBy(name: PresetName): SettingName[] {
  return [...new Set([...EFFORT, ...(Object.keys(PRESETS[name].changes) as SettingName[])])];
}

/** The preset that these settings follow in all that it decides. */
export function presetOf(settings: Draft): PresetName | null {
  const follows = (preset: PresetName): boolean =>
    decidedBy(preset).every((name) => presetSettings(preset)[name] === settings[name]);
  return PRESET_NAMES.find(follows) ?? null;
}

/** The changes that put a preset in place of the present one. All else that the user has set, such as the kernel, stays. */
export function presetChanges(name: PresetName, settings: Draft): Partial<Settings> {
  const present = presetOf(settings);
  const names = [...decidedBy(name), ...(present ? decidedBy(present) : [])];
  return Object.fromEntries(names.map((setting) => [setting, presetSettings(name)[setting]]));
}

/** Those that are neither at their defaults nor set by a preset. */
export function ownSettings(settings: Settings): SettingName[] {
  const preset = presetOf(settings);
  return SETTING_NAMES.filter((name) => settings[name] !== (preset ? presetSettings(preset) : DEFAULT_SETTINGS)[name]);
}
