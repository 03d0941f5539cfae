/** How each setting of a scheme is named, explained and typed. */
import type { SchemeChoice } from '../../src-main/runs/types.js';
import { formatExactly, formatNumber } from '../../src-worker/base/format.js';
import { SETTING_RULES } from '../../src-worker/run/settings.js';
import type { SchemeSettings } from '../../src-worker/base/types.js';

export type Settings = NonNullable<SchemeChoice['settings']>;
export type SettingName = keyof typeof SETTING_RULES;

interface SettingField {
  label: string;
  /** Its name where room is short. */
  symbol: string;
  meaning: string;
  isRare?: boolean;
}

export const SETTING_FIELDS: Record<SettingName, SettingField> = {
  dt: { label: 'Step Δt', symbol: 'Δt', meaning: 'The fixed step of the RK4 solver.' },
  ratio: { label: 'Ratio P', symbol: 'P', meaning: 'Steps per correction. One per level: 10,5.' },
  degree: { label: 'Degree m', symbol: 'm', meaning: 'Of the extrapolation. One per level: 3,2.' },
  tol: { label: 'Tolerance', symbol: 'tol', meaning: 'The relative error allowed in a step.' },
  correct: {
    label: 'Correction',
    symbol: 'correct',
    meaning: 'What the coarse grids extrapolate.',
    isRare: true,
  },
  derivative: {
    label: 'Derivative',
    symbol: 'derivative',
    meaning: 'How ∇Γ·F is taken along the flow.',
    isRare: true,
  },
  eta: { label: 'Step η', symbol: 'η', meaning: 'Of the difference; tiny ones add noise.', isRare: true },
  micro: {
    label: 'Micro-solver',
    symbol: 'micro',
    meaning: 'How the fast variables are solved for.',
    isRare: true,
  },
  microStep: { label: 'Euler step', symbol: 'δt/ε', meaning: 'As a multiple of ε.', isRare: true },
  microSteps: { label: 'Euler count', symbol: 'M', meaning: 'Steps in each micro-solve.', isRare: true },
  layerDt: {
    label: 'Layer step',
    symbol: 'layer Δt',
    meaning: 'The step in the initial layer.',
    isRare: true,
  },
};

export function choicesOf(name: SettingName): readonly string[] | undefined {
  const rule = SETTING_RULES[name];
  return 'choices' in rule ? rule.choices : undefined;
}

/** The settings that are choices, on which it may depend whether another applies. */
export function decisions(settings: Settings = {}): SchemeSettings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => choicesOf(name as SettingName)));
}

/** A number where the text is one, and otherwise the text, as a choice or an expression. */
export function numberOrText(text: string): number | string | undefined {
  if (text === '') return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

/** A stored value as its field shows it: `5e-6`, with no digit lost. */
export function fieldText(value: Settings[SettingName]): string {
  return typeof value === 'number' ? formatExactly(value) : String(value ?? '');
}

export function withSetting(settings: Settings | undefined, name: SettingName, text: string): Settings {
  const items = text.split(',').map((item) => numberOrText(item.trim()));
  const isList =
    'perLevel' in SETTING_RULES[name] && items.length > 1 && items.every((item) => typeof item === 'number');
  const entries = Object.entries({ ...settings, [name]: isList ? items : numberOrText(text) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function formatSetting(value: Settings[SettingName]): string {
  return [value ?? []]
    .flat()
    .map((item) => (typeof item === 'number' ? formatNumber(item, 3) : item))
    .join(',');
}

/** `Δt 0.02 · P 10`. */
export function describeSettings(settings: Settings, names: SettingName[]): string {
  return names
    .filter((name) => settings[name] !== undefined)
    .map((name) => (choicesOf(name) ? '' : `${SETTING_FIELDS[name].symbol} `) + formatSetting(settings[name]))
    .join(' · ');
}
