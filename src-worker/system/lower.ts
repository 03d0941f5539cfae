import { InputError } from '../base/input-error.js';
import { MODEL_LIMITS } from '../base/limits.js';
import type { Problem } from '../base/types.js';
import { runningIndices } from '../language/dependencies.js';
import { failIn, suggest } from '../language/model-error.js';
import { DEFAULT_END_TIME, parseModel } from '../language/model.js';
import type { Model, Equation } from '../language/syntax.js';
import type { Family } from './families.js';
import { memberOf } from './graph.js';
import { EquationLowering, type PlacedFamily } from './lower-equations.js';
import { evaluateParameters, evaluateTimeSpan } from './parameters.js';
import type { Output, System } from './system.js';

const MOST_WARNINGS = 5;

/** The members of one equation that are all slow or all fast. */
interface RateGroup extends PlacedFamily {
  equation: Equation;
  cells: number[];
  fast: boolean;
}

/** Fills in a problem's parameters and lays out its families. Throws an `InputError` where that fails. */
export function lowerProblem(problem: Problem): System {
  const model = parseModel(problem.model);
  const parameters = evaluateParameters(model, problem.parameters);
  const lowering = new EquationLowering(model, parameters);
  const groups = groupRates(model, lowering, problem.fast);
  // Counted before any is lowered, so that too many are refused at once.
  for (const name of model.equations.keys()) lowering.placed(name);
  const names = assignSlots(groups);
  lowering.timeSlot = names.length;
  const system: System = {
    graph: lowering.graph,
    parameters,
    ...evaluateTimeSpan(model, parameters, problem.tEnd),
    size: names.length,
    slowCount: groups.reduce((count, group) => count + (group.fast ? 0 : group.cells.length), 0),
    names,
    initial: new Float64Array(names.length),
    intermediates: lowering.intermediates,
    intermediateCount: 0,
    rates: [],
    quantities: [],
    quantityCount: 0,
    outputs: [],
    warnings: model.warnings.map(({ line, reason }) => `Line ${line}: ${reason}`),
  };
  if (system.warnings.length > MOST_WARNINGS) {
    const rest = system.warnings.splice(MOST_WARNINGS - 1);
    system.warnings.push(`${rest.length} more variables have no initial value, so they start at 0.`);
  }
  if (!model.time && problem.tEnd === undefined) {
    system.warnings.push(`The model has no time span, so it runs from 0 to ${DEFAULT_END_TIME}.`);
  }
  // In dependency order, so that a long chain of definitions never recurses.
  for (const name of model.order)
    for (const equation of liveQuantities(model, lowering, name)) lowering.quantity(equation);
  for (const group of groups) addRate(system, model, lowering, group);
  for (const name of model.equations.keys()) addOutputs(system, model, lowering, name);
  for (const [name, initials] of model.initials) setInitialValues(system, model, lowering, name, initials);
  system.intermediateCount = lowering.intermediateCount;
  return system;
}

/** Slow before fast, and members in their own order, so that boundary equations keep a Jacobian banded. */
function assignSlots(groups: RateGroup[]): string[] {
  const names: string[] = [];
  for (const fast of [false, true]) {
    const byFamily = new Map<Family, RateGroup[]>();
    for (const group of groups.filter((candidate) => candidate.fast === fast)) {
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

function groupRates(model: Model, lowering: EquationLowering, chosenFast?: string[]): RateGroup[] {
  const chosen = chosenFast && new Set(chosenFast.map((name) => name.normalize('NFKC').replace(/\s/g, '')));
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
    for (const equation of placed.family.equations.filter(({ kind }) => kind === 'rate')) {
      const isFast = (cell: number): boolean => {
        if (!chosen) return equation.factor !== undefined || model.declaredFast.has(name);
        const matches = [name, placed.family.memberName(cell)].filter((candidate) => chosen.has(candidate));
        for (const match of matches) unmatched.delete(match);
        return matches.length > 0;
      };
      for (const fast of [false, true]) {
        const cells = placed.family.cellsOf(equation).filter((cell) => isFast(cell) === fast);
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
  cells.forEach((cell, member) => {
    const value = factor.op === 'constant' ? memberOf(factor.value, member) : NaN;
    if (value > 0 && Number.isFinite(value + 1 / value)) return;
    const reason = `The factor before ${family.memberName(cell)}' must be positive, but it is ${value}.`;
    failIn(model.text)(reason, equation.factor?.at ?? equation.at);
  });
  system.rates.push({
    slots: Int32Array.from(cells, (cell) => group.slots[cell]),
    domain: scope.domain,
    value: lowering.lower(equation.value, scope),
    factor,
    fast,
    hasFactor: equation.factor !== undefined,
  });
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

function setInitialValues(
  system: System,
  model: Model,
  lowering: EquationLowering,
  name: string,
  initials: Equation[],
): void {
  const { family, slots } = lowering.placed(name);
  const isVariable = (cell: number): boolean => family.ownerOf(cell)?.kind === 'rate';
  const given = new Set<number>();
  for (const [equation, covered] of family.distribute(initials)) {
    const cells = covered.filter(isVariable);
    if (cells.length === 0 && covered.length > 0 && !runningIndices(model, equation).some(Boolean)) {
      failIn(model.text)(`${family.memberName(covered[0])} has no differential equation.`, equation.at);
    }
    if (cells.length === 0) continue;
    const node = lowering.lower(equation.value, lowering.scopeOf(family, equation, cells));
    cells.forEach((cell, member) => {
      const value = node.op === 'constant' ? memberOf(node.value, member) : NaN;
      if (!Number.isFinite(value))
        failIn(model.text)(`${family.memberName(cell)}(0) is not a finite number.`, equation.at);
      system.initial[slots[cell]] = value;
      given.add(cell);
    });
  }
  const left = slots.findIndex((_, cell) => isVariable(cell) && !given.has(cell));
  if (left >= 0) {
    system.warnings.push(
      `Members of "${name}" with no initial value, such as ${family.memberName(left)}, start at 0.`,
    );
  }
}
