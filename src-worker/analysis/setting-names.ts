/** Settings as a reader of a table or a chart knows them, in place of their names in code. */
import type { SchemeSettings } from '../base/types.js';

export const SETTING_NAMES: Record<keyof SchemeSettings, string> = {
  dt: 'Δt',
  ratio: 'Ratio P',
  degree: 'Degree m',
  eta: 'Step η',
  layerDt: 'Layer step',
  micro: 'Micro-solver',
  microStep: 'Euler step',
  microSteps: 'Euler count',
  derivative: 'Derivative',
  correct: 'Correction',
  tol: 'Tolerance',
};

/** Takes `eta` or a sweep's `setting.eta`. Any other text is returned as it is. */
export function settingName(name: string): string {
  const key = name.replace(/^setting\./, '');
  return Object.hasOwn(SETTING_NAMES, key) ? SETTING_NAMES[key as keyof SchemeSettings] : name;
}

/** `HMM₀ (microSteps 7)` as `HMM₀ (Euler count 7)`. */
export function readableLabel(label: string): string {
  return label.replace(/(?<= \(|, )\w+(?= )/g, settingName);
}
