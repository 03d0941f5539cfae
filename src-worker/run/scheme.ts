import { InputError } from '../base/input-error.js';
import type { SchemeSettings } from '../base/types.js';
import { suggest } from '../language/model-error.js';

export interface HmmScheme {
  kind: 'hmm';
  name: string;
  /** K, the order evaluated at every step. */
  base: number;
  /** L, the number of coarse grids. */
  levels: number;
}

const NAMED_SCHEMES = {
  auto: { label: 'Auto', settings: ['tol'] },
  rk4: { label: 'RK4', settings: ['dt'] },
  rk8: { label: 'RK8', settings: ['tol'] },
  radau: { label: 'Radau', settings: ['tol'] },
} satisfies Record<string, { label: string; settings: (keyof SchemeSettings)[] }>;

export const NAMED_SCHEME_NAMES = Object.keys(NAMED_SCHEMES);

export type Scheme = HmmScheme | { kind: keyof typeof NAMED_SCHEMES; name: string };

/** Beyond this K + L, even exact derivatives carry nothing that double precision can hold. */
const HIGHEST_ORDER = 16;

export function parseScheme(text: string): Scheme {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(NAMED_SCHEMES, name)) return { kind: name as keyof typeof NAMED_SCHEMES, name };
  const match = /^hmm(\d+)(?:\+(\d+))?$/.exec(name);
  if (!match) {
    const named = Object.keys(NAMED_SCHEMES);
    const hint = suggest(name, [...named, 'hmm0', 'hmm1', 'hmm2', 'hmm0+1', 'hmm1+1']);
    throw new InputError(
      `Unknown scheme "${text}".${hint} The schemes are hmmK, hmmK+L (such as hmm0+1), ${named.join(', ')}.`,
    );
  }
  const [base, levels] = [Number(match[1]), Number(match[2] ?? 0)];
  if (base + levels > HIGHEST_ORDER)
    throw new InputError(`The order K + L of "${text}" may be at most ${HIGHEST_ORDER}.`);
  return { kind: 'hmm', name: `hmm${base}${levels > 0 ? `+${levels}` : ''}`, base, levels };
}

const inDigits = (value: number, digits: string): string =>
  [...String(value)].map((digit) => digits[Number(digit)]).join('');

/** The name as the paper writes it, such as HMM₀¹. */
export function schemeLabel(text: string): string {
  const scheme = parseScheme(text);
  if (scheme.kind !== 'hmm') return NAMED_SCHEMES[scheme.kind].label;
  return `HMM${inDigits(scheme.base, '₀₁₂₃₄₅₆₇₈₉')}${scheme.levels > 0 ? inDigits(scheme.levels, '⁰¹²³⁴⁵⁶⁷⁸⁹') : ''}`;
}

/** The settings that have an effect on a scheme, given the choices already made. */
export function settingNames(text: string, settings: SchemeSettings = {}): (keyof SchemeSettings)[] {
  const scheme = parseScheme(text);
  if (scheme.kind !== 'hmm') return NAMED_SCHEMES[scheme.kind].settings;
  const names: (keyof SchemeSettings)[] = ['dt'];
  if (scheme.levels > 0) names.push('ratio', 'degree', 'correct');
  if (scheme.base + scheme.levels > 0) names.push('derivative');
  if (scheme.base + scheme.levels > 0 && settings.derivative !== 'taylor') names.push('eta');
  names.push('micro');
  if (settings.micro === 'euler') names.push('microStep', 'microSteps');
  return [...names, 'layerDt'];
}

export function relevantSettings(text: string, settings: SchemeSettings = {}): SchemeSettings {
  const given = settingNames(text, settings).filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}
