/** The `mgt-hmm run` commands that reproduce an experiment. */
import { writtenSettings, type ChoiceSettings, type SchemeChoice } from '../analysis/choices.js';
import { NEW_RANKING } from '../analysis/error-measure.js';
import { parseSweeps, type SweepAxis } from '../analysis/sweep.js';
import { InputError } from '../base/input-error.js';
import { variableOf } from '../base/inputs.js';
import { parseModel } from '../language/model.js';
import type { Model } from '../language/syntax.js';
import { parseScheme } from '../run/schemes.js';
import { flagOf, SETTINGS } from '../run/settings.js';
import { evaluateConstant, evaluateParameters } from '../system/parameters.js';
import { printable } from './safe-text.js';
import type { ExportedSetUp } from './types.js';

interface Group {
  schemes: SchemeChoice[];
  settings: ChoiceSettings;
}

/**
 * One word for sh and for PowerShell, where a bare comma makes an array and a leading dash a parameter. Double quotes
 * serve cmd too. Only a text with both an apostrophe and a character that they expand is for sh alone.
 */
export function shellWord(text: string): string {
  if (/^(--[a-z-]+|[\w+./][\w+./:=-]*)$/.test(text)) return text;
  return /["$`\\!%“”„]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** One command for each set of schemes whose settings agree. `source` is an example's name, or the model's file. */
export function runCommands(setUp: ExportedSetUp, source: string): string[] {
  const { parameters = {}, sweeps = [], fast, tEnd, samples, store, logTime, repeat, reference } = setUp;
  const model = parseModel(setUp.model);
  const axes = parseSweeps(sweeps, model.parameters.keys());
  const starts = Object.entries(setUp.initial ?? {}).map(([name, value]) => [`${name}(0)`, value]);
  const assignments = [...Object.entries(parameters), ...starts]
    .filter(([name]) => !axes.some((axis) => axis.name === name))
    .map(([name, value]) => `${name}=${value}`);
  const choices = setUp.schemes.map((choice) => withWholeNumbers(choice, model, parameters, axes));

  return groupsOf(choices, axes).map(({ schemes, settings }) => {
    const scheme = schemes.map((choice) => parseScheme(choice.scheme).name);
    const words = [
      ...flags({ scheme, ...settings, set: assignments, fast, tEnd }),
      ...sweeps.flatMap(({ name, values }) => flags({ sweep: `${name}=${values}` })),
      ...Object.entries(setUp.measures ?? {}).flatMap(([name, text]) =>
        flags({ measure: name === text ? text : `${name}=${text}` }),
      ),
      ...flags({ samples, store, repeat, rankBy: setUp.rankBy === NEW_RANKING ? undefined : setUp.rankBy }),
      ...flags({ times: setUp.times, data: setUp.data?.name }),
      ...Object.entries(setUp.data?.columns ?? {}).flatMap((pair) => flags({ column: pair.join('=') })),
      ...flags({ target: setUp.target }),
      ...(logTime ? ['--log-time'] : []),
      ...(reference === false ? ['--no-reference'] : []),
    ];
    return ['mgt-hmm', 'run', source, ...words].map(shellWord).join(' ');
  });
}

function flags(values: object): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const text = printable(String(value ?? '')).replace(/\s+/g, ' ');
    return text === '' ? [] : [flagOf(name), text];
  });
}

/** A flag goes to every scheme that uses it, so schemes share a command only if that changes none of them. */
function groupsOf(choices: SchemeChoice[], axes: SweepAxis[]): Group[] {
  const signature = (choice: SchemeChoice): string => JSON.stringify(usedSettings(choice, axes));
  const groups: Group[] = [];
  for (const choice of choices) {
    const joined = ({ schemes, settings }: Group): Group => ({
      schemes: [...schemes, choice],
      settings: { ...settings, ...choice.settings },
    });
    const index = groups
      .map(joined)
      .findIndex(({ schemes, settings }) =>
        schemes.every((own) => signature(own) === signature({ scheme: own.scheme, settings })),
      );
    if (index < 0) groups.push(joined({ schemes: [], settings: {} }));
    else groups[index] = joined(groups[index]);
  }
  return groups;
}

/** The settings that reach a run: not those that a sweep replaces, but Euler's if a sweep may choose Euler. */
function usedSettings({ scheme, settings }: SchemeChoice, axes: SweepAxis[]): ChoiceSettings {
  const isSwept = (name: string): boolean => axes.some(({ setting }) => setting === name);
  const written = writtenSettings({
    scheme,
    settings: isSwept('micro') ? { ...settings, micro: 'euler' } : settings,
  });
  return Object.fromEntries(Object.entries(written).filter(([name]) => !isSwept(name)));
}

/** The flags of whole numbers take no expression, so those are evaluated here. */
function withWholeNumbers(
  choice: SchemeChoice,
  model: Model,
  parameters: Record<string, number>,
  axes: SweepAxis[],
): SchemeChoice {
  const moves = axes.flatMap(({ name, setting, values }) =>
    setting || variableOf(name) ? [] : values.map((value) => ({ [name]: Number(value) })),
  );
  const entries = Object.entries(usedSettings(choice, axes)).map(([name, value]) => {
    const key = name as keyof ChoiceSettings;
    const rule = SETTINGS[key];
    if (typeof value !== 'string' || !rule.isWhole) return [key, value];
    const [first, ...others] = [{}, ...moves].map((move) =>
      evaluateConstant(value, evaluateParameters(model, { ...parameters, ...move })),
    );
    if (others.every((other) => other === first)) return [key, first];
    throw new InputError(
      `${rule.title} follows a sweep, which ${flagOf(key)} cannot. Save the project, and run its file.`,
    );
  });
  return { scheme: choice.scheme, settings: Object.fromEntries(entries) as ChoiceSettings };
}
