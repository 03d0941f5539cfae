import type { Problem } from './types.js';

/** The `x` of `x(0)`; nothing for the name of a parameter. */
export const variableOf = (name: string): string | undefined =>
  /^(.+)\(0\)$/.exec(name.replace(/\s/g, ''))?.[1];

/** A problem with further values, each named as a parameter or as `x(0)`. */
export function withValues(problem: Problem, values: Record<string, number>): Problem {
  const entries = Object.entries(values);
  const starts = entries.flatMap(([name, value]) => (variableOf(name) ? [[variableOf(name), value]] : []));
  return {
    ...problem,
    parameters: {
      ...problem.parameters,
      ...Object.fromEntries(entries.filter(([name]) => !variableOf(name))),
    },
    ...(starts.length > 0 && { initial: { ...problem.initial, ...Object.fromEntries(starts) } }),
  };
}
