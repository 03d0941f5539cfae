import { InputError } from '../base/input-error.js';
import { MODEL_LIMITS } from '../base/limits.js';
import type { Problem } from '../base/types.js';
import { runningIndices } from '../language/dependencies.js';
import { failIn, suggest } from '../language/model-error.js';
import { DEFAULT_END_TIME, parseModel } from '../language/model.js';
import { definesVariable, type Model, type Equation } from '../language/syntax.js';
import { matchConstraints } from './constraints.js';
import type { Family } from './families.js';
import { currentOf, decide, memberOf, type ConstantNode, type Node } from './graph.js';
import { EquationLowering, type PlacedFamily } from './lower-equations.js';
import { lowerEvent, staleParameterWarnings } from './lower-events.js';
import { lowerMeasures } from './lower-measures.js';
import { lowerPools } from './lower-pools.js';
import { plainName, readFastChoice, type FastChoice } from './network/choice.js';
import { evaluateParameters, evaluateTimeSpan } from './parameters.js';
import { Tape, type Parametric, type Value } from './parametric.js';
import { toPools } from './pooled-state.js';
import { STATE, type Output, type System } from './system.js';

/** More would bury a run's other warnings. */
const MAX_WARNINGS = 5;

/** The members of one equation that are all slow or all fast. */
interface RateGroup extends PlacedFamily {
  equation: Equation;
  cells: number[];
  fast: boolean;
}

const isConstraint = ({ equation }: RateGroup): boolean => equation.kind === 'constraint';

/** Initial values that the text gives to some variables. */
interface InitialValues {
  slots: number[];
  node: ConstantNode;
}

/** A system that can take other values. */
export interface LoweredProblem {
  system: System;
  tape: Tape;
  /**
   * Gives the system the parameters, initial values and end time of a problem with the same text and fast variables.
   * False if these values would lower to another system; it is then void until a call succeeds.
   */
  bind(problem: Problem): boolean;
}

/** How a problem is laid out for a scheme. Its results are the same either way. */
export interface Form {
  /** A solver of the full system has no use for pools, in which a small species is a difference of large ones. */
  withoutPools?: boolean;
  /** Fast variables or reactions that a scheme has found for itself, in a problem that names none. Results do not show them. */
  found?: string[];
}

/** Fills in a problem's parameters and lays out its families. Throws an `InputError` where that fails. */
export const lowerProblem = (problem: Problem, form?: Form): System => lowerForReuse(problem, form).system;

export function lowerForReuse(problem: Problem, { withoutPools, found }: Form = {}): LoweredProblem {
  const model = parseModel(problem.model);
  let parameters = evaluateParameters(model, problem.parameters);
  const tape = new Tape();
  const inputs = new Map<string, Parametric | Value>();
  const parameterOf = (name: string): Parametric | Value | undefined => {
    if (parameters.has(name) && !inputs.has(name))
      inputs.set(
        name,
        tape.record(() => parameters.get(name) as number),
      );
    return inputs.get(name);
  };
  const lowering = new EquationLowering(model, parameterOf);
  const held = [...model.setByEvents];
  const choice = readFastChoice(model, found ?? problem.fast);
  const pools = withoutPools ? [] : choice.pools;
  const groups = groupRates(model, lowering, choice);
  // Counted before any is lowered, so that too many are refused at once.
  for (const name of model.equations.keys()) lowering.placed(name);
  const names = assignSlots(groups, held, lowering.heldSlots);
  lowering.timeSlot = names.length;
  const system: System = {
    graph: lowering.graph,
    parameters,
    ...evaluateTimeSpan(model, parameters, problem.tEnd),
    samples: model.time?.samples,
    size: names.length,
    slowCount: groups.reduce((count, group) => count + (group.fast ? 0 : group.cells.length), held.length),
    differentialCount: groups
      .filter(isConstraint)
      .reduce((count, { cells }) => count - cells.length, names.length),
    constraints: [],
    measured: [],
    pools: lowerPools(lowering, pools),
    names,
    initial: new Float64Array(names.length),
    intermediates: lowering.intermediates,
    intermediateCount: 0,
    rates: [],
    quantities: [],
    quantityCount: 0,
    outputs: [],
    events: [],
    measures: [],
    warnings: staleParameterWarnings(model),
    source: { model, lower: (expression) => lowering.lower(expression) },
  };
  // In dependency order, so that a long chain of definitions never recurses.
  for (const name of model.order)
    for (const equation of liveQuantities(model, lowering, name)) lowering.quantity(equation);
  const poolRates = new Map(pools.map(({ species, rate }) => [species, { value: rate, factor: undefined }]));
  for (const group of groups)
    addRate(system, model, lowering, {
      ...group,
      equation: { ...group.equation, ...poolRates.get(group.family.name) },
    });
  for (const name of model.equations.keys()) addOutputs(system, model, lowering, name);
  system.measured = measuredSlots(system, found !== undefined);
  for (const { name, formula } of found ? [] : choice.pools)
    addQuantity(system, name, lowering.lower(formula));
  for (const [name, slot] of lowering.heldSlots) addHeld(system, name, slot);
  system.events = model.events.map((event) => lowerEvent(model, lowering, event));
  system.measures = lowerMeasures(model, lowering, problem.measures);
  // At the start, a parameter that events set is still a constant.
  const atStart = held.length > 0 ? new EquationLowering(model, parameterOf) : lowering;
  const initials = [...model.initials].flatMap(([name, equations]) =>
    lowerInitialValues(system, model, atStart, lowering.placed(name), equations),
  );
  system.intermediateCount = lowering.intermediateCount;
  matchConstraints(system);
  const aboutMembers = system.warnings;

  const setInputs = ({ initial = {}, tEnd }: Problem): void => {
    Object.assign(system, { parameters }, evaluateTimeSpan(model, parameters, tEnd));
    system.initial.fill(0);
    for (const { slots, node } of initials)
      slots.forEach((slot, member) => (system.initial[slot] = memberOf(currentOf(node), member)));
    for (const [name, slot] of lowering.heldSlots) system.initial[slot] = parameters.get(name) as number;
    const given = overrideInitialValues(system, initial);
    toPools(system, system.initial);
    const hasSpan = model.time || tEnd !== undefined;
    system.warnings = [
      ...missingInitialValues(model, given),
      ...(hasSpan ? [] : [`The model has no time span, so it runs from 0 to ${DEFAULT_END_TIME}.`]),
      ...aboutMembers,
    ];
  };
  setInputs(problem);
  return {
    system,
    tape,
    bind(next) {
      parameters = evaluateParameters(model, next.parameters);
      if (!tape.replay()) return false;
      setInputs(next);
      return true;
    },
  };
}

function missingInitialValues(model: Model, given: Set<string>): string[] {
  // The model has one warning for each of these variables, in their order.
  const unset = model.variables.filter(
    ({ name, isConstrained }) => !isConstrained && !model.initials.has(name),
  );
  const warnings = model.warnings
    .filter((_, index) => !given.has(unset[index].name))
    .map(({ line, reason }) => `Line ${line}: ${reason}`);
  if (warnings.length > MAX_WARNINGS) {
    const rest = warnings.splice(MAX_WARNINGS - 1);
    warnings.push(`${rest.length} more variables have no initial value, so they start at 0.`);
  }
  return warnings;
}

const familyOf = (member: string): string => member.split('[', 1)[0];

/** A member's own value goes before its family's. Returns the names that were given. */
function overrideInitialValues({ names, initial }: System, overrides: Record<string, number>): Set<string> {
  const values = new Map(Object.entries(overrides).map(([name, value]) => [plainName(name), value]));
  if (values.size === 0) return new Set();
  const unmatched = new Set(values.keys());
  names.forEach((member, slot) => {
    for (const name of [familyOf(member), member]) {
      if (!values.has(name)) continue;
      const value = values.get(name) as number;
      if (!Number.isFinite(value))
        throw new InputError(`The initial value of "${name}" must be a finite number.`);
      initial[slot] = value;
      unmatched.delete(name);
    }
  });
  for (const name of unmatched) {
    const hint = suggest(name, new Set(names.map(familyOf)));
    throw new InputError(`"${name}" cannot have an initial value: the model has no such variable.${hint}`);
  }
  return new Set(values.keys());
}

/** Slow, fast, then constrained, and members in their own order, so that boundary equations keep a Jacobian banded. */
function assignSlots(groups: RateGroup[], held: string[], heldSlots: Map<string, number>): string[] {
  const names: string[] = [];
  const rankOf = (group: RateGroup): number => Number(group.fast) + Number(isConstraint(group));
  for (const rank of [0, 1, 2]) {
    if (rank === 1) for (const name of held) heldSlots.set(name, names.push(name) - 1);
    const byFamily = new Map<Family, RateGroup[]>();
    for (const group of groups.filter((candidate) => rankOf(candidate) === rank)) {
      const parts = byFamily.get(group.family) ?? [];
      parts.push(group);
      byFamily.set(group.family, parts);
    }
    for (const [family, parts] of byFamily) {
      const cells = Int32Array.from(parts.flatMap((part) => part.cells)).sort();
      for (const cell of cells) parts[0].slots[cell] = names.push(family.memberName(cell)) - 1;
    }
  }
  return names;
}

function liveQuantities(model: Model, lowering: EquationLowering, name: string): Equation[] {
  return (model.equations.get(name) ?? []).filter(
    (equation) => equation.kind === 'quantity' && lowering.placed(name).family.cellsOf(equation).length > 0,
  );
}

function groupRates(model: Model, lowering: EquationLowering, choice: FastChoice): RateGroup[] {
  const chosen = choice.chosen && new Set(choice.chosen);
  const implied = new Set(choice.implied);
  const unmatched = new Set(chosen);
  const groups: RateGroup[] = [];
  let size = 0;
  for (const { name } of model.variables) {
    const placed = lowering.placed(name);
    if ((size += placed.family.size) > MODEL_LIMITS.variables) {
      failIn(model.text)(
        `A model may have at most ${MODEL_LIMITS.variables} variables.`,
        placed.family.equations[0].at,
      );
    }
    for (const equation of placed.family.equations.filter(definesVariable)) {
      const isFast = (cell: number): boolean => {
        if (!chosen)
          return equation.factor !== undefined || model.declaredFast.has(name) || implied.has(name);
        const matches = [name, placed.family.memberName(cell)].filter((candidate) => chosen.has(candidate));
        for (const match of matches) unmatched.delete(match);
        return matches.length > 0 || implied.has(name);
      };
      for (const fast of [false, true]) {
        const cells = placed.family
          .cellsOf(equation)
          .filter((cell) => (isFast(cell) || equation.kind === 'constraint') === fast);
        if (cells.length > 0) groups.push({ ...placed, equation, cells, fast });
      }
    }
  }
  for (const name of unmatched) {
    const hint = suggest(
      name,
      model.variables.map((variable) => variable.name),
    );
    throw new InputError(`"${name}" cannot be fast: the model has no such variable.${hint}`);
  }
  return groups;
}

function addRate(system: System, model: Model, lowering: EquationLowering, group: RateGroup): void {
  const { family, equation, cells, fast } = group;
  const scope = lowering.scopeOf(family, equation, cells);
  const factor = equation.factor ? lowering.lower(equation.factor, scope) : system.graph.one;
  const firstBad = (values: Value): number =>
    cells.findIndex((_, member) => {
      const value = memberOf(values, member);
      return !(value > 0 && Number.isFinite(value + 1 / value));
    });
  if (factor.op !== 'constant' || decide(factor, (values) => firstBad(values) >= 0)) {
    const values = factor.op === 'constant' ? currentOf(factor) : NaN;
    const member = firstBad(values);
    const reason = `The factor before ${family.memberName(cells[member])}' must be positive, but it is ${memberOf(values, member)}.`;
    failIn(model.text)(reason, equation.factor?.at ?? equation.at);
  }
  system.rates.push({
    slots: Int32Array.from(cells, (cell) => group.slots[cell]),
    domain: scope.domain,
    value: lowering.lower(equation.value, scope),
    factor,
    fast,
    hasFactor: equation.factor !== undefined,
    isConstraint: isConstraint(group),
  });
  if (isConstraint(group))
    for (const cell of cells) system.constraints[group.slots[cell] - system.differentialCount] = equation.at;
}

/** A parameter that events set is solved as a variable that stands still, and shown as a quantity. */
function addHeld(system: System, name: string, slots: number): void {
  const { graph } = system;
  system.rates.push({ slots, value: graph.zero, factor: graph.one, fast: false, hasFactor: false });
  addQuantity(system, name, graph.load({ array: STATE, slots }));
}

function addQuantity(system: System, name: string, value: Node): void {
  system.outputs.push({ name, role: 'quantity', slot: system.quantityCount });
  system.quantities.push({ target: { slots: system.quantityCount++ }, value });
}

/** With `hidesSplit`, every variable is shown as slow, as the problem has it. */
function measuredSlots({ outputs }: System, hidesSplit: boolean): number[] {
  const variables = outputs.filter(({ role }) => role !== 'quantity');
  if (hidesSplit) for (const output of variables) output.role = 'slow';
  const slow = variables.filter(({ role }) => role === 'slow');
  const slots = (slow.length > 0 ? slow : variables).map(({ slot }) => slot);
  return hidesSplit ? slots : slots.sort((a, b) => a - b);
}

function addOutputs(system: System, model: Model, lowering: EquationLowering, name: string): void {
  const { family, slots } = lowering.placed(name);
  const quantitySlots = new Map<number, number>();
  for (const equation of liveQuantities(model, lowering, name)) {
    const { node, scope } = lowering.quantity(equation);
    const targets = Int32Array.from(family.cellsOf(equation), (cell) => {
      quantitySlots.set(cell, system.quantityCount);
      return system.quantityCount++;
    });
    system.quantities.push({ target: { slots: targets, domain: scope.domain }, value: node });
  }
  for (let cell = 0; cell < family.size; cell++) {
    if (!family.ownerOf(cell)) continue;
    const slot = quantitySlots.get(cell) ?? slots[cell];
    const role: Output['role'] = quantitySlots.has(cell)
      ? 'quantity'
      : slot < system.slowCount
        ? 'slow'
        : 'fast';
    system.outputs.push({ name: family.memberName(cell), role, slot });
  }
}

function lowerInitialValues(
  system: System,
  model: Model,
  lowering: EquationLowering,
  { family, slots }: PlacedFamily,
  initials: Equation[],
): InitialValues[] {
  const lowered: InitialValues[] = [];
  const isVariable = (cell: number): boolean => definesVariable(family.ownerOf(cell));
  const given = new Set<number>();
  for (const [equation, covered] of family.distribute(initials)) {
    const cells = covered.filter(isVariable);
    if (cells.length === 0 && covered.length > 0 && !runningIndices(model, equation).some(Boolean)) {
      failIn(model.text)(`${family.memberName(covered[0])} has no differential equation.`, equation.at);
    }
    if (cells.length === 0) continue;
    const node = lowering.lower(equation.value, lowering.scopeOf(family, equation, cells));
    cells.forEach((cell, member) => {
      const value = node.op === 'constant' ? memberOf(currentOf(node), member) : NaN;
      if (!Number.isFinite(value))
        failIn(model.text)(`${family.memberName(cell)}(0) is not a finite number.`, equation.at);
      given.add(cell);
    });
    lowered.push({ slots: cells.map((cell) => slots[cell]), node: node as ConstantNode });
  }
  const left = slots.findIndex((_, cell) => family.ownerOf(cell)?.kind === 'rate' && !given.has(cell));
  if (left >= 0) {
    system.warnings.push(
      `Members of "${family.name}" with no initial value, such as ${family.memberName(left)}, start at 0.`,
    );
  }
  return lowered;
}
