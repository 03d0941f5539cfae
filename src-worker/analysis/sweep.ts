/** Sweeps as the user writes them, read into axes of checked values. */
import { InputError, naming } from '../base/input-error.js';
import { suggest } from '../language/model-error.js';
import { evaluateConstant } from '../system/parameters.js';
import { isSettingName, SETTING_NAMES, SETTINGS, settingProblem } from '../run/settings.js';
import { variableOf } from '../base/inputs.js';
import type { SettingName } from '../base/types.js';
import { formatCount, formatNumber } from '../base/format.js';

/** Several sweeps give every combination of their values. */
export interface Sweep {
  /** A parameter, an initial value such as `x(0)`, or a scheme setting. `setting.dt` means the setting where a parameter has its name. */
  name: string;
  /** A list `0.04,0.02`, a linear range `0.1..1:10`, or a logarithmic one `1e-3..1e-1:5:log`. */
  values: string;
}

export type SweptValue = number | string;

/** A run's swept values, by the name of their axis. A setting that the run's scheme ignores is absent. */
export type SweepPoint = Record<string, SweptValue>;

export interface SweepAxis {
  /** The parameter, or the setting in camelCase, with `setting.` before it if a parameter has that name. */
  name: string;
  /** Absent when a parameter or an initial value is swept. */
  setting?: SettingName;
  values: SweptValue[];
}

/** A bound on memory and time, chosen to allow six schemes on a grid of 100 by 100. */
export const MAX_RUNS = 60_000;
/** Settling a time takes a tenth of a second or more, so for more runs than this it would take over ten. */
export const MAX_REPEATED_RUNS = 100;
const SETTING_PREFIX = 'setting.';

/** Throws an `InputError` that names the sweep at fault. `parameters` are the names of the model's. */
export function parseSweeps(sweeps: Sweep[], parameters: Iterable<string>): SweepAxis[] {
  const known = [...parameters];
  const axes: SweepAxis[] = [];
  for (const sweep of sweeps) {
    naming(`The sweep of "${sweep.name}"`, () => {
      const target = findTarget(sweep.name.trim().normalize('NFKC'), known);
      if (axes.some(({ name }) => name === target.name)) throw new InputError('It is swept twice.');
      axes.push({ ...target, values: readValues(sweep.values, target.setting) });
    });
  }
  return axes;
}

function findTarget(written: string, parameters: string[]): Omit<SweepAxis, 'values'> {
  if (parameters.includes(written)) return { name: written };
  const variable = variableOf(written);
  if (variable) return { name: `${variable}(0)` };
  const bare = written.startsWith(SETTING_PREFIX) ? written.slice(SETTING_PREFIX.length) : written;
  const name = bare.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  if (isSettingName(name))
    return { name: parameters.includes(name) ? SETTING_PREFIX + name : name, setting: name };
  const names = [...parameters, ...SETTING_NAMES];
  const hint = suggest(name, names) || ` These can be swept: ${names.slice(-30).join(', ')}.`;
  throw new InputError(
    `There is no such parameter or setting.${hint} An initial value is written ${written}(0).`,
  );
}

function readValues(text: string, setting?: SettingName): SweptValue[] {
  const rule = setting && SETTINGS[setting];
  const read = (item: string): SweptValue[] => {
    if (rule?.choices) return [item];
    if (!item.includes('..')) return [evaluateConstant(item)];
    return readRange(item).map((value) => (rule?.isWhole ? Math.round(value) : value));
  };
  const values = [...new Set(splitList(text).flatMap(read))];
  const problem = setting && values.map((value) => settingProblem(setting, value)).find(Boolean);
  if (problem) throw new InputError(problem);
  return values;
}

/** A list of numbers and ranges, as a sweep takes it. */
export const readNumbers = (text: string): number[] => readValues(text) as number[];

function readRange(text: string): number[] {
  const [, first, last, written, log] = /^([^:]+?)\.\.([^:]+):\s*(\d+)\s*(:\s*log)?$/.exec(text) ?? [];
  if (!first) throw new InputError('Write a range as from..to:count, such as 0.1..1:10 or 1e-3..0.1:5:log.');
  const [from, to, count] = [evaluateConstant(first), evaluateConstant(last), Number(written)];
  if (count < 2 || count > MAX_RUNS)
    throw new InputError(`A range has from 2 to ${formatCount(MAX_RUNS)} values.`);
  if (log && Math.sign(from) * Math.sign(to) <= 0)
    throw new InputError('The ends of a logarithmic range must have the same sign, and not be 0.');
  return Array.from({ length: count }, (_, index) => {
    if (index === 0 || index === count - 1) return index === 0 ? from : to;
    const share = index / (count - 1);
    const value = log ? from * (to / from) ** share : from * (1 - share) + to * share;
    // Without its round-off, a value equals the same one typed in a list, and shares its results.
    const isZero = !log && Math.abs(value) < 1e-15 * Math.abs(from);
    return isZero ? 0 : Number(value.toPrecision(14));
  });
}

/** Splits at the commas outside brackets, so that `y[2,3]` and `max(a,b)` stay whole. */
export function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    if ('(['.includes(character)) depth++;
    if (')]'.includes(character)) depth--;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  const trimmed = items.map((item) => item.trim());
  if (trimmed.includes('')) throw new InputError('The list has an empty item.');
  return trimmed;
}

/** A point's value on an axis, also for a name such as `constructor`. */
export function valueAt(point: SweepPoint, name: string): SweptValue | undefined {
  return Object.hasOwn(point, name) ? point[name] : undefined;
}

export function withoutAxis(point: SweepPoint, name: string): SweepPoint {
  return Object.fromEntries(Object.entries(point).filter(([axis]) => axis !== name));
}

export function formatSwept(value: SweptValue): string {
  return typeof value === 'number' ? formatNumber(value) : value;
}

/** `eps = 0.02, micro = euler`; empty without a sweep. */
export function formatPoint(point: SweepPoint): string {
  return Object.entries(point)
    .map(([name, value]) => `${name} = ${formatSwept(value)}`)
    .join(', ');
}

/** `HMM₀¹, eps = 0.02`. */
export function withPoint(label: string, point: SweepPoint): string {
  return [label, formatPoint(point)].filter(Boolean).join(', ');
}

/** For what can sweep only the model's own numbers. */
export function parseParameterSweeps(
  sweeps: Sweep[],
  parameters: Iterable<string>,
): { name: string; values: number[] }[] {
  return parseSweeps(sweeps, parameters).map(({ name, setting, values }) => {
    if (setting)
      throw new InputError(`"${name}" is a setting of a scheme. A check sweeps parameters of the model.`);
    return { name, values: values as number[] };
  });
}
