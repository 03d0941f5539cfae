/** The table of schemes. Names, help, menus, looks and the verdict all come from it. */
import { InputError } from '../base/input-error.js';
import type { SchemeSettings, SettingName } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { suggest } from '../language/model-error.js';
import { prepareRadau, prepareRk8 } from './schemes/adaptive.js';
import { prepareHmm } from './schemes/hmm.js';
import { prepareImex } from './schemes/imex.js';
import type { SchemeInUse, Method } from './schemes/method.js';
import { prepareMgt, prepareFixedMgt, prepareAuto } from './schemes/multigrid.js';
import { prepareProjective } from './schemes/projective.js';
import { prepareRk4 } from './schemes/rk4.js';

/** How a scheme is drawn. What a family leaves open follows its order K + L and its L. */
export interface SchemeStyle {
  ink?: 'graphite' | 'slate' | 'sand' | 'violet' | 'teal' | 'olive' | 'crimson';
  marker?: 'circle' | 'triangle' | 'square' | 'diamond' | 'wedge' | 'star';
  /** Broader, and drawn over the others. */
  isBold?: boolean;
  /** Its marker is an outline, which tells two families apart. */
  isHollow?: boolean;
}

/** One scheme, or a family of them with an order K and L coarse grids. */
export interface SchemeRow {
  /** As it is typed. In a family, K or K+L follows it. */
  name: string;
  /** As it is printed. In a family, K follows as a subscript and L as a superscript. */
  label: string;
  help: string;
  /** Present for a family: the members that menus offer. */
  members?: string[];
  /** The settings that have an effect, which may depend on K, L and the choices among the settings. */
  settings: (scheme: Scheme, given: SchemeSettings) => SettingName[];
  look: SchemeStyle;
  /** Whether it may leave the full system for the slow manifold. */
  reduces: boolean;
  needsFastVariables: boolean;
  /** Set if it steps every variable by its derivative, and so cannot take a constraint. */
  needsDerivatives?: true;
  /** Whether it looks for a split in a model that names none: in every run, or in one that proves long enough to gain. */
  findsSplit?: 'always' | 'if long';
  /** Chooses what the settings leave open. */
  prepare: (kernels: Kernels, scheme: SchemeInUse, given: SchemeSettings) => Method;
}

export interface Scheme {
  name: string;
  /** K, the order evaluated at every step; 0 outside a family. */
  base: number;
  /** L, the number of coarse grids; 0 outside a family. */
  levels: number;
  row: SchemeRow;
}

export const DEFAULT_SCHEME = 'auto';

export const SCHEMES: readonly SchemeRow[] = [
  {
    name: 'hmm',
    label: 'HMM',
    help: 'the slow manifold to order K, corrected on L coarse grids, with fixed steps',
    members: ['0', '1', '2', '0+1', '1+1', '0+2'],
    settings: ({ base, levels }, { derivative, micro }) => [
      'dt',
      ...onlyIf(levels > 0, 'ratio', 'degree', 'correct'),
      ...onlyIf(base + levels > 0, 'derivative'),
      ...onlyIf(base + levels > 0 && derivative !== 'taylor', 'eta'),
      'micro',
      ...onlyIf(micro === 'euler', 'microStep', 'microSteps'),
      'layerDt',
    ],
    look: {},
    reduces: true,
    needsFastVariables: true,
    prepare: prepareHmm,
  },
  {
    name: 'mgt',
    label: 'MGT',
    help: 'the same reduction to a tolerance: every level chooses its own steps',
    members: ['0', '1', '2', '0+1', '1+1', '0+2'],
    settings: () => ['tol'],
    look: { isBold: true, isHollow: true },
    reduces: true,
    needsFastVariables: true,
    prepare: prepareFixedMgt,
  },
  {
    name: 'mgt',
    label: 'MGT',
    help: 'the same, with K and L chosen to meet the tolerance',
    settings: () => ['tol'],
    look: { ink: 'crimson', marker: 'circle', isBold: true },
    reduces: true,
    needsFastVariables: false,
    findsSplit: 'always',
    prepare: prepareMgt,
  },
  {
    name: 'auto',
    label: 'Auto',
    help: 'the slow manifold where it holds and pays, and the full system elsewhere',
    settings: () => ['tol'],
    look: { ink: 'violet', marker: 'star', isBold: true },
    reduces: true,
    needsFastVariables: false,
    findsSplit: 'if long',
    prepare: prepareAuto,
  },
  {
    name: 'rk4',
    label: 'RK4',
    help: 'the full system by classical Runge–Kutta, with fixed steps',
    settings: () => ['dt'],
    look: { ink: 'slate', marker: 'wedge' },
    reduces: false,
    needsFastVariables: false,
    needsDerivatives: true,
    prepare: prepareRk4,
  },
  {
    name: 'rk8',
    label: 'RK8',
    help: 'the full system by an explicit adaptive method of order 8',
    settings: () => ['tol'],
    look: { ink: 'sand', marker: 'square' },
    reduces: false,
    needsFastVariables: false,
    needsDerivatives: true,
    prepare: prepareRk8,
  },
  {
    name: 'radau',
    label: 'Radau',
    help: 'the full system by the implicit adaptive method Radau IIA',
    settings: () => ['tol'],
    look: { ink: 'graphite', marker: 'diamond' },
    reduces: false,
    needsFastVariables: false,
    prepare: prepareRadau,
  },
  {
    name: 'imex',
    label: 'IMEX',
    help: 'the full system by an adaptive method of order 5, implicit in the fast variables alone',
    settings: () => ['tol'],
    look: { ink: 'teal', marker: 'square' },
    reduces: false,
    needsFastVariables: true,
    needsDerivatives: true,
    prepare: prepareImex,
  },
  {
    name: 'projective',
    label: 'Projective',
    help: 'bursts of Euler steps on the full system, and projections of order 2, with fixed steps',
    settings: () => ['dt', 'microStep', 'microSteps'],
    look: { ink: 'olive', marker: 'triangle' },
    reduces: false,
    needsFastVariables: true,
    needsDerivatives: true,
    prepare: prepareProjective,
  },
];

function onlyIf(condition: boolean, ...names: SettingName[]): SettingName[] {
  return condition ? names : [];
}

/** `radau`, or `hmmK+L` for a family. */
export function schemePattern({ name, members }: SchemeRow): string {
  return members ? `${name}K+L` : name;
}

/** The names that menus offer from a row. */
export function offeredSchemes({ name, members = [''] }: SchemeRow): string[] {
  return members.map((member) => name + member);
}

/** Beyond this K + L, even exact derivatives carry nothing that double precision can hold. */
const MAX_ORDER = 16;

export function parseScheme(text: string): Scheme {
  const name = text.trim().toLowerCase();
  const named = SCHEMES.find((row) => !row.members && row.name === name);
  if (named) return { name, base: 0, levels: 0, row: named };
  const [, family, k, l = 0] = /^([a-z]+)(\d+)(?:\+(\d+))?$/.exec(name) ?? [];
  const row = SCHEMES.find((row) => row.members && row.name === family);
  if (!row) {
    const hint = suggest(name, SCHEMES.flatMap(offeredSchemes));
    const names = SCHEMES.map(({ name, members }) =>
      members ? `${name}K, ${name}K+L (such as ${name}0+1)` : name,
    );
    throw new InputError(`Unknown scheme "${text}".${hint} The schemes are ${names.join(', ')}.`);
  }
  const [base, levels] = [Number(k), Number(l)];
  if (base + levels > MAX_ORDER)
    throw new InputError(`The order K + L of "${text}" may be at most ${MAX_ORDER}.`);
  return { name: `${family}${base}${levels > 0 ? `+${levels}` : ''}`, base, levels, row };
}

const inDigits = (value: number, digits: string): string =>
  [...String(value)].map((digit) => digits[Number(digit)]).join('');

/** The name as the paper writes it, such as HMM₀¹. */
export function schemeLabel(text: string): string {
  const { row, base, levels } = parseScheme(text);
  if (!row.members) return row.label;
  return `${row.label}${inDigits(base, '₀₁₂₃₄₅₆₇₈₉')}${levels > 0 ? inDigits(levels, '⁰¹²³⁴⁵⁶⁷⁸⁹') : ''}`;
}

/** The settings that have an effect on a scheme, given the choices already made. */
export function settingNames(text: string, settings: SchemeSettings = {}): SettingName[] {
  const scheme = parseScheme(text);
  return scheme.row.settings(scheme, settings);
}

export function relevantSettings(text: string, settings: SchemeSettings = {}): SchemeSettings {
  const given = settingNames(text, settings).filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}

export function prepareMethod(
  kernels: Kernels,
  scheme: Scheme,
  given: SchemeSettings,
  staysReduced?: boolean,
): Method {
  const { base, levels, row } = scheme;
  return row.prepare(
    kernels,
    { base, levels, staysReduced, settingNames: (chosen) => row.settings(scheme, chosen) },
    given,
  );
}
