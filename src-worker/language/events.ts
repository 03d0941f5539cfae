/** What follows from an event's text alone. */
import { suggest, type Fail } from './model-error.js';
import { childrenOf, type EventDeclaration, type Expression, type Model } from './syntax.js';

/** The expressions that say when a timed event fires. They are constants. */
export function timesOf({ trigger }: Pick<EventDeclaration, 'trigger'>): Expression[] {
  if (trigger.kind === 'when') return [];
  return trigger.kind === 'at'
    ? trigger.times
    : [trigger.period, trigger.from ?? [], trigger.to ?? []].flat();
}

/** The expressions before the colon that are read as the run goes. */
export function guardsOf({
  trigger,
  priority,
}: Pick<EventDeclaration, 'trigger' | 'priority'>): Expression[] {
  return [trigger.kind === 'when' ? [trigger.condition, trigger.delay ?? []] : [], priority ?? []].flat(2);
}

/** The indices that some expressions use outside a sum over them, in the order of their first use. */
export function freeIndices(model: Pick<Model, 'indices'>, expressions: Expression[]): string[] {
  const found = new Set<string>();
  const visit = (expression: Expression, summed: string[]): void => {
    if (expression.kind === 'name' && model.indices.has(expression.name) && !summed.includes(expression.name))
      found.add(expression.name);
    const inner = expression.kind === 'sum' ? [...summed, expression.index] : summed;
    for (const child of childrenOf(expression)) visit(child, inner);
  };
  for (const expression of expressions) visit(expression, []);
  return [...found];
}

/** A line stands for one event for each value of these indices. */
export const indicesOf = (model: Pick<Model, 'indices'>, event: EventDeclaration): string[] =>
  freeIndices(model, [...timesOf(event), ...guardsOf(event)]);

/** Fills `setByEvents`, and refuses what cannot be set. */
export function checkEventTargets(model: Model, fail: Fail): void {
  const variables = new Set(model.variables.map(({ name }) => name));
  for (const { assignments } of model.events) {
    const plain = new Set<string>();
    for (const { name, subscripts, at } of assignments.map(({ target }) => target)) {
      if (model.parameters.has(name)) model.setByEvents.add(name);
      else if (!variables.has(name)) {
        const hint = model.equations.has(name)
          ? ' It is a quantity, which follows its formula.'
          : suggest(name, [...variables, ...model.parameters.keys()]);
        fail(`An event sets variables and parameters, and "${name}" is neither.${hint}`, at);
      }
      if (plain.has(name)) fail(`This event sets "${name}" twice.`, at);
      if (subscripts.length === 0) plain.add(name);
    }
  }
}
