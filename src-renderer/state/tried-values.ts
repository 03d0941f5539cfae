/** Values that stand in for a model’s own: parameters and initial values, in one map. */

/** By parameter, or by a name such as `x(0)`. */
export type Trial = ReadonlyMap<string, number>;

export const START = '(0)';

export type TrialPart = 'parameters' | 'initial';

/** The two parts of a trial, with the initial values by variable. */
export function splitTrial(trial: Iterable<[string, number]>): Record<TrialPart, Trial> {
  const [parameters, initial] = [new Map<string, number>(), new Map<string, number>()];
  for (const [name, value] of trial) {
    if (name.endsWith(START)) initial.set(name.slice(0, -START.length), value);
    else parameters.set(name, value);
  }
  return { parameters, initial };
}

export function joinTrial({ parameters, initial }: Record<TrialPart, Trial>): Trial {
  return new Map([...parameters, ...[...initial].map(([name, value]) => [name + START, value] as const)]);
}

/** A trial as the fields of a problem. An empty part is left out. */
export function overridesOf(
  trial: Iterable<[string, number]>,
): Partial<Record<TrialPart, Record<string, number>>> {
  const parts = Object.entries(splitTrial(trial)).filter(([, values]) => values.size > 0);
  return Object.fromEntries(parts.map(([part, values]) => [part, Object.fromEntries(values)]));
}
