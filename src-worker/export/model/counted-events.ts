/** For formats whose events have only conditions. */
import { call, substitute } from '../../import/expressions.js';
import { printExpression } from '../../language/print.js';
import { evaluateConstant } from '../../system/parameters.js';
import { joined, nameAt, numberAt } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import type { ScalarEvent, WrittenModel } from '../../reduce/written/types.js';

export type ConditionalEvent = ScalarEvent & { trigger: { kind: 'when' } };

/** The last time of `every` may be missed by this share of its period, as round-off does. */
const SLACK = 1e-9;
const NEVER = 1e30;

/** Each timed event becomes `when t - delay >= its time`. `every` gets a parameter that counts its firings. */
export function withConditions(
  model: WrittenModel,
  delay = 0,
): Omit<WrittenModel, 'events'> & { events: ConditionalEvent[] } {
  const [constants, values] = [[...model.constants], { ...model.values }];
  const isTaken = (name: string): boolean =>
    name in values || model.quantities.some((own) => own.name === name);
  const now = delay ? joined(nameAt('t'), '-', numberAt(delay)) : nameAt('t');
  const onReaching = (time: Expression): ConditionalEvent['trigger'] => ({
    kind: 'when',
    condition: joined(now, '>=', time),
    options: ['initially'],
  });
  const formulas = new Map(model.quantities.map(({ name, value }) => [name, value]));
  const withoutQuantities = (value: Expression): Expression =>
    substitute(value, (name) =>
      formulas.has(name) ? withoutQuantities(formulas.get(name) as Expression) : nameAt(name),
    );
  const valueOf = (time: Expression): number =>
    evaluateConstant(printExpression(withoutQuantities(time)), new Map(Object.entries(values)));

  const events = model.events.flatMap((event): ConditionalEvent[] => {
    const { trigger } = event;
    if (trigger.kind === 'when') return [{ ...event, trigger }];
    if (trigger.kind === 'at')
      return trigger.times
        .filter((time) => valueOf(time) >= model.start)
        .map((time) => ({ ...event, trigger: onReaching(time) }));
    const { period, from = model.time.from, to } = trigger;
    let name = 'fired';
    for (let count = 2; isTaken(name); count++) name = `fired${count}`;
    values[name] = Math.max(0, Math.ceil((model.start - valueOf(from)) / valueOf(period) - SLACK));
    constants.push({ name, value: numberAt(values[name]) });
    const steps = joined(nameAt(name), '*', period);
    const next = from.kind === 'number' && from.value === 0 ? steps : joined(from, '+', steps);
    const due =
      to &&
      call(
        'if',
        joined(joined(next, '-', joined(numberAt(SLACK), '*', period)), '<=', to),
        next,
        numberAt(NEVER),
      );
    const assignments = [...event.assignments, { name, value: joined(nameAt(name), '+', numberAt(1)) }];
    return [{ ...event, trigger: onReaching(due ?? next), assignments }];
  });
  return { ...model, constants, values, events };
}
