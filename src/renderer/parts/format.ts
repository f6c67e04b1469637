import { PRESET_NAMES, PRESETS, presetSettings, type PresetName } from '../../contract/analysis/presets';
import { METHOD_VERSION } from '../../contract/analysis/setting-definitions';
import { SETTING_NAMES, type SettingName } from '../../contract/analysis/settings';
import { counted } from '../../contract/common/wording';
import { withCurrentMethod } from '../../contract/project/migrations';
import type { RunView } from '../../contract/window/views';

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
