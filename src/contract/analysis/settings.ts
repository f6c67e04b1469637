// The settings as values: their types, validation, defaults and flags, all following from their definitions.
import { z } from 'zod';
import { SETTINGS, type SettingDefinition } from './setting-definitions';

export { SETTINGS, type SettingDefinition };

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
    error: 'must leave at least 4 of the iterations, which include the burn-in',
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
