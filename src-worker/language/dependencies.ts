import { nameAt } from './build.js';
import { checkNames, type Use } from './check-names.js';
import { freeIndices, guardsOf, indicesOf, timesOf } from './events.js';
import { failIn, type Fail } from './model-error.js';
import { type Model, childrenOf, partsOf, type Equation, type Expression } from './syntax.js';

const MAX_NAMES_SHOWN = 12;
/** These may use a parameter that an event sets, and take its first value. */
const READ_AT_START = ['A parameter', 'An initial value', 'The time span'];

/** The indices over which an equation runs: those that stand alone as its subscripts. */
export function runningIndices(model: Model, equation: Equation): (string | undefined)[] {
  return equation.subscripts.map((subscript) =>
    subscript.kind === 'name' && model.indices.has(subscript.name) ? subscript.name : undefined,
  );
}

/**
 * Checks every expression of a model, refuses cycles and constants that are not constant, and returns the
 * defined names so that each follows all that it uses.
 */
export function orderDefinitions(model: Model): string[] {
  const fail: Fail = failIn(model.text);
  const variables = new Set(model.variables.map((variable) => variable.name));
  const definitions = new Map<string, Use[]>();
  const constants: { what: string; uses: Use[]; allowsFamilies: boolean }[] = [];
  const usesOf = (expressions: Expression[], bound: string[] = []): Use[] => {
    const uses: Use[] = [];
    for (const expression of expressions) checkNames(model, expression, bound, uses);
    return uses;
  };
  const constant = (what: string, expressions: Expression[], bound?: string[]): Use[] => {
    const uses = usesOf(expressions, bound);
    constants.push({ what, uses, allowsFamilies: bound !== undefined });
    return uses;
  };

  for (const { name, value } of model.parameters.values())
    definitions.set(name, constant('A parameter', [value]));
  for (const { name, from, to } of model.indices.values())
    definitions.set(name, constant('A range', [from, to]));
  for (const { name, value, argumentNames } of model.functions.values()) {
    definitions.set(`${name}()`, usesOf([value], argumentNames));
  }
  if (model.time) constant('The time span', [model.time.from, model.time.to]);
  for (const equation of [...model.equations.values(), ...model.initials.values()].flat()) {
    const { kind, name, subscripts, factor, value } = equation;
    const running = runningIndices(model, equation);
    const bound = running.filter((index) => index !== undefined);
    if (new Set(bound).size < bound.length) fail('Each subscript needs an index of its own.', equation.at);
    const fixed = subscripts.filter((_, position) => running[position] === undefined);
    for (const subscript of fixed) refuseShiftedIndex(model, subscript, fail);
    constant('A subscript', fixed);
    if (factor) constant('The factor before a derivative', [factor], bound);
    const uses = kind === 'initial' ? constant('An initial value', [value], bound) : usesOf([value], bound);
    if (kind !== 'quantity') continue;
    // Members of one family may use each other; a true cycle among them shows once they are laid out.
    // The same holds for a family of variables with boundary values, whose variables depend on nothing.
    const others = variables.has(name)
      ? []
      : uses.filter((use) => subscripts.length === 0 || use.name !== name);
    const known = definitions.get(name) ?? [];
    for (const use of others) known.push(use);
    definitions.set(name, known);
  }

  for (const { reactants, products, rate } of model.reactions)
    usesOf([rate, ...[...reactants, ...products].map(({ name, at }) => nameAt(name, at))]);
  for (const event of model.events) {
    const bound = indicesOf(model, event);
    constant('The time of an event', timesOf(event), bound);
    usesOf(guardsOf(event), bound);
    for (const { target, value } of event.assignments) {
      const all = [...bound, ...freeIndices(model, [target])];
      usesOf([target, value], all);
      constant('A subscript', target.subscripts, all);
    }
  }

  const order = sortDefinitions(definitions, fail);
  const spread = (seeds: string[], through = order): Set<string> => {
    const reached = new Set(seeds);
    for (const name of through)
      if (definitions.get(name)?.some((use) => reached.has(use.name))) reached.add(name);
    return reached;
  };
  const varying = spread(['t', ...variables]);
  const set = spread(
    [...model.setByEvents],
    order.filter((name) => !model.parameters.has(name)),
  );
  const indexed = spread(
    [...model.equations].flatMap(([name, [first]]) => (first.subscripts.length ? name : [])),
  );
  for (const { what, uses, allowsFamilies } of constants) {
    for (const { name, at } of uses) {
      if (varying.has(name)) fail(`${what} may use only parameters, but "${name}" changes with time.`, at);
      if (set.has(name) && !READ_AT_START.includes(what))
        fail(`${what} must be constant, but an event changes "${name}".`, at);
      if (!allowsFamilies && indexed.has(name)) fail(`${what} may use only parameters, not a family.`, at);
    }
  }
  return order;
}

function refuseShiftedIndex(model: Model, subscript: Expression, fail: Fail): void {
  if (subscript.kind === 'name' && model.indices.has(subscript.name)) {
    fail(`Left of "=", the index "${subscript.name}" must stand alone. Shift it on the right.`, subscript.at);
  }
  for (const child of childrenOf(subscript)) refuseShiftedIndex(model, child, fail);
}

/** A depth-first sort with its own stack, since a chain of definitions may be long. */
function sortDefinitions(definitions: Map<string, Use[]>, fail: Fail): string[] {
  const sorted = new Set<string>();
  for (const root of definitions.keys()) {
    const path = [{ name: root, next: 0 }];
    const onPath = new Set([root]);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const use = definitions.get(top.name)?.[top.next++];
      if (!use) {
        sorted.add(top.name);
        onPath.delete(top.name);
        path.pop();
      } else if (onPath.has(use.name)) {
        const names = path.map((entry) => entry.name);
        const cycle = [...names.slice(names.indexOf(use.name)), use.name];
        if (cycle.length > MAX_NAMES_SHOWN)
          cycle.splice(MAX_NAMES_SHOWN - 3, Infinity, '…', top.name, use.name);
        fail(`These definitions form a cycle: ${cycle.join(' → ')}.`, use.at);
      } else if (definitions.has(use.name) && !sorted.has(use.name)) {
        path.push({ name: use.name, next: 0 });
        onPath.add(use.name);
      }
    }
  }
  return [...sorted];
}

/** The variables, the time, the parameters that events set, and all that is made of them. Functions are listed as `name()`. */
export function varyingNames(model: Model): Set<string> {
  const varying = new Set(['t', ...model.variables.map(({ name }) => name), ...model.setByEvents]);
  for (const name of model.order) {
    const own = name.endsWith('()') ? [model.functions.get(name.slice(0, -2))] : model.equations.get(name);
    if (own?.some((definition) => definition && usesAny(definition.value, varying))) varying.add(name);
  }
  return varying;
}

export const usesAny = (expression: Expression, names: ReadonlySet<string>): boolean =>
  partsOf(expression).some(
    (part) => 'name' in part && names.has(part.kind === 'call' ? `${part.name}()` : part.name),
  );
