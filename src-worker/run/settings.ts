/** The table of settings. Flags, help, fields in the window, checks, the project's schema and labels come from it. */
import { InputError } from '../base/input-error.js';
import type { SchemeSettings, SettingName } from '../base/types.js';
import { parseScheme } from './schemes.js';

export interface SettingRow {
  /** In a field, a table or a chart. */
  label: string;
  /** Where room is short. */
  symbol: string;
  /** At the start of a message. */
  title: string;
  /** One line, for `--help` and under its field. */
  help: string;
  /** What `--help` calls the flag's value. */
  argument: string;
  /** Present where it is a word. Otherwise it is a number, and positive unless `range` says otherwise. */
  choices?: readonly string[];
  range?: [from: number, to: number];
  isWhole?: boolean;
  /** It may be a list, with a value for each coarse grid. */
  isPerLevel?: boolean;
  /** Its value says what it is, so a run's label leaves out its name. */
  isSelfNaming?: boolean;
  /** The window folds it away. */
  isRare?: boolean;
  /** The values with which the window starts a sweep of it. */
  sweep: string;
}

export const SETTINGS: Record<SettingName, SettingRow> = {
  dt: {
    label: 'Step Δt',
    symbol: 'Δt',
    title: 'The step dt',
    help: 'The fixed step, or macro step.',
    argument: 'step',
    sweep: '0.02, 0.01, 0.005',
  },
  ratio: {
    label: 'Ratio P',
    symbol: 'P',
    title: 'The ratio',
    help: 'Steps per correction, or one per level: 10,5.',
    argument: 'P,...',
    range: [1, 1e6],
    isWhole: true,
    isPerLevel: true,
    sweep: '2, 5, 10',
  },
  degree: {
    label: 'Degree m',
    symbol: 'm',
    title: 'The degree',
    help: 'Extrapolation degree, or one per level: 3,2.',
    argument: 'm,...',
    range: [0, 12],
    isWhole: true,
    isPerLevel: true,
    sweep: '1, 2, 3',
  },
  eta: {
    label: 'Step η',
    symbol: 'η',
    title: 'The difference step eta',
    help: 'The difference step; tiny ones add noise.',
    argument: 'step',
    isRare: true,
    sweep: '1e-6..1e-3:4:log',
  },
  layerDt: {
    label: 'Layer step',
    symbol: 'layer Δt',
    title: 'The layer step',
    help: 'The step in the initial layer.',
    argument: 'step',
    isRare: true,
    sweep: '1e-3, 1e-4',
  },
  micro: {
    label: 'Micro-solver',
    symbol: 'micro',
    title: 'The micro-solver',
    help: 'How the fast variables are solved for.',
    argument: 'solver',
    choices: ['newton', 'euler', 'exact'],
    isSelfNaming: true,
    isRare: true,
    sweep: 'newton, euler',
  },
  microStep: {
    label: 'Euler step',
    symbol: 'δt/ε',
    title: "Euler's step",
    help: 'The Euler step, as a multiple of ε.',
    argument: 'multiple',
    isRare: true,
    sweep: '0.1, 0.2, 0.5',
  },
  microSteps: {
    label: 'Euler count',
    symbol: 'M',
    title: 'The number of Euler steps',
    help: 'The Euler steps in each micro-solve.',
    argument: 'count',
    range: [1, 1e6],
    isWhole: true,
    isRare: true,
    sweep: '5, 10, 20',
  },
  derivative: {
    label: 'Derivative',
    symbol: 'derivative',
    title: 'The derivative',
    help: 'How ∇Γ·F is taken along the flow.',
    argument: 'kind',
    choices: ['forward', 'central', 'taylor'],
    isRare: true,
    sweep: 'forward, central',
  },
  correct: {
    label: 'Correction',
    symbol: 'correct',
    title: 'The correction',
    help: 'What the coarse grids extrapolate.',
    argument: 'what',
    choices: ['field', 'manifold'],
    isSelfNaming: true,
    isRare: true,
    sweep: 'field, manifold',
  },
  tol: {
    label: 'Tolerance',
    symbol: 'tol',
    title: 'The tolerance',
    help: 'Relative error per step; 1e-8 by default.',
    argument: 'tolerance',
    range: [1e-15, 0.1],
    sweep: '1e-9..1e-3:4:log',
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export const isSettingName = (name: string): name is SettingName => Object.hasOwn(SETTINGS, name);

/** `--layer-dt` for `layerDt`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Why a value cannot serve as a setting; nothing if it can. A list is held against the levels of `scheme`. */
export function settingProblem(name: SettingName, value: unknown, scheme?: string): string | undefined {
  const { title, choices, range, isWhole, isPerLevel } = SETTINGS[name];
  if (choices) {
    return choices.includes(value as string)
      ? undefined
      : `${title} must be one of ${choices.join(', ')}, not "${value}".`;
  }
  const values: unknown[] = isPerLevel && Array.isArray(value) ? value : [value];
  const parsed = values === value && scheme !== undefined ? parseScheme(scheme) : undefined;
  if (parsed?.row.members && values.length !== parsed.levels) {
    return `${title} has ${values.length} values, but ${parsed.name} has ${parsed.levels} coarse ${parsed.levels === 1 ? 'level' : 'levels'}. Give one value, or one for each level.`;
  }
  const [from, to] = range ?? [Number.MIN_VALUE, Number.MAX_VALUE];
  const isSound = (item: unknown): boolean =>
    typeof item === 'number' && item >= from && item <= to && (!isWhole || Number.isInteger(item));
  if (values.every(isSound)) return undefined;
  const wanted = range ? `a ${isWhole ? 'whole ' : ''}number from ${from} to ${to}` : 'a positive number';
  return `${title} must be ${wanted}, not ${value}.`;
}

export function checkSettings(scheme: string, settings: SchemeSettings): void {
  for (const [name, value] of Object.entries(settings)) {
    const problem = settingProblem(name as SettingName, value, scheme);
    if (problem) throw new InputError(problem);
  }
}
