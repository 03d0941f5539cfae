import { InputError } from '../base/input-error.js';
import type { SchemeSettings } from '../base/types.js';
import { parseScheme } from './scheme.js';

type Rule = { title: string } & (
  { choices: readonly string[] } | { from?: number; to?: number; whole?: boolean; perLevel?: boolean }
);

/** What each setting may be. A number without a lower bound must be positive. */
export const SETTING_RULES = {
  dt: { title: 'The step dt' },
  ratio: { title: 'The ratio', from: 1, to: 1e6, whole: true, perLevel: true },
  degree: { title: 'The degree', from: 0, to: 12, whole: true, perLevel: true },
  eta: { title: 'The difference step eta' },
  layerDt: { title: 'The layer step' },
  micro: { title: 'The micro-solver', choices: ['newton', 'euler', 'exact'] },
  microStep: { title: "Euler's step" },
  microSteps: { title: 'The number of Euler steps', from: 1, to: 1e6, whole: true },
  derivative: { title: 'The derivative', choices: ['forward', 'central', 'taylor'] },
  correct: { title: 'The correction', choices: ['field', 'manifold'] },
  tol: { title: 'The tolerance', from: 1e-15, to: 0.1 },
} as const satisfies Record<keyof SchemeSettings, Rule>;

/** Why a value cannot serve as a scheme's setting; nothing if it can. */
export function settingProblem(
  scheme: string,
  name: keyof SchemeSettings,
  value: unknown,
): string | undefined {
  const rule: Rule = SETTING_RULES[name];
  if ('choices' in rule) {
    return rule.choices.includes(value as string)
      ? undefined
      : `${rule.title} must be one of ${rule.choices.join(', ')}, not "${value}".`;
  }
  const parsed = parseScheme(scheme);
  const values: unknown[] = rule.perLevel && Array.isArray(value) ? value : [value];
  if (values === value && parsed.kind === 'hmm' && values.length !== parsed.levels) {
    return `${rule.title} has ${values.length} values, but ${parsed.name} has ${parsed.levels} coarse ${parsed.levels === 1 ? 'level' : 'levels'}. Give one value, or one for each level.`;
  }
  const { from = Number.MIN_VALUE, to = Number.MAX_VALUE, whole } = rule;
  const isSound = (item: unknown): boolean =>
    typeof item === 'number' && item >= from && item <= to && (!whole || Number.isInteger(item));
  if (values.every(isSound)) return undefined;
  const wanted =
    rule.from === undefined ? 'a positive number' : `a ${whole ? 'whole ' : ''}number from ${from} to ${to}`;
  return `${rule.title} must be ${wanted}, not ${value}.`;
}

export function checkSettings(scheme: string, settings: SchemeSettings): void {
  for (const [name, value] of Object.entries(settings)) {
    const problem = settingProblem(scheme, name as keyof SchemeSettings, value);
    if (problem) throw new InputError(problem);
  }
}
