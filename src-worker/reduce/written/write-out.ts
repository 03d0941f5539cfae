/** A problem with its families written out, its functions as quantities, and its reactions as equations. */
import { InputError } from '../../base/input-error.js';
import type { Problem } from '../../base/types.js';
import { nameAt, numberAt, signedSum } from '../../language/build.js';
import { runningIndices } from '../../language/dependencies.js';
import { freeIndices, indicesOf } from '../../language/events.js';
import { printExpression } from '../../language/print.js';
import {
  partsOf,
  type CallExpression,
  type Equation,
  type EventDeclaration,
  type Expression,
  type Model,
  type NameExpression,
  type Trigger,
} from '../../language/syntax.js';
import type { Family } from '../../system/families.js';
import { numberOf } from '../../system/graph.js';
import { EquationLowering } from '../../system/lower-equations.js';
import type { System } from '../../system/system.js';
import { WrittenSymbols, namesOf } from './symbols.js';
import type { ScalarEvent, ScalarModel } from './types.js';

/** Beyond these, the text is of no use to a reader. */
const [MAX_VARIABLES, MAX_QUANTITIES, MAX_PARTS] = [500, 5000, 300_000];
const MAX_INLINE_PARTS = 60;

type Substitutions = ReadonlyMap<string, Expression>;

export interface ScalarVariable {
  name: string;
  /** factor·name′ = value. */
  value: Expression;
  factor?: Expression;
  initial: Expression;
  isFast: boolean;
  /** Its equation is 0 = value, and it counts as fast. */
  isConstrained: boolean;
}

const tooLarge = (what: string): never => {
  throw new InputError(
    `A reduced model is written out in full, and this one has ${what}. Make it smaller with its parameters, or run it with mgt0 or mgt1.`,
  );
};

export class WrittenOut {
  readonly symbols: WrittenSymbols;
  readonly variables: ScalarVariable[] = [];
  readonly events: (ScalarEvent & { line: number })[];
  readonly time: ScalarModel['time'];
  /** The new name of each variable and quantity, such as `x_3` for `x[3]`. */
  readonly names = new Map<string, string>();
  private readonly model: Model;
  private readonly lowering: EquationLowering;
  private readonly calls = new Map<string, Expression>();
  private parts = 0;
  private isInQuantity = false;

  /** `system` is the problem lowered without pools, and `reserved` are names to keep free. */
  constructor(problem: Problem, system: System, reserved: string[]) {
    const model = (this.model = system.source.model);
    if (system.size > MAX_VARIABLES) tooLarge(`more than ${MAX_VARIABLES} variables`);
    if (system.quantityCount > MAX_QUANTITIES) tooLarge(`more than ${MAX_QUANTITIES} quantities`);
    this.lowering = new EquationLowering(model, (name) => system.parameters.get(name));
    const symbols = (this.symbols = new WrittenSymbols([
      ...model.parameters.keys(),
      ...model.equations.keys(),
      ...reserved,
    ]));
    for (const { name } of system.outputs)
      this.names.set(
        name,
        name.includes('[')
          ? symbols.fresh(name.slice(0, -1).replace(/[[,]/g, '_').replaceAll('-', 'm'))
          : name,
      );

    const given = new Set(Object.keys(problem.parameters ?? {}).map((name) => name.normalize('NFKC')));
    for (const [name, { value }] of model.parameters)
      symbols.parameters.set(
        name,
        given.has(name) ? numberAt(system.parameters.get(name) as number) : this.scalar(value),
      );
    for (const name of model.setByEvents) symbols.moving.add(name);
    for (const name of model.equations.keys())
      this.addFamily(this.lowering.placed(name).family, problem, system);
    this.events = model.events.flatMap((event) =>
      this.scopesOver(indicesOf(model, event), new Map()).map((scope) => this.eventIn(event, scope)),
    );
    const { time } = model;
    this.time = {
      from: time ? this.scalar(time.from) : numberAt(system.start),
      to: time && problem.tEnd === undefined ? this.scalar(time.to) : numberAt(system.end),
      samples: time?.samples,
    };
  }

  scalar(expression: Expression, scope: Substitutions = new Map()): Expression {
    if (++this.parts > MAX_PARTS) tooLarge('too many terms');
    const inner = (part: Expression): Expression => this.scalar(part, scope);
    switch (expression.kind) {
      case 'number':
        return expression;
      case 'name':
        if (expression.subscripts.length === 0) return scope.get(expression.name) ?? expression;
        return nameAt(this.memberOf(expression, scope));
      case 'call':
        return this.called({ ...expression, args: expression.args.map(inner) });
      case 'sum':
        return signedSum(
          this.scopesOver([expression.index], scope).map((own) => ({
            sign: 1,
            value: this.scalar(expression.body, own),
          })),
        );
      case 'unary':
        return { ...expression, operand: inner(expression.operand) };
      case 'binary':
        return { ...expression, left: inner(expression.left), right: inner(expression.right) };
    }
  }

  /** Each different call of one of the model's functions becomes a quantity, but a short one inside a quantity needs no name. */
  private called(call: CallExpression): Expression {
    const own = this.model.functions.get(call.name);
    if (!own) return { ...call, name: call.name.toLowerCase() };
    const text = printExpression(call);
    const known = this.calls.get(text);
    if (known) return known;
    const value = this.scalar(
      own.value,
      new Map(own.argumentNames.map((name, position) => [name, call.args[position]])),
    );
    if (this.isInQuantity && partsOf(value).length <= MAX_INLINE_PARTS) return value;
    const quantity = this.symbols.quantity(value, call.name);
    this.calls.set(text, quantity);
    return quantity;
  }

  private addFamily(family: Family, problem: Problem, system: System): void {
    const initials = new Map<number, Equation>();
    for (const [equation, cells] of family.distribute(this.model.initials.get(family.name) ?? []))
      for (const cell of cells) initials.set(cell, equation);
    const given = Object.keys(problem.initial ?? {}).map((name) => name.normalize('NFKC').replace(/\s/g, ''));
    for (let cell = 0; cell < family.size; cell++) {
      const [equation, member] = [family.ownerOf(cell), family.memberName(cell)];
      if (!equation) continue;
      const name = this.names.get(member) as string;
      const at = (owner: Equation, value: Expression): Expression => {
        const bound = runningIndices(this.model, owner).flatMap((index, axis): [string, Expression][] =>
          index ? [[index, numberAt(family.subscriptOf(cell, axis))]] : [],
        );
        return this.scalar(value, new Map(bound));
      };
      if (equation.kind === 'quantity') {
        this.isInQuantity = true;
        this.symbols.quantities.set(name, at(equation, equation.value));
        this.isInQuantity = false;
        continue;
      }
      const slot = system.names.indexOf(member);
      const initial = given.includes(member) || given.includes(family.name) ? undefined : initials.get(cell);
      this.symbols.moving.add(name);
      this.variables.push({
        name,
        value: at(equation, equation.value),
        factor: equation.factor && at(equation, equation.factor),
        initial: initial ? at(initial, initial.value) : numberAt(system.initial[slot]),
        isFast: slot >= system.slowCount,
        isConstrained: equation.kind === 'constraint',
      });
    }
  }

  private eventIn(
    { trigger, priority, assignments, at }: EventDeclaration,
    scope: Substitutions,
  ): ScalarEvent & { line: number } {
    const scalar = (value: Expression): Expression => this.scalar(value, scope);
    const maybe = (value?: Expression): Expression | undefined => value && scalar(value);
    const own: Trigger =
      trigger.kind === 'when'
        ? { ...trigger, condition: scalar(trigger.condition), delay: maybe(trigger.delay) }
        : trigger.kind === 'at'
          ? { kind: 'at', times: trigger.times.map(scalar) }
          : {
              kind: 'every',
              period: scalar(trigger.period),
              from: maybe(trigger.from),
              to: maybe(trigger.to),
            };
    const values = new Map<string, Expression>();
    for (const { target, value } of assignments) {
      const further = freeIndices(this.model, [target]).filter((index) => !scope.has(index));
      for (const inner of this.scopesOver(further, scope))
        values.set(
          target.subscripts.length > 0 ? this.memberOf(target, inner) : target.name,
          this.scalar(value, inner),
        );
    }
    return {
      trigger: own,
      priority: maybe(priority),
      assignments: [...values].map(([name, value]) => ({ name, value })),
      line: at.line,
    };
  }

  private memberOf({ name, subscripts }: NameExpression, scope: Substitutions): string {
    const { family } = this.lowering.placed(name);
    const cell = family.cellAt((axis) => this.numberIn(subscripts[axis], scope));
    return this.names.get(family.memberName(cell)) as string;
  }

  private numberIn(expression: Expression, scope: Substitutions): number {
    const used = namesOf(expression);
    const bound = new Map(
      [...scope]
        .filter(([name]) => used.includes(name))
        .map(([name, value]) => [name, this.lowering.lower(value)]),
    );
    return numberOf(this.lowering.lower(expression, { domain: undefined, bound })) ?? NaN;
  }

  /** One scope for each value of these indices, with the last running fastest. */
  private scopesOver(indices: string[], outer: Substitutions): Substitutions[] {
    return indices.reduce(
      (scopes, index) => {
        const range = this.model.indices.get(index);
        const [from, to] = [range?.from, range?.to].map((end) =>
          Math.round(this.numberIn(end as Expression, new Map())),
        );
        return scopes.flatMap((scope) =>
          Array.from({ length: to - from + 1 }, (_, offset) =>
            new Map(scope).set(index, numberAt(from + offset)),
          ),
        );
      },
      [outer],
    );
  }
}
