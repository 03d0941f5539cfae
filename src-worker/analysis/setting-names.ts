/** Settings as a reader of a table or a chart knows them, in place of their names in code. */
import type { RunSpec } from '../base/types.js';
import { isSettingName, SETTINGS } from '../run/settings.js';
import type { SweepAxis, SweepPoint } from './sweep.js';

/** Takes `eta` or a sweep's `setting.eta`. Any other text is returned as it is. */
export function settingName(name: string): string {
  const key = name.replace(/^setting\./, '');
  if (!isSettingName(key)) return name;
  return key === 'dt' ? SETTINGS.dt.symbol : SETTINGS[key].label;
}

export function axisLabel({ name, setting }: Pick<SweepAxis, 'name' | 'setting'>): string {
  return setting ? settingName(setting) : name;
}

/** A run's swept values under their labels. The spec tells a swept parameter from a setting of that name. */
export function labelledPoint({ point = {}, spec }: { point?: SweepPoint; spec?: RunSpec }): SweepPoint {
  const isParameter = (name: string): boolean => !spec || Object.hasOwn(spec.problem.parameters ?? {}, name);
  return Object.fromEntries(
    Object.entries(point).map(([name, value]) => [isParameter(name) ? name : settingName(name), value]),
  );
}

/** `HMM₀ (microSteps 7)` as `HMM₀ (Euler count 7)`. */
export function readableLabel(label: string): string {
  return label.replace(/(?<= \(|, )\w+(?= )/g, settingName);
}
