import { NOWHERE } from './build.js';
import { orderDefinitions } from './dependencies.js';
import { checkEventTargets } from './events.js';
import { failIn, suggest, type Fail } from './model-error.js';
import { parseDeclarations } from './parse.js';
import { addSpecies, nameOfReaction, rateQuantityOf } from './reactions.js';
import { definesVariable, type Model, type Declaration, type SourcePlace } from './syntax.js';

export const DEFAULT_END_TIME = 10;

/** Reads and checks model text. Throws a `ModelError` at the first mistake. */
export function parseModel(text: string): Model {
  const fail: Fail = failIn(text);
  const model: Model = {
    text,
    declarations: parseDeclarations(text),
    parameters: new Map(),
    indices: new Map(),
    functions: new Map(),
    equations: new Map(),
    initials: new Map(),
    events: [],
    reactions: [],
    species: new Map(),
    setByEvents: new Set(),
    variables: [],
    declaredFast: new Set(),
    order: [],
    warnings: [],
  };
  for (const declaration of model.declarations) declare(model, declaration, fail);
  addSpecies(model, fail);
  for (const [name, equations] of model.equations) {
    if (!equations.some(definesVariable)) continue;
    const rates = equations.filter((equation) => equation.kind === 'rate');
    const isConstrained = rates.length === 0;
    const fast = !isConstrained && (model.declaredFast.has(name) || rates.some((rate) => rate.factor));
    model.variables.push({ name, fast, isConstrained });
    if (!isConstrained && !model.initials.has(name)) {
      model.warnings.push({ ...rates[0].at, reason: `"${name}" has no initial value, so it starts at 0.` });
    }
  }
  if (model.variables.length === 0) fail(`The model has no differential equation, such as x' = -x.`, NOWHERE);
  checkVariableReferences(model, fail);
  checkEventTargets(model, fail);
  model.order = orderDefinitions(model);
  return model;
}

function declare(model: Model, declaration: Declaration, fail: Fail): void {
  const refuseRepeat = (earlier: { at: SourcePlace } | undefined, what: string): void => {
    if (earlier) fail(`${what} is already defined on line ${earlier.at.line}.`, declaration.at);
  };
  if (declaration.kind === 'time') {
    refuseRepeat(model.time, 'The time span');
    model.time = declaration;
    return;
  }
  if (declaration.kind === 'compartment') return;
  if (declaration.kind === 'reaction') {
    const rate = rateQuantityOf(declaration);
    model.reactions.push(declaration);
    return rate && declare(model, rate, fail);
  }
  if (declaration.kind === 'event') return void model.events.push(declaration);
  const { name } = declaration;
  if (name.toLowerCase() === 'not') fail(`"${name}" is an operator. Choose another name.`, declaration.at);
  if (declaration.kind === 'fast') model.declaredFast.add(name);
  else if (declaration.kind === 'function') {
    refuseRepeat(model.functions.get(name), `The function "${name}"`);
    model.functions.set(name, declaration);
  } else if (name === 't') fail('"t" is time, and cannot be defined. Choose another name.', declaration.at);
  else if (declaration.kind === 'parameter' || declaration.kind === 'index') {
    refuseRepeat(
      model.parameters.get(name) ?? model.indices.get(name) ?? model.equations.get(name)?.[0],
      `"${name}"`,
    );
    if (declaration.kind === 'index') model.indices.set(name, declaration);
    else model.parameters.set(name, declaration);
  } else {
    const isInitial = declaration.kind === 'initial';
    if (!isInitial) refuseRepeat(model.parameters.get(name) ?? model.indices.get(name), `"${name}"`);
    const group = isInitial ? model.initials : model.equations;
    const siblings = group.get(name) ?? [];
    const rank = declaration.subscripts.length;
    if (rank === 0 || siblings[0]?.subscripts.length !== rank) {
      refuseRepeat(siblings[0], `"${name}${isInitial ? '(0)' : ''}"`);
    }
    siblings.push(declaration);
    group.set(name, siblings);
  }
}

const mayBeReaction = ({ equations, reactions }: Model, name: string): boolean =>
  equations.has(name) ||
  /[-+*/^(]/.test(name) ||
  reactions.some((reaction) => nameOfReaction(reaction) === name);

function checkVariableReferences(model: Model, fail: Fail): void {
  const variables = new Set(model.variables.map((variable) => variable.name));
  for (const { name, argumentNames, at } of model.functions.values()) {
    if (variables.has(name) && argumentNames.length === 1 && model.parameters.has(argumentNames[0])) {
      fail(`An initial value is written ${name}(0), wherever the time span starts.`, at);
    }
  }
  for (const declaration of model.declarations) {
    if (declaration.kind !== 'fast' && declaration.kind !== 'initial') continue;
    const { name, at } = declaration;
    // Whether it is a reaction or a term shows once the equations are taken apart.
    if (declaration.kind === 'fast' && !variables.has(name) && mayBeReaction(model, name)) continue;
    if (!variables.has(name))
      fail(
        `"${name}" has no differential equation.${suggest(name, declaration.kind === 'fast' ? model.equations.keys() : variables)}`,
        at,
      );
    const rank = model.equations.get(name)?.[0].subscripts.length;
    if (declaration.kind === 'initial' && declaration.subscripts.length !== rank) {
      fail(`This initial value needs as many subscripts as the equation of "${name}".`, at);
    }
  }
}

/** Whether the text names fast variables or fast reactions. */
export const namesFast = ({ variables, declaredFast }: Model): boolean =>
  declaredFast.size > 0 || variables.some(({ fast }) => fast);
