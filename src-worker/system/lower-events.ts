import { freeIndices, indicesOf } from '../language/events.js';
import { failIn, type Fail } from '../language/model-error.js';
import { partsOf, type EventDeclaration, type Expression, type Model } from '../language/syntax.js';
import { truthOf } from './builtins.js';
import { currentOf, decide, memberOf, type ConstantNode } from './graph.js';
import type { EquationLowering } from './lower-equations.js';
import type { Scope } from './lower-expression.js';
import type { Clock, EventLine } from './system.js';

export function lowerEvent(model: Model, lowering: EquationLowering, event: EventDeclaration): EventLine {
  const { graph } = lowering;
  const { trigger, priority, at } = event;
  const indices = indicesOf(model, event);
  const scope = lowering.scopeOver(indices, at);
  const when = trigger.kind === 'when' ? trigger : undefined;
  const valueOf = (index: string, member: number): number =>
    memberOf(currentOf(scope.bound.get(index) as ConstantNode), member);
  return {
    line: at.line,
    domain: scope.domain,
    describeMember: (member) => indices.map((index) => `${index} = ${valueOf(index, member)}`).join(', '),
    condition: when && truthOf(graph, lowering.lower(when.condition, scope)),
    clocks: lowerClocks(lowering, event, scope, failIn(model.text)),
    delay: when?.delay ? lowering.lower(when.delay, scope) : graph.zero,
    priority: priority ? lowering.lower(priority, scope) : graph.zero,
    options: when?.options ?? [],
    assignments: event.assignments.map(({ target, value }) => {
      const further = freeIndices(model, [target]).filter((index) => !indices.includes(index));
      const own = further.length > 0 ? lowering.scopeOver([...further, ...indices], target.at) : scope;
      return { slots: lowering.slotsOf(target, own), domain: own.domain, value: lowering.lower(value, own) };
    }),
  };
}

function lowerClocks(
  lowering: EquationLowering,
  { trigger }: EventDeclaration,
  scope: Scope,
  fail: Fail,
): Clock[] {
  const constant = (
    expression: Expression,
    what = 'The time of an event',
    above = -Infinity,
  ): ConstantNode => {
    const node = lowering.lower(expression, scope) as ConstantNode;
    const isBad = (value: number): boolean => !(value > above && value < Infinity);
    if (decide(node, (values) => (typeof values === 'number' ? isBad(values) : values.some(isBad))))
      fail(`${what} must be a ${above === 0 ? 'positive' : 'finite'} number.`, expression.at);
    return node;
  };
  if (trigger.kind === 'when') return [];
  if (trigger.kind === 'at') return trigger.times.map((time) => ({ first: constant(time) }));
  const [first, last] = [trigger.from, trigger.to].map((end) => end && constant(end));
  return [{ first, last, period: constant(trigger.period, 'The period of an event', 0) }];
}

/** A parameter is worked out once, which may surprise where it is made of one that an event sets. */
export function staleParameterWarnings({ parameters, setByEvents }: Model): string[] {
  return [...parameters.values()].flatMap(({ name, value, at }) => {
    const used = partsOf(value).find((part) => part.kind === 'name' && setByEvents.has(part.name));
    if (used?.kind !== 'name' || setByEvents.has(name)) return [];
    return `Line ${at.line}: "${name}" keeps its first value when an event sets "${used.name}". To make it follow, define it without param.`;
  });
}
