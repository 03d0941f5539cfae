/** SBML states three options for every event. The text keeps those that can make a difference. */
import type { EventOption, Expression } from '../../language/syntax.js';
import { isTime } from '../events.js';
import { namesIn } from '../expressions.js';
import type { SbmlNetwork, NetworkEvent } from './network.js';

/** The number that the time must reach or pass, where that is the whole condition. */
function thresholdOf(condition: Expression): { time: number; isStrict: boolean } | undefined {
  if (condition.kind !== 'binary') return undefined;
  const { left, operator, right } = condition;
  const [bound, rising] = isTime(left) ? [right, '>'] : isTime(right) ? [left, '<'] : [];
  if (bound?.kind !== 'number' || operator[0] !== rising) return undefined;
  return { time: bound.value, isStrict: operator === rising };
}

export class EventOptions {
  private readonly setters = new Map<string, NetworkEvent[]>();

  constructor(
    private readonly network: SbmlNetwork,
    private readonly varying: Set<string>,
  ) {
    for (const event of network.events) {
      for (const { name } of event.assignments.keys()) {
        if (!this.setters.has(name)) this.setters.set(name, []);
        this.setters.get(name)?.push(event);
      }
    }
  }

  /** The time at which an event fires, if it is as plain as `at 5`. */
  fixedTimeOf({ condition, delay, initialValue }: NetworkEvent): number | undefined {
    const threshold = thresholdOf(condition);
    if (!threshold || threshold.isStrict || delay) return undefined;
    const { start } = this.network;
    return threshold.time > start || (threshold.time === start && !initialValue) ? threshold.time : undefined;
  }

  of(event: NetworkEvent): EventOption[] {
    const { condition, initialValue, persistent, useValuesFromTriggerTime, assignments } = event;
    const threshold = thresholdOf(condition);
    const values = [...assignments.values()];
    // Another event may also trigger this one again while it waits, and it then reads what it has set itself.
    const isUnsteady = this.mayChange([condition], event);
    const readsChanges = this.mayChange(values, event) || (isUnsteady && this.isVarying(values));
    const matters: [EventOption, boolean][] = [
      ['initially', !initialValue && !(threshold && threshold.time > this.network.start)],
      ['cancellable', !persistent && !threshold && isUnsteady],
      ['snapshot', useValuesFromTriggerTime && readsChanges],
    ];
    return matters.flatMap(([option, isNeeded]) => (isNeeded ? [option] : []));
  }

  /** Whether any of the formulas can change between an event's trigger and its firing. */
  mayChange(formulas: Expression[], event: NetworkEvent): boolean {
    if (event.delay) return this.isVarying(formulas);
    return [...this.inputsOf(formulas)].some((name) =>
      this.setters.get(name)?.some((other) => this.mayCoincide(event, other)),
    );
  }

  /** Whether the order of the lines can decide a result. */
  hasTies(): boolean {
    return this.network.events.some((event) => {
      const { condition, priority, assignments } = event;
      const used = this.inputsOf([condition, ...assignments.values()]);
      const isTied = ({ priority: other }: NetworkEvent): boolean =>
        priority?.kind !== 'number' || other?.kind !== 'number' || priority.value === other.value;
      return [...used, ...[...assignments.keys()].map(({ name }) => name)].some((name) =>
        this.setters.get(name)?.some((other) => this.mayCoincide(event, other) && isTied(other)),
      );
    });
  }

  private mayCoincide(one: NetworkEvent, other: NetworkEvent): boolean {
    const [a, b] = [one, other].map(({ condition, delay }) =>
      delay ? undefined : thresholdOf(condition)?.time,
    );
    return (
      one !== other && (a === undefined || b === undefined || a === b || Math.max(a, b) <= this.network.start)
    );
  }

  private isVarying(formulas: Expression[]): boolean {
    return formulas.some((formula) => [...namesIn(formula)].some((name) => this.varying.has(name)));
  }

  /** The names that formulas read, directly or through rules and compartments. */
  private inputsOf(formulas: Expression[]): Set<string> {
    const names = new Set<string>();
    for (const formula of formulas) namesIn(formula, names);
    for (const name of names) {
      const { assigned, volume } = this.network.entities.get(name) ?? {};
      if (assigned) namesIn(assigned.value, names);
      else if (volume) names.add(volume);
    }
    return names;
  }
}
