import { InputError } from '../base/input-error.js';
import { rmsMeasures } from '../base/residuals.js';
import type { Diagnostic, Observations, Problem } from '../base/types.js';
import { suggest } from '../language/model-error.js';
import type { Output, System } from '../system/system.js';
import { elapsedAt, requireWithin } from './chosen-times.js';

export function checkObservations(system: System, { observations, measures = {} }: Problem): void {
  if (!observations) return;
  const { times, values } = observations;
  requireWithin(system, times, 'The observation at');
  const known = system.outputs.map(({ name }) => name);
  if (Object.keys(values).length === 0) throw new InputError('The observations name no variable.');
  for (const [name, column] of Object.entries(values)) {
    if (!known.includes(name))
      throw new InputError(
        `"${name}" is observed, but the model has no such variable or quantity.${suggest(name, known)}`,
      );
    if (column.length !== times.length)
      throw new InputError(`There are ${times.length} times, but ${column.length} observations of ${name}.`);
  }
  const taken = rmsMeasures(observations).find(([name]) => Object.hasOwn(measures, name));
  if (taken)
    throw new InputError(
      `"${taken[0]}" measures the distance from the data. Give your measure another name.`,
    );
}

/** Holds a run against observations, each at its own time. */
export class Residuals {
  /** Observed less computed, in the order of the observations. */
  readonly byName: Record<string, number[]>;
  warning: Diagnostic | undefined;
  private readonly outputs: Output[];
  /** The rows still to come, the earliest last. */
  private readonly pending: number[];

  constructor(
    private readonly system: System,
    private readonly observations: Observations,
  ) {
    const { times, values } = observations;
    this.outputs = system.outputs.filter(({ name }) => Object.hasOwn(values, name));
    this.byName = Object.fromEntries(Object.keys(values).map((name) => [name, times.map(() => NaN)]));
    this.pending = times.map((_, row) => row).sort((a, b) => times[b] - times[a]);
  }

  /** Counted from the start of the span. */
  get nextTime(): number {
    const row = this.pending.at(-1);
    return row === undefined ? Infinity : elapsedAt(this.system, this.observations.times[row]);
  }

  /** Takes the model's values at `nextTime`. */
  take(valueOf: (output: Output) => number): void {
    const row = this.pending.pop() as number;
    for (const output of this.outputs) {
      const [observed, computed] = [this.observations.values[output.name][row], valueOf(output)];
      if (observed === null) continue;
      if (Number.isFinite(computed)) this.byName[output.name][row] = observed - computed;
      else
        this.warning ??= {
          kind: 'model',
          time: this.observations.times[row],
          cause: `${output.name} is observed here but has no finite value, so there is no root mean square.`,
          remedy: 'Look for a division by zero, or leave out that observation.',
        };
    }
  }

  measures(): [name: string, value: number][] {
    const { values } = this.observations;
    return rmsMeasures(this.observations).map(([measure, names]) => {
      const all = names.flatMap((name) => this.byName[name].filter((_, row) => values[name][row] !== null));
      return [measure, all.reduce((norm, value) => Math.hypot(norm, value), 0) / Math.sqrt(all.length)];
    });
  }
}
