/** A scheme as an experiment asks for it: its settings may be expressions, which follow a sweep. */
import { naming } from '../base/input-error.js';
import { evaluateConstant } from '../system/parameters.js';
import { relevantSettings, schemeLabel } from '../run/schemes.js';
import { SETTINGS } from '../run/settings.js';
import type { SchemeSettings, SettingName } from '../base/types.js';

/** A numeric setting may also be an expression of the parameters, such as `eps/2`. */
export type ChoiceSettings = {
  [Name in keyof SchemeSettings]:
    SchemeSettings[Name] | (number extends SchemeSettings[Name] ? string : never);
};

export interface SchemeChoice {
  scheme: string;
  settings?: ChoiceSettings;
}

/** The settings that have an effect on the scheme, as written. */
export function writtenSettings({ scheme, settings }: SchemeChoice): ChoiceSettings {
  return relevantSettings(scheme, settings as SchemeSettings);
}

/** The settings that have an effect on the scheme, with each expression evaluated. */
export function resolveSettings(
  choice: SchemeChoice,
  parameters: ReadonlyMap<string, number>,
): SchemeSettings {
  const entries = Object.entries(writtenSettings(choice)).map(([name, value]) => {
    const rule = SETTINGS[name as SettingName];
    const isExpression = typeof value === 'string' && !rule.choices;
    return [name, isExpression ? naming(rule.title, () => evaluateConstant(value, parameters)) : value];
  });
  return Object.fromEntries(entries) as SchemeSettings;
}

/** Each scheme's label, with the settings that tell it from other choices of that scheme: `HMM₀¹ (dt 0.1)`. */
export function choiceLabels(choices: SchemeChoice[]): string[] {
  const described = choices.map((choice) => ({
    label: schemeLabel(choice.scheme),
    settings: new Map(Object.entries(writtenSettings(choice)).map(([name, value]) => [name, String(value)])),
  }));
  return described.map(({ label, settings }) => {
    const twins = described.filter((other) => other.label === label);
    const own = [...settings]
      .filter(([name, value]) => twins.some((twin) => twin.settings.get(name) !== value))
      .map(([name, value]) => (SETTINGS[name as SettingName].isSelfNaming ? value : `${name} ${value}`));
    return own.length > 0 ? `${label} (${own.join(', ')})` : label;
  });
}
