import { parseExpression } from '../../language/parse.js';
import type { Expression } from '../../language/syntax.js';
import { call, named, number, substitute } from '../expressions.js';
import { commentOf, joinComments } from './comments.js';
import { formulaOf } from './document.js';
import { MathReader, partsOf, textOf, withoutSemantics, type MathScope } from './mathml.js';
import { SbmlNames, checkedId, idOf, isReserved, isReservedFunction } from './names.js';
import type { Entity, Formula, ModelFunction } from './network.js';
import { DEFINED_OPERATORS, MAX_ARGUMENTS, type Operator } from './operators.js';
import { markOf, marksRateOf, refusePlaceholder, timedFunctions } from './functions.js';
import { describe, quoted, refuse, tagOf, type Element } from './xml.js';

type Locals = ReadonlyMap<string, Entity>;

/** Gives a model's ids their names, and reads formulas in terms of them. */
export class Symbols {
  readonly entities = new Map<string, Entity>();
  readonly functions = new Map<string, ModelFunction>();
  readonly names: SbmlNames;
  readonly renamed: string[] = [];
  /** Where each entity first stands in a formula. */
  readonly uses = new Map<Entity, Element>();
  /** The entities that stand for `rateOf` others. */
  readonly rates = new Map<Entity, Entity>();
  private readonly owners = new Map<string, Element>();
  private readonly localCounts = new Map<string, number>();
  private readonly byId = new Map<string, Entity>();
  private readonly ownFunctions = new Map<string, Operator>();
  private readonly definedFunctions = new Map<string, Operator>();
  private readonly marks = new Map<string, Element>();
  private readonly math = new MathReader({
    own: (id, at) => {
      const mark = this.marks.get(id);
      if (mark) refusePlaceholder(this.owners.get(id) ?? at, mark, at);
      return this.ownFunctions.get(id) ?? refuse(at, `The model defines no function ${quoted(id)}.`);
    },
    isRateOf: (id) => {
      const mark = this.marks.get(id);
      return mark !== undefined && marksRateOf(mark);
    },
    defined: (tag, at) => this.definedFunctions.get(tag) ?? this.defineOperator(tag, at),
  });

  constructor(globals: Element[], locals: Element[]) {
    for (const element of globals) {
      const earlier = this.owners.get(idOf(element));
      if (earlier)
        refuse(element, `The id of the ${describe(element)} is taken on line ${earlier.lineNumber}.`);
      this.owners.set(idOf(element), element);
    }
    for (const id of locals.map(idOf)) this.localCounts.set(id, (this.localCounts.get(id) ?? 0) + 1);
    this.names = new SbmlNames([...this.owners.keys(), ...this.localCounts.keys()]);
  }

  declare(kind: Entity['kind'], source: Element): Entity {
    const id = idOf(source);
    const entity = this.add(kind, isReserved(id) ? this.rename(id, `${id}_`) : id, source, commentOf(source));
    this.byId.set(id, entity);
    return entity;
  }

  declareLocal(source: Element, reaction: string): Entity {
    const id = idOf(source);
    const isShared = isReserved(id) || this.owners.has(id) || this.localCounts.get(id) !== 1;
    const name = isShared ? this.rename(id, `${id}_${reaction}`) : id;
    return this.add('parameter', name, source, joinComments(commentOf(source), `in ${reaction}`));
  }

  find(id: string | undefined, at: Element, kind?: Entity['kind']): Entity {
    const entity = this.byId.get(id ?? '');
    if (entity && (!kind || entity.kind === kind)) return entity;
    return refuse(at, `The model has no ${kind ?? 'value called'} ${quoted(id ?? '')}.`);
  }

  use(entity: Entity, at: Element): string {
    if (!this.uses.has(entity)) this.uses.set(entity, at);
    return entity.name;
  }

  formula(parent: Element | undefined, locals: Locals = new Map()): Formula | undefined {
    const formula = formulaOf(parent);
    const scope: MathScope = {
      value: (id, at) => named(this.use(locals.get(id) ?? this.find(id, at), at)),
      rateOf: (id, at) => (locals.has(id) ? number(0) : named(this.rateOf(this.find(id, at), at))),
    };
    return parent && formula && { value: this.math.read(formula, scope), source: parent };
  }

  rateOf(entity: Entity, at: Element): string {
    const rate = this.rates.get(entity) ?? this.add('rate', this.names.fresh(`${entity.name}_rate`), at, '');
    this.rates.set(entity, rate);
    return rate.name;
  }

  /** All are named before any is read, since they may come in any order. */
  defineFunctions(definitions: Element[]): void {
    const heads = definitions.flatMap((source) => {
      const [formula, mark] = [formulaOf(source), markOf(source)];
      if (mark) this.marks.set(idOf(source), mark);
      if (!formula || mark) return [];
      const lambda = withoutSemantics(formula);
      if (tagOf(lambda) !== 'lambda') refuse(lambda, `The ${describe(source)} needs a <lambda>.`);
      const parts = partsOf(lambda, 1, MAX_ARGUMENTS + 1);
      const args = new Map<string, string>();
      const argumentNames = new SbmlNames(parts.slice(0, -1).map(textOf));
      for (const part of parts.slice(0, -1)) {
        const id = checkedId(textOf(part), part);
        if (tagOf(part) !== 'bvar' || args.has(id)) refuse(part, 'Each argument needs a <bvar> of its own.');
        args.set(id, isReserved(id) ? argumentNames.fresh(`${id}_`) : id);
      }
      const id = idOf(source);
      const name = isReservedFunction(id) ? this.rename(id, `${id}_`) : id;
      return { id, name, source, args, time: argumentNames.fresh('time'), body: parts[parts.length - 1] };
    });
    const timed = timedFunctions(heads);
    for (const { id, name, args } of heads)
      this.ownFunctions.set(id, caller(name, args.size, timed.has(id) ? [named('t')] : []));
    for (const { id, name, source, args, time, body } of heads) {
      const value = this.math.read(body, {
        value: (id, at) =>
          named(args.get(id) ?? refuse(at, `${quoted(id)} is not an argument of the ${describe(source)}.`)),
        rateOf: (_, at) => refuse(at, 'rateOf is not supported inside a function definition.'),
      });
      const argumentNames = timed.has(id) ? [...args.values(), time] : [...args.values()];
      const ofArguments = substitute(value, (used) => named(used === 't' ? time : used));
      this.addFunction(name, argumentNames, ofArguments, source, commentOf(source));
    }
  }

  private defineOperator(tag: string, at: Element): Operator {
    const { args, body, comment } = DEFINED_OPERATORS.get(tag) ?? refuse(at, `"${tag}" is not supported.`);
    const name = this.names.fresh(tag);
    this.addFunction(name, args, parseExpression(body), at, comment);
    const operator = caller(name, args.length);
    this.definedFunctions.set(tag, operator);
    return operator;
  }

  private addFunction(
    name: string,
    args: string[],
    value: Expression,
    source: Element,
    comment: string,
  ): void {
    const argumentNames = args.length > 0 ? args : ['unused'];
    this.functions.set(name, { kind: 'function', name, argumentNames, value, at: value.at, source, comment });
  }

  private add(kind: Entity['kind'], name: string, source: Element, comment: string): Entity {
    const entity: Entity = { kind, name, source, comment, changes: [] };
    this.entities.set(name, entity);
    return entity;
  }

  private rename(id: string, wanted: string): string {
    const name = this.names.fresh(wanted);
    this.renamed.push(`${id} to ${name}`);
    return name;
  }
}

/** A function of the language takes at least one argument. */
const caller = (name: string, arity: number, implied: Expression[] = []): Operator => ({
  fewest: arity,
  most: arity,
  build: (args) => (arity + implied.length > 0 ? call(name, ...args, ...implied) : call(name, number(0))),
});
