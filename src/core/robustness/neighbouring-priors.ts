import { flagOf, SETTINGS, settingsSchema, type SettingName, type Settings } from '../../contract/analysis/settings';
import { InputError } from '../../contract/common/problem';
import type { Variation } from '../../contract/follow-ups/robustness';
import type { RunRecord } from '../../contract/run/run';

type Run = Pick<RunRecord, 'model' | 'settings' | 'resolved'>;

/** The run's value of a numeric setting, with "automatic" as it turned out where that is recorded. */
export function valueInRun({ settings, resolved }: Run, setting: SettingName): number | null {
  const value = { ...settings, ...resolved }[setting];
  return typeof value === 'number' ? value : null;
}

/** The numbers that shape this run's prior. */
export function priorSettings({ model, settings }: Run): SettingName[] {
  const ofThreshold: Record<Settings['thresholdPrior'], SettingName[]> = {
    uniform: ['thresholdInSds', 'thresholdLower', 'thresholdUpper'],
    exponential: ['thresholdInSds', 'thresholdRate'],
    quantile: ['thresholdQuantile'],
    'min-max': ['thresholdQuantile'],
  };
  const own: SettingName[] = model !== 'joint' ? ['smallestCorrelation'] : ofThreshold[settings.thresholdPrior];
  return [...own, 'kernelSmoothness', 'kernelRange', 'kernelRangeMm', 'basisSize'];
}

function changed({ settings }: Run, { setting, value }: Variation): Settings {
  // Min-max is the quantile prior at 0, and ignores the stated quantile.
  const prior = setting === 'thresholdQuantile' ? 'quantile' : settings.thresholdPrior;
  const range = setting.startsWith('kernelRange') && { kernelRange: null, kernelRangeMm: null };
  return { ...settings, thresholdPrior: prior, ...range, [setting]: value };
}

/** Refuses a change that is out of bounds, or that could not alter this run's fit. */
export function variedSettings(run: Run, variation: Variation): Settings {
  const flag = flagOf(variation.setting).slice(2);
  const allowed = priorSettings(run);
  if (variation.setting !== 'seed' && !allowed.includes(variation.setting)) {
    const remedy = `Vary one of ${allowed.map((name) => flagOf(name).slice(2)).join(', ')}.`;
    throw new InputError({ cause: `${flag} is no part of this run's prior.`, remedy });
  }
  const result = settingsSchema.safeParse(changed(run, variation));
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const cause = `With ${flag} at ${variation.value}, ${flagOf(path[0] as SettingName).slice(2)} ${message}.`;
  throw new InputError({ cause, remedy: 'Choose another value.' });
}

function candidates({ model, settings, resolved }: Run): [SettingName, number[]][] {
  const { thresholdInSds, thresholdLower, thresholdRate, thresholdQuantile } = settings;
  if (model !== 'joint') {
    const z = Math.atanh(resolved.smallestCorrelation ?? 0);
    return [['smallestCorrelation', [Math.tanh(0.8 * z), Math.tanh(1.25 * z)]]];
  }
  // 0 is not a small number of SDs but another prior, which has no such neighbours.
  const sds = thresholdInSds > 0 ? [thresholdInSds - 0.25, thresholdInSds + 0.25].filter((value) => value > 0) : [];
  switch (settings.thresholdPrior) {
    case 'quantile':
      return [['thresholdQuantile', [thresholdQuantile - 0.02, thresholdQuantile + 0.02]]];
    case 'min-max':
      return [['thresholdQuantile', [0.1, 0.25]]];
    case 'uniform':
      return [
        ['thresholdInSds', sds],
        ['thresholdLower', thresholdLower > 0 ? [thresholdLower / 2, thresholdLower * 2] : [0.1]],
      ];
    case 'exponential':
      return [
        ['thresholdInSds', sds],
        ['thresholdRate', [thresholdRate / 2, thresholdRate * 2]],
      ];
  }
}

/** A step down and up in what decides how much the run's prior selects, as far as the settings' bounds allow. */
export function neighbouringPriors(run: Run): Variation[] {
  return candidates(run)
    .flatMap(([setting, values]) => values.map((value) => ({ setting, value: Number(value.toPrecision(3)) })))
    .filter((variation) => settingsSchema.safeParse(changed(run, variation)).success);
}

/** The same prior on other random streams, which shows how much of a difference is the sampler's own. */
export function anotherSeed({ settings }: Run): Variation {
  return { setting: 'seed', value: (settings.seed + 1) % (SETTINGS.seed.max + 1) };
}
