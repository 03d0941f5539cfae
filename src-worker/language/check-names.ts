import { SIGNATURES } from './functions.js';
import { failIn, suggest, type Fail } from './model-error.js';
import {
  type Model,
  childrenOf,
  type CallExpression,
  type Expression,
  type NameExpression,
  type SourcePlace,
} from './syntax.js';

/** A use of something that has a definition. Functions are listed as `name()`. */
export interface Use {
  name: string;
  at: SourcePlace;
}

/** The names that an expression may use. */
type Names = Pick<Model, 'text' | 'functions' | 'equations' | 'indices'> & {
  parameters: ReadonlyMap<string, unknown>;
};

export const isPi = (name: string): boolean => name === 'pi' || name === 'π';

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Checks every name in an expression, and lists what it uses. `bound` holds its indices and arguments. */
export function checkNames(
  model: Names,
  expression: Expression,
  bound: readonly string[],
  uses: Use[],
): void {
  const fail: Fail = failIn(model.text);
  let inner = bound;
  if (expression.kind === 'name') checkValue(model, expression, bound, uses, fail);
  else if (expression.kind === 'call') checkCall(model, expression, uses, fail);
  else if (expression.kind === 'sum') {
    const { index, at } = expression;
    if (!model.indices.has(index))
      fail(`"${index}" is not an index.${suggest(index, model.indices.keys())}`, at);
    if (bound.includes(index)) fail(`The index "${index}" is already in use here. Sum over another.`, at);
    uses.push({ name: index, at });
    inner = [...bound, index];
  }
  for (const child of childrenOf(expression)) checkNames(model, child, inner, uses);
}

function checkValue(
  model: Names,
  use: NameExpression,
  bound: readonly string[],
  uses: Use[],
  fail: Fail,
): void {
  const { name, subscripts, at } = use;
  const isBound = bound.includes(name);
  const equations = isBound ? undefined : model.equations.get(name);
  if (isBound) {
    // An argument or a running index hides any other meaning of its name.
  } else if (equations || model.parameters.has(name) || name === 't') uses.push({ name, at });
  else if (model.indices.has(name)) {
    fail(`The index "${name}" has no value here. Use it left of "=" too, or inside sum(${name}, …).`, at);
  } else if (!isPi(name)) {
    const isFunction = model.functions.has(name) || SIGNATURES.has(name);
    const known = [...bound, ...model.equations.keys(), ...model.parameters.keys(), 't', 'pi'];
    const hint = name === 'e' ? ' For a power of e write exp(…).' : suggest(name, known);
    fail(isFunction ? `"${name}" is a function. Write ${name}(…).` : `Unknown name "${name}".${hint}`, at);
  }
  const wanted = equations?.[0].subscripts.length ?? 0;
  if (subscripts.length !== wanted) {
    fail(wanted === 0 ? `"${name}" is not a family.` : `"${name}" takes ${plural(wanted, 'subscript')}.`, at);
  }
}

function checkCall(model: Names, { name, args, at }: CallExpression, uses: Use[], fail: Fail): void {
  const own = model.functions.get(name);
  const builtin = own ? undefined : SIGNATURES.get(name.toLowerCase());
  const arity = own?.argumentNames.length ?? builtin?.arity;
  if (arity === undefined) {
    if (model.equations.has(name) || model.parameters.has(name)) {
      fail(`"${name}" is not a function. For a product write ${name}*(…); for its value, just ${name}.`, at);
    }
    fail(
      `Unknown function "${name}".${suggest(name, [...model.functions.keys(), ...SIGNATURES.keys(), 'sum'])}`,
      at,
    );
  }
  if (args.length < arity || (args.length > arity && !builtin?.variadic)) {
    const hasComma = args.some((arg, i) => arg.kind === 'number' && args[i + 1]?.kind === 'number');
    const hint = args.length > arity && hasComma ? ' A decimal comma must be a point.' : '';
    fail(`${name} takes ${plural(arity, 'argument')}, not ${args.length}.${hint}`, at);
  }
  if (own) uses.push({ name: `${name}()`, at });
}
