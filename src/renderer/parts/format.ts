import { withCurrentMethod } from '../../contract/migrations';
import { PRESET_NAMES, PRESETS, presetSettings, type PresetName } from '../../contract/presets';
import { METHOD_VERSION } from '../../contract/setting-definitions';
import { SETTING_NAMES, type SettingName } from '../../contract/settings';
import type { RunView } from '../../contract/views';
import { counted } from '../../contract/wording';

export function presetOf(settings: Record<SettingName, unknown>): PresetName | null {
  return (
    PRESET_NAMES.find((preset) => SETTING_NAMES.every((name) => presetSettings(preset)[name] === settings[name])) ??
    null
  );
}

export function describeRun({ created, subjectCount, settings }: RunView): string {
  const method = settings.methodVersion < METHOD_VERSION && `method version ${settings.methodVersion}`;
  const preset = presetOf(method ? withCurrentMethod(settings) : settings);
  const when = created && new Date(created).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return [preset ? PRESETS[preset].label : 'Custom settings', method, counted(subjectCount, 'subject'), when]
    .filter(Boolean)
    .join(' · ');
}
