/** Settings as a reader of a table or a chart knows them, in place of their names in code. */
import { isSettingName, SETTINGS } from '../run/settings.js';

/** Takes `eta` or a sweep's `setting.eta`. Any other text is returned as it is. */
export function settingName(name: string): string {
  const key = name.replace(/^setting\./, '');
  if (!isSettingName(key)) return name;
  return key === 'dt' ? SETTINGS.dt.symbol : SETTINGS[key].label;
}

/** `HMM₀ (microSteps 7)` as `HMM₀ (Euler count 7)`. */
export function readableLabel(label: string): string {
  return label.replace(/(?<= \(|, )\w+(?= )/g, settingName);
}
