/** A model as c′ = S·r(c). Its reactions are those that it declares, and the additive terms of its other equations. */
import { joined, numberAt } from '../../language/build.js';
import { printExpression } from '../../language/print.js';
import { nameOfReaction, printScheme, rateOf } from '../../language/reactions.js';
import type { Equation, Expression, Model } from '../../language/syntax.js';
import { keyOf, monomialOf, plain, plus, termOf, times, type Monomial } from './monomial.js';
import { Terms, productOf } from './terms.js';

export interface Reaction {
  /** What `fast` calls it: its name, or its rate as it is printed. */
  name: string;
  /** What a reader calls it: its name, its species, or its rate. */
  title: string;
  rate: Expression;
  /** Its column of S. A variable may come twice, with coefficients that cannot be added. */
  changes: { variable: string; coefficient: Monomial }[];
}

/** Where rate constants are typed as numbers, these multiples of one are taken for stoichiometries. */
const STOICHIOMETRIES = [4, 3, 2];

const fullKeyOf = (rate: Monomial): string => `${rate.number.toPrecision(12)} ${keyOf(rate)}`;

/** Families have no part in it. */
export class Network {
  readonly variables: string[];
  readonly reactions: Reaction[];
  /** The names of the declared reactions that have a species in a volume that changes, and so no one column. */
  readonly inChangingVolume = new Set<string>();
  private readonly terms: Terms;
  private readonly byKey = new Map<string, Reaction>();
  /** The quantities that stand as a term by themselves somewhere, and so name a reaction. */
  private readonly named = new Set<string>();
  /** The variables in whose equations each rate stands. */
  private readonly users = new Map<string, Set<string>>();

  constructor(private readonly model: Model) {
    this.terms = new Terms(model);
    const equations = model.variables
      .map(({ name }) => model.equations.get(name)?.[0] as Equation)
      .filter(({ kind, subscripts }) => kind === 'rate' && subscripts.length === 0);
    this.variables = equations.map(({ name }) => name);
    for (const { label } of model.reactions) if (label) this.named.add(label.name);
    const written = equations
      .filter(({ name }) => !model.species.has(name))
      .flatMap(({ name, value, factor }) => this.terms.of(value).map((term) => ({ name, term, factor })))
      .filter(({ term }) => term.number !== 0);
    for (const { term } of written) {
      const [only, ...others] = [...term.factors].filter(([, { power }]) => power > 0);
      if (only && others.length === 0 && this.terms.isQuantity(only[1].base)) this.named.add(only[0]);
    }
    for (const { name, term } of written) {
      const key = fullKeyOf(this.ownRateOf(term));
      this.users.set(key, (this.users.get(key) ?? new Set()).add(name));
    }
    for (const species of model.species.keys()) this.addDeclared(species);
    for (const { name, term, factor } of written) this.addTerm(name, term, factor && productOf(factor));
    for (const reaction of this.byKey.values())
      reaction.changes = reaction.changes.filter(({ coefficient }) => coefficient.number !== 0);
    const lineOf = ({ rate }: Reaction): number => rate.at.line;
    this.reactions = [...this.byKey.values()]
      .filter(({ changes }) => changes.length > 0)
      .sort((a, b) => lineOf(a) - lineOf(b));
  }

  /** The reactions that an expression stands for. Nothing unless every term of it is one. */
  find(expression: Expression): Reaction[] | undefined {
    const text = printExpression(expression);
    const isMultiple = ({ rate }: Reaction): boolean => {
      const moving = this.movingFactorsOf(productOf(rate));
      return (
        this.terms.isQuantity(expression) &&
        moving.length === 1 &&
        moving[0][0] === text &&
        moving[0][1].power === 1
      );
    };
    const own = this.reactions.filter((reaction) => reaction.name === text || isMultiple(reaction));
    if (own.length > 0) return own;
    const found = this.terms.of(expression).map((term) => this.byKey.get(fullKeyOf(this.rateOf(term))));
    return found.every((reaction) => reaction !== undefined) ? found : undefined;
  }

  private movingFactorsOf({ factors }: Monomial): [string, { base: Expression; power: number }][] {
    return [...factors].filter(([, { base }]) => this.terms.varies(base));
  }

  /** A rate keeps its rate constant, which tells it from others. Beside a named constant, numbers are stoichiometries and divisors are volumes. */
  private ownRateOf(term: Monomial): Monomial {
    const moving = this.movingFactorsOf(term);
    if (moving.length === 1 && moving[0][1].power === 1 && this.named.has(moving[0][0]))
      return { number: 1, factors: new Map(moving) };
    const above = [...term.factors].filter(([, { base, power }]) => power > 0 || this.terms.varies(base));
    if (above.length > moving.length) return { number: 1, factors: new Map(above) };
    return { number: term.factors.size > moving.length ? 1 : Math.abs(term.number), factors: term.factors };
  }

  private rateOf(term: Monomial): Monomial {
    const own = this.ownRateOf(term);
    const users = this.users.get(fullKeyOf(own)) ?? new Set();
    const parts = STOICHIOMETRIES.map((count) => ({ ...own, number: own.number / count }));
    const isApart = (others?: Set<string>): boolean =>
      others !== undefined && ![...others].some((name) => users.has(name));
    return parts.find((part) => isApart(this.users.get(fullKeyOf(part)))) ?? own;
  }

  private addTerm(variable: string, term: Monomial, divisor = plain(1)): void {
    const rate = this.rateOf(term);
    const bare = termOf({ ...rate, number: 1 }).value;
    // By itself the name of a variable would mean that variable.
    const needsNumber = rate.number !== 1 || (bare.kind === 'name' && this.variables.includes(bare.name));
    const formula = needsNumber
      ? [...rate.factors.values()].reduce(
          (product, { base, power }) =>
            joined(
              product,
              power > 0 ? '*' : '/',
              Math.abs(power) === 1 ? base : joined(base, '^', numberAt(Math.abs(power))),
            ),
          numberAt(Number(rate.number.toPrecision(15)), bare.at),
        )
      : bare;
    this.add(fullKeyOf(rate), formula, variable, times(times(term, rate, -1), divisor, -1));
  }

  private addDeclared(variable: string): void {
    const { changes = [], volume } = this.model.species.get(variable) ?? {};
    for (const { reaction, sign, stoichiometry } of changes) {
      const count = times(plain(sign), stoichiometry ? productOf(stoichiometry) : plain(1));
      const coefficient = volume ? times(count, productOf(volume), -1) : count;
      const rate = rateOf(reaction);
      const key = reaction.label
        ? fullKeyOf(monomialOf(rate))
        : `${nameOfReaction(reaction)} ${reaction.at.line}:${reaction.at.column}`;
      if (this.movingFactorsOf(coefficient).length > 0) {
        this.addTerm(variable, times(coefficient, monomialOf(rate)));
        this.inChangingVolume.add(printExpression(rate));
      } else this.add(key, rate, variable, coefficient, reaction.label ? undefined : printScheme(reaction));
    }
  }

  private add(key: string, rate: Expression, variable: string, coefficient: Monomial, title?: string): void {
    const name = printExpression(rate);
    const reaction = this.byKey.get(key) ?? { name, title: title ?? name, rate, changes: [] };
    this.byKey.set(key, reaction);
    const like = reaction.changes.find(
      (change) => change.variable === variable && plus(change.coefficient, coefficient),
    );
    if (like) like.coefficient = plus(like.coefficient, coefficient) as Monomial;
    else reaction.changes.push({ variable, coefficient });
  }
}
