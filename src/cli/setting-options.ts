import { InvalidArgumentError, Option, type Command } from 'commander';
import { PRESET_NAMES, presetSettings, type PresetName } from '../contract/analysis/presets';
import {
  DEFAULT_SETTINGS,
  flagOf,
  SETTING_NAMES,
  SETTINGS,
  settingsSchema,
  type SettingDefinition,
  type SettingName,
  type Settings,
} from '../contract/analysis/settings';
import { InputError } from '../contract/common/problem';
import { defaultThreads } from '../services/system/pool';
import { shortenHelp } from './short-help';

export type SettingOptions = Partial<Record<SettingName, string>> & { preset: PresetName };

export function threadsOption(): Option {
  return new Option('--threads <number>', 'Worker threads.')
    .default(defaultThreads(), 'every core')
    .argParser((text) => {
      if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
      throw new InvalidArgumentError('Give a whole number from 1 to 999.');
    });
}

export function addSettingOption(command: Command, name: SettingName, fallback?: string): void {
  const definition: SettingDefinition = SETTINGS[name];
  const isChoice = definition.kind === 'choice';
  const choices = isChoice ? `choices: ${Object.keys(definition.choices).join(', ')}; ` : '';
  const usual = definition.default ?? definition.automatic;
  const help = `${definition.label}. ${definition.help} (${choices}default: ${fallback ?? usual})`;
  command.addOption(
    new Option(`${flagOf(name)} <${isChoice ? 'choice' : 'number'}>`, help).helpGroup(`${definition.group}:`),
  );
}

export function addSettingOptions(command: Command): Command {
  command.addOption(
    new Option('--preset <name>', 'Starting values, which other flags override.')
      .choices(PRESET_NAMES)
      .default('standard'),
  );
  for (const name of SETTING_NAMES) addSettingOption(command, name);
  return shortenHelp(command);
}

function valueOf(definition: SettingDefinition, text: string): string | number | null {
  if (definition.kind === 'choice') return text;
  return text === 'auto' ? null : text.trim() === '' ? NaN : Number(text);
}

export function settingsFrom(options: SettingOptions, standard: Settings = DEFAULT_SETTINGS): Settings {
  const values: Record<string, unknown> =
    options.preset === 'standard' ? { ...standard } : presetSettings(options.preset);
  // A preset's warm-up is meant for its own number of iterations.
  if (options.iterations !== undefined) values.burnIn = null;
  for (const name of SETTING_NAMES) {
    const text = options[name];
    if (text !== undefined) values[name] = valueOf(SETTINGS[name], text);
  }
  const result = settingsSchema.safeParse(values);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError({
    cause: `${flagOf(path[0] as SettingName)} ${message}.`,
    remedy: 'See "tcgp analyze --help-all".',
  });
}
