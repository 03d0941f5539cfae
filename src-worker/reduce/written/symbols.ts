/** The names of a model that is being rewritten. */
import { nameAt } from '../../language/build.js';
import { printExpression } from '../../language/print.js';
import { partsOf, type Expression } from '../../language/syntax.js';

export const namesOf = (expression: Expression): string[] =>
  partsOf(expression).flatMap((part) => (part.kind === 'name' ? part.name : []));

export class WrittenSymbols {
  readonly parameters = new Map<string, Expression>();
  readonly quantities = new Map<string, Expression>();
  /** The time, the variables and the parameters that events set. */
  readonly moving = new Set(['t']);
  /** The least value of a name along the full solution, where that is known. */
  readonly minima = new Map<string, number>();
  private readonly taken: Set<string>;
  private readonly constantsByText = new Map<string, string>();
  private readonly quantitiesByText = new Map<string, Expression>();
  private readonly varying = new Map<string, boolean>();

  constructor(names: Iterable<string>) {
    this.taken = new Set(['t', 'pi', ...names]);
  }

  /** The first of these names that is free, or else the last with a number. */
  fresh(...wanted: string[]): string {
    let name = wanted.find((own) => !this.taken.has(own));
    for (let count = 2; !name || this.taken.has(name); count++) name = `${wanted.at(-1)}_${count}`;
    this.taken.add(name);
    return name;
  }

  quantity(value: Expression, wanted: string): Expression {
    const name = this.fresh(wanted);
    this.quantities.set(name, value);
    return nameAt(name);
  }

  /** The same, but equal formulas share one. */
  shared(value: Expression, wanted: string): Expression {
    const text = printExpression(value);
    const quantity = this.quantitiesByText.get(text) ?? this.quantity(value, wanted);
    this.quantitiesByText.set(text, quantity);
    return quantity;
  }

  /** A parameter with this formula. Equal formulas share one. */
  constant(value: Expression, ...wanted: string[]): string {
    const text = printExpression(value);
    const name = this.constantsByText.get(text) ?? this.fresh(...wanted);
    this.constantsByText.set(text, name);
    this.parameters.set(name, value);
    return name;
  }

  hasConstant(value: Expression): boolean {
    return this.constantsByText.has(printExpression(value));
  }

  varies(expression: Expression): boolean {
    return namesOf(expression).some((name) => {
      if (this.moving.has(name)) return true;
      const formula = this.quantities.get(name);
      if (formula && !this.varying.has(name)) this.varying.set(name, this.varies(formula));
      return this.varying.get(name) ?? false;
    });
  }

  /** The names that these use, directly or through quantities, each after those that it uses. */
  reachedFrom(roots: Expression[], formulas = this.quantities): Set<string> {
    const [seen, reached] = [new Set<string>(), new Set<string>()];
    const visit = (name: string): void => {
      if (seen.has(name)) return;
      seen.add(name);
      const formula = formulas.get(name);
      if (formula) namesOf(formula).forEach(visit);
      reached.add(name);
    };
    roots.flatMap(namesOf).forEach(visit);
    return reached;
  }

  /** A function that says which of `targets` an expression depends on. It does not look behind a target. */
  dependenceOn(targets: Iterable<string>): (expression: Expression) => Set<string> {
    const known = new Map([...targets].map((name) => [name, new Set([name])]));
    const ofName = (name: string): string[] => {
      const formula = this.quantities.get(name);
      if (formula && !known.has(name)) known.set(name, of(formula));
      return [...(known.get(name) ?? [])];
    };
    const of = (expression: Expression): Set<string> => new Set(namesOf(expression).flatMap(ofName));
    return of;
  }
}
