/** How each setting of a scheme is typed and shown. */
import type { SchemeChoice } from '../../src-main/runs/types.js';
import { formatExactly, formatNumber } from '../../src-worker/base/format.js';
import { SETTINGS } from '../../src-worker/run/settings.js';
import type { SchemeSettings, SettingName } from '../../src-worker/base/types.js';

export type Settings = NonNullable<SchemeChoice['settings']>;

/** The settings that are choices, on which it may depend whether another applies. */
export function decisions(settings: Settings = {}): SchemeSettings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name]) => SETTINGS[name as SettingName].choices),
  );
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
    SETTINGS[name].isPerLevel && items.length > 1 && items.every((item) => typeof item === 'number');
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
    .map(
      (name) => (SETTINGS[name].choices ? '' : `${SETTINGS[name].symbol} `) + formatSetting(settings[name]),
    )
    .join(' · ');
}
