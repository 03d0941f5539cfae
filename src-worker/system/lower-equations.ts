import { MODEL_LIMITS } from '../base/limits.js';
import { runningIndices } from '../language/dependencies.js';
import { failIn } from '../language/model-error.js';
import {
  type Model,
  partsOf,
  type Equation,
  type Expression,
  type NameExpression,
  type SourcePlace,
} from '../language/syntax.js';
import { Family, type Range } from './families.js';
import {
  Graph,
  currentOf,
  memberOf,
  type Assignment,
  type ConstantNode,
  type Domain,
  type Node,
} from './graph.js';
import { ExpressionLowering, type Scope, type Steps, type SumExpression } from './lower-expression.js';
import type { Parametric, Value } from './parametric.js';
import { INTERMEDIATES, STATE } from './system.js';

/** A family with a slot for each member: in the state, or among the intermediates. */
export interface PlacedFamily {
  family: Family;
  slots: Int32Array;
}

interface Quantity {
  node: Node;
  scope: Scope;
}

const hasSum = (expression: Expression): boolean => partsOf(expression).some(({ kind }) => kind === 'sum');

/** Gives names their meaning: parameters become numbers, members become slots, sums become loops. */
export class EquationLowering extends ExpressionLowering {
  readonly intermediates: Assignment[] = [];
  intermediateCount = 0;
  /** Set once the variables are counted. */
  timeSlot = 0;
  /** The slots in the state of the parameters that events set. */
  readonly heldSlots = new Map<string, number>();
  /** For a species whose slot holds its pool: the rest of that pool. */
  readonly poolRests = new Map<string, Node>();
  private memberCount = 0;
  private termCount = 0;
  private readonly families = new Map<string, PlacedFamily>();
  private readonly quantities = new Map<Equation, Quantity | 'in progress'>();
  private readonly constantSlots = new Map<number, { node: ConstantNode; member: number }>();

  constructor(
    private readonly source: Model,
    private readonly parameterOf: (name: string) => Parametric | Value | undefined,
  ) {
    super(source, new Graph(), failIn(source.text));
  }

  placed(name: string): PlacedFamily {
    let placed = this.families.get(name);
    if (!placed) {
      const equations = this.source.equations.get(name) ?? [];
      const family: Family = new Family(
        this.source,
        equations,
        (subscript, index) =>
          index === undefined
            ? { from: this.whole(subscript), count: 1, periodic: false }
            : this.range(index),
        this.fail,
      );
      if ((this.memberCount += family.size) > MODEL_LIMITS.members)
        this.fail(
          `A model may have at most ${MODEL_LIMITS.members} variables and quantities.`,
          equations[0].at,
        );
      this.families.set(name, (placed = { family, slots: new Int32Array(family.size) }));
    }
    return placed;
  }

  /** The scope in which an equation runs over some of its family's cells. */
  scopeOf(
    family: Family,
    equation: Equation,
    cells: ArrayLike<number>,
    domain: Domain | undefined = cells.length > 1 ? { count: cells.length } : undefined,
  ): Scope {
    const bound = new Map<string, Node>();
    runningIndices(this.source, equation).forEach((index, axis) => {
      if (index === undefined) return;
      const values = Float64Array.from(cells, (cell) => family.subscriptOf(cell, axis));
      bound.set(index, this.graph.constant(values, domain));
    });
    return { domain, bound };
  }

  /** The scope of all values of some indices, with the last running fastest. */
  scopeOver(indices: string[], at: SourcePlace): Scope {
    const ranges = indices.map((index) => this.range(index));
    const count = ranges.reduce((members, range) => members * range.count, 1);
    if ((this.memberCount += count) > MODEL_LIMITS.members)
      this.fail(`A model may have at most ${MODEL_LIMITS.members} variables, quantities and events.`, at);
    const domain = count > 1 ? { count } : undefined;
    let stride = count;
    const bound = ranges.map((range, axis): [string, Node] => {
      stride /= range.count;
      const values = new Float64Array(count).map(
        (_, member) => range.from + (Math.floor(member / stride) % range.count),
      );
      return [indices[axis], this.graph.constant(values, domain)];
    });
    return { domain, bound: new Map(bound) };
  }

  /** Where in the state an event's target lies, for each member of a scope. */
  slotsOf(target: NameExpression, scope: Scope): Int32Array {
    const held = this.heldSlots.get(target.name);
    if (held !== undefined) return new Int32Array(scope.domain?.count ?? 1).fill(held);
    const { family, slots } = this.placed(target.name);
    return this.finish(this.cellsOf(target, family, scope)).map((cell) => {
      const kind = family.ownerOf(cell)?.kind;
      if (kind === 'rate') return slots[cell];
      const follows =
        kind === 'constraint' ? 'its constraint. Set what the constraint uses instead' : 'its formula';
      return this.fail(
        `An event cannot set ${family.memberName(cell)}, which follows ${follows}.`,
        target.at,
      );
    });
  }

  /** The value of a quantity's equation. A family's members are stored, so that other loops can pick from them. */
  quantity(equation: Equation): Quantity {
    return this.finish(this.quantitySteps(equation));
  }

  private *quantitySteps(equation: Equation): Steps<Quantity> {
    const known = this.quantities.get(equation);
    if (known === 'in progress') {
      const reason = runningIndices(this.source, equation).some(Boolean)
        ? `This equation of "${equation.name}" uses members that it defines. Write them with sum(…) instead.`
        : `"${equation.name}" depends on itself, in a cycle.`;
      this.fail(reason, equation.at);
    }
    if (known) return known;
    this.quantities.set(equation, 'in progress');
    const { family, slots } = this.placed(equation.name);
    const cells = family.cellsOf(equation);
    const scope = this.scopeOf(family, equation, cells);
    const node = yield [equation.value, scope];
    if (equation.subscripts.length > 0) {
      const stored = this.store(node, scope.domain);
      cells.forEach((cell, member) => (slots[cell] = stored[member]));
    }
    this.quantities.set(equation, { node, scope });
    return { node, scope };
  }

  protected *reference(use: NameExpression, scope: Scope): Steps {
    const { graph } = this;
    const held = this.heldSlots.get(use.name);
    if (held !== undefined) return graph.load({ array: STATE, slots: held });
    const parameter = this.parameterOf(use.name);
    if (parameter !== undefined) return graph.constant(parameter);
    if (use.name === 't') return graph.load({ array: STATE, slots: this.timeSlot });
    const first = this.source.equations.get(use.name)?.[0];
    if (!first) return graph.constant(Math.PI);
    if (first.kind === 'quantity' && first.subscripts.length === 0)
      return (yield* this.quantitySteps(first)).node;

    const { family, slots: familySlots } = this.placed(use.name);
    const cells = yield* this.cellsOf(use, family, scope);
    const owners = new Set(Array.from(cells, (cell) => family.ownerOf(cell) ?? first));
    const isQuantity = (cell: number): boolean => family.ownerOf(cell)?.kind === 'quantity';
    for (const owner of owners) if (owner.kind === 'quantity') yield* this.quantitySteps(owner);
    // A family may mix variables with members given outright, such as a fixed boundary value.
    const pick = (wantsQuantity: boolean): Node | undefined => {
      const standIn = cells.find((cell) => isQuantity(cell) === wantsQuantity);
      if (standIn === undefined) return undefined;
      const slots = cells.map((cell) => familySlots[isQuantity(cell) === wantsQuantity ? cell : standIn]);
      return wantsQuantity
        ? this.fetch(slots, scope.domain)
        : graph.load({ array: STATE, slots, domain: scope.domain });
    };
    const mask = Float64Array.from(cells, (cell) => Number(isQuantity(cell)));
    const node = graph.apply(
      'select',
      graph.constant(mask, scope.domain),
      pick(true) ?? graph.zero,
      pick(false) ?? graph.zero,
    );
    const rest = this.poolRests.get(use.name);
    if (rest) return graph.sub(node, rest);
    const [owner] = owners;
    if (owners.size === 1 && owner.kind === 'quantity' && !hasSum(owner.value)) {
      const writeOut = (): Node => this.lower(owner.value, this.scopeOf(family, owner, cells, scope.domain));
      this.quotients.define(node, this.quantity(owner).node, writeOut);
    }
    return node;
  }

  protected formulaOf(name: string): Expression | undefined {
    const first = this.source.equations.get(name)?.[0];
    return first?.kind === 'quantity' ? first.value : undefined;
  }

  protected *sum({ index, body, at }: SumExpression, scope: Scope): Steps {
    const { graph } = this;
    const range = this.range(index);
    const outer = scope.domain?.count ?? 1;
    const count = outer * range.count;
    if ((this.termCount += count) > MODEL_LIMITS.terms)
      this.fail(`This sum has ${count} terms; the limit is ${MODEL_LIMITS.terms} for all sums together.`, at);
    const domain = count > 1 ? { count } : undefined;
    // The summed index runs slowest, so that neighbouring terms add to different totals.
    const repeated = (values: Int32Array): Int32Array =>
      new Int32Array(count).map((_, term) => values[term % outer]);
    const bound = new Map<string, Node>();
    for (const [name, node] of scope.bound) {
      bound.set(name, node.domain ? this.fetch(repeated(this.store(node, scope.domain)), domain) : node);
    }
    const indexValues = new Float64Array(count).map((_, term) => range.from + Math.floor(term / outer));
    bound.set(index, graph.constant(indexValues, domain));
    const term = yield [body, { domain, bound }];

    if (term.op === 'constant') {
      const addUp = (): Value => {
        const [terms, totals] = [currentOf(term), new Float64Array(outer)];
        for (let member = 0; member < count; member++) totals[member % outer] += memberOf(terms, member);
        return totals;
      };
      return graph.derive([term], addUp, scope.domain);
    }
    const totals = this.reserve(outer);
    this.intermediates.push(
      { target: { array: INTERMEDIATES, slots: totals, domain: scope.domain }, value: graph.zero },
      { target: { array: INTERMEDIATES, slots: repeated(totals), domain }, value: term, accumulate: 'add' },
    );
    return this.fetch(totals, scope.domain);
  }

  private *cellsOf(
    { name, subscripts, at }: NameExpression,
    family: Family,
    scope: Scope,
  ): Steps<Int32Array> {
    const values: (number | Float64Array)[] = [];
    for (const subscript of subscripts) {
      const node = yield [subscript, scope];
      values.push(
        node.op === 'constant'
          ? node.value
          : this.fail('A subscript may use only indices and parameters.', at),
      );
    }
    return new Int32Array(scope.domain?.count ?? 1).map((_, member) => {
      const cell = family.cellAt((axis) => memberOf(values[axis], member));
      if (cell < 0 || !family.ownerOf(cell))
        this.missing(
          name,
          values.map((value) => memberOf(value, member)),
          at,
        );
      return cell;
    });
  }

  private missing(name: string, subscripts: number[], at: SourcePlace): never {
    const remedy = subscripts.every(Number.isInteger)
      ? 'It is outside the range: give the boundary members equations of their own, or make the index periodic.'
      : 'Subscripts must be whole numbers.';
    return this.fail(`${name}[${subscripts.join()}] does not exist. ${remedy}`, at);
  }

  private reserve(count: number): Int32Array {
    const first = this.intermediateCount;
    this.intermediateCount += count;
    return new Int32Array(count).map((_, member) => first + member);
  }

  private store(node: Node, domain: Domain | undefined): Int32Array {
    const slots = this.reserve(domain?.count ?? 1);
    this.intermediates.push({ target: { array: INTERMEDIATES, slots, domain }, value: node });
    if (node.op === 'constant')
      slots.forEach((slot, member) => this.constantSlots.set(slot, { node, member }));
    return slots;
  }

  private fetch(slots: Int32Array, domain: Domain | undefined): Node {
    if (!slots.every((slot) => this.constantSlots.has(slot)))
      return this.graph.load({ array: INTERMEDIATES, slots, domain });
    const sources = Array.from(slots).flatMap((slot) => this.constantSlots.get(slot) ?? []);
    return this.graph.derive(
      sources.map(({ node }) => node),
      () => Float64Array.from(sources, ({ node, member }) => memberOf(currentOf(node), member)),
      domain,
    );
  }

  private whole(expression: Equation['value']): number {
    const value = this.number(expression, 'This');
    if (!Number.isSafeInteger(value))
      this.fail(`This must be a whole number, but it is ${value}.`, expression.at);
    return value;
  }

  private range(name: string): Range {
    const index = this.source.indices.get(name);
    if (!index) throw new Error(`The index "${name}" was not checked.`);
    const [from, to] = [this.whole(index.from), this.whole(index.to)];
    if (to < from) this.fail(`The range of "${name}", ${from}..${to}, is empty.`, index.at);
    return { from, count: to - from + 1, periodic: index.periodic };
  }
}
