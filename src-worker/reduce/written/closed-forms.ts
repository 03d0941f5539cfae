/** Solves fast equations for their variables, block by block. */
import { call } from '../../import/expressions.js';
import { joined, nameAt, numberAt } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import { monomialOf, plain, times, type Monomial } from '../../system/network/monomial.js';
import { blocksOf } from './blocks.js';
import {
  commonFactor,
  expand,
  factored,
  opposite,
  over,
  partOf,
  product,
  sum,
  written,
  type Polynomial,
} from './polynomial.js';
import type { WrittenSymbols } from './symbols.js';

/** A larger block stays a set of constraints. Cramer's rule serves small blocks while its formulas stay short. */
const [MAX_BLOCK, MAX_CRAMER_BLOCK, MAX_CRAMER_TERMS] = [30, 3, 12];
/** A longer sum in a fraction gets a name, and so does a longer multiplier. */
const [MAX_INLINE_TERMS, MAX_INLINE_FACTORS] = [4, 3];

/** numerator/denominator, where the denominator is a constant plus `substrate`, and the numerator a multiple of it. */
export interface SaturationLaw {
  numerator: Monomial;
  denominator: Expression;
  substrate: Monomial;
}

export interface Solution {
  laws: Map<string, SaturationLaw>;
  /** The equations that are left unsolved. */
  constraints: Map<string, Expression>;
}

/** Both orders share the constant, so it is named after the variable itself. */
const michaelisNames = (name: string): string[] => ['Km', `Km_${name.replace(/_qss$/, '')}`];

const powerOf = (term: Monomial, name: string): number => term.factors.get(name)?.power ?? 0;
const degreeOf = (term: Monomial, names: string[]): number =>
  names.reduce((degree, name) => degree + powerOf(term, name), 0);
const coefficientOf = (terms: Polynomial, name: string, power: number): Polynomial =>
  over(
    terms.filter((term) => powerOf(term, name) === power),
    power ? monomialOf(nameAt(name), power) : plain(1),
  );

function determinant([top, ...rest]: Polynomial[][]): Polynomial {
  if (rest.length === 0) return top[0];
  return sum(
    ...top.map((entry, column) => {
      if (entry.length === 0) return [];
      const minor = determinant(rest.map((row) => row.filter((_, other) => other !== column)));
      return product(column % 2 ? opposite(entry) : entry, minor);
    }),
  );
}

/** Each equation is `0 = residual`, and belongs to the unknown that it draws in. Closed forms become quantities. */
export function solveFor(
  symbols: WrittenSymbols,
  residuals: Map<string, Expression>,
  mayBeSolved: (name: string) => boolean,
): Solution {
  const solution: Solution = { laws: new Map(), constraints: new Map() };
  const unknownsOf = symbols.dependenceOn(residuals.keys());
  for (const block of blocksOf(
    new Map([...residuals].map(([name, residual]) => [name, unknownsOf(residual)])),
  )) {
    const matters = (part: Expression): boolean => [...unknownsOf(part)].some((name) => block.includes(name));
    const open = (name: string): Expression | undefined =>
      !residuals.has(name) && matters(nameAt(name)) ? symbols.quantities.get(name) : undefined;
    const equationOf = (name: string): Expression => residuals.get(name) as Expression;
    const solve = (): boolean => {
      const equations = new Map(block.map((name) => [name, expand(equationOf(name), { open, matters })]));
      const isPolynomial = [...equations.values()]
        .flat()
        .every(({ factors }) =>
          [...factors].every(([text, { base, power }]) =>
            block.includes(text) ? power > 0 : !matters(base),
          ),
        );
      return isPolynomial && new BlockSolver(symbols, solution.laws).solve(equations);
    };
    if (block.every(mayBeSolved) && block.length <= MAX_BLOCK && solve()) continue;
    for (const name of block) {
      symbols.quantities.delete(name);
      solution.constraints.set(name, equationOf(name));
    }
  }
  return solution;
}

class BlockSolver {
  constructor(
    private readonly symbols: WrittenSymbols,
    private readonly laws: Solution['laws'],
  ) {}

  /** Eliminates unknowns by linear equations, until Cramer's rule or one quadratic gives the rest. */
  solve(equations: Map<string, Polynomial>): boolean {
    for (;;) {
      const unknowns = [...equations.keys()];
      const linear = unknowns.filter((name) =>
        equations.get(name)?.every((term) => degreeOf(term, unknowns) <= 1),
      );
      if (linear.length === unknowns.length && this.solveByCramer(equations)) return true;
      if (unknowns.length === 1)
        return this.solveQuadratic(unknowns[0], equations.get(unknowns[0]) as Polynomial);
      const holds = (equation: string, name: string): boolean =>
        !!equations.get(equation)?.some((term) => powerOf(term, name) > 0);
      const fillOf = (name: string): number =>
        unknowns.filter((other) => holds(name, other)).length *
        unknowns.filter((other) => holds(other, name)).length;
      const [pivot] = linear.filter((name) => holds(name, name)).sort((a, b) => fillOf(a) - fillOf(b));
      if (!pivot) return false;
      this.eliminate(pivot, equations);
    }
  }

  private eliminate(name: string, equations: Map<string, Polynomial>): void {
    const own = equations.get(name) as Polynomial;
    const constant = own.filter((term) => degreeOf(term, [...equations.keys()]) === 0);
    equations.delete(name);
    const divisor = this.single(opposite(coefficientOf(own, name, 1)), `d_${name}`);
    const share = (terms: Polynomial, wanted: string): Polynomial => {
      if (terms.length === 0) return [];
      const quotient = times(factored(terms), divisor, -1);
      if (terms.length === 1 && quotient.factors.size <= MAX_INLINE_FACTORS) return [quotient];
      return [monomialOf(this.symbols.shared(written([quotient]), wanted))];
    };
    const value = sum(
      share(constant, `p_${name}`),
      ...[...equations.keys()].map((other) =>
        product(share(coefficientOf(own, other, 1), `q_${name}`), [monomialOf(nameAt(other))]),
      ),
    );
    this.symbols.quantities.set(name, written(value));
    for (const [other, terms] of equations) {
      // As one term, or the products of coefficients would grow with each elimination.
      const linear = terms.filter(
        (term) => powerOf(term, name) === 1 && degreeOf(term, [...equations.keys()]) === 0,
      );
      const coefficient = sum([this.single(coefficientOf(linear, name, 1), `a_${other}`)]);
      const replaced = terms
        .filter((term) => !linear.includes(term))
        .map((term) => {
          const rest = [partOf(term, ({ base }) => base.kind !== 'name' || base.name !== name)];
          return Array.from({ length: powerOf(term, name) }, () => value).reduce(
            product,
            product([plain(term.number)], rest),
          );
        });
      equations.set(other, sum(...replaced, product(coefficient, value)));
    }
  }

  private solveByCramer(equations: Map<string, Polynomial>): boolean {
    const unknowns = [...equations.keys()];
    if (unknowns.length > MAX_CRAMER_BLOCK) return false;
    const rows = [...equations.values()].map((terms) =>
      over(
        terms,
        partOf(commonFactor(terms), ({ base }) => !this.symbols.varies(base)),
      ),
    );
    const matrix = rows.map((terms) => unknowns.map((name) => opposite(coefficientOf(terms, name, 1))));
    const sources = rows.map((terms) => terms.filter((term) => degreeOf(term, unknowns) === 0));
    const below = determinant(matrix);
    const aboves = unknowns.map((_, column) =>
      determinant(matrix.map((row, i) => row.map((entry, j) => (j === column ? sources[i] : entry)))),
    );
    if (below.length === 0) return false;
    if (unknowns.length === 1) return (this.setQuotient(unknowns[0], aboves[0], below), true);
    if ([below, ...aboves].some(({ length }) => length > MAX_CRAMER_TERMS)) return false;
    const divisor = this.single(below, `d_${unknowns[0]}`);
    unknowns.forEach((name, i) =>
      this.symbols.quantities.set(
        name,
        written(sum([times(this.brief(aboves[i], `n_${name}`), divisor, -1)])),
      ),
    );
    return true;
  }

  private setQuotient(name: string, above: Polynomial, below: Polynomial): void {
    const { symbols } = this;
    const movingPartOf = (term: Monomial): Monomial => partOf(term, ({ base }) => symbols.varies(base));
    const [moving, ...others] = below.filter((term) => movingPartOf(term).factors.size > 0);
    const substrate = moving && movingPartOf(moving);
    const scale = moving && times(moving, substrate, -1);
    const saturates =
      moving &&
      others.length === 0 &&
      below.length > 1 &&
      this.isPositive(scale) &&
      below.every(({ number }) => number > 0);
    const rest = saturates
      ? over(
          below.filter((term) => term !== moving),
          scale,
        )
      : [];
    const isLaw =
      saturates &&
      above.length === 1 &&
      [...substrate.factors].every(([text, { power }]) => powerOf(above[0], text) === power);
    let divisor: Monomial;
    if (isLaw || (saturates && symbols.hasConstant(written([factored(rest)])))) {
      above = over(above, scale);
      const half = this.constant(rest, ...michaelisNames(name));
      const denominator = written([half, substrate]);
      if (isLaw) this.laws.set(name, { numerator: above[0], denominator, substrate });
      divisor = monomialOf(denominator);
    } else divisor = this.brief(below, `d_${name}`);
    const { number, factors } = times(this.brief(above, `n_${name}`), divisor, -1);
    // Constants first, as in E_total*S.
    const ordered = [...factors].sort(
      ([, a], [, b]) => Number(symbols.varies(a.base)) - Number(symbols.varies(b.base)),
    );
    symbols.quantities.set(name, written(sum([{ number, factors: new Map(ordered) }])));
  }

  /**
   * Of a·y² − b·y + c = 0 the root with slope −√(b² − 4ac) attracts. It is 2c/(b + √) and (b − √)/(2a), of which the
   * first does not cancel for b > 0.
   */
  private solveQuadratic(name: string, terms: Polynomial): boolean {
    if (terms.some((term) => powerOf(term, name) > 2)) return false;
    const coefficients = (own: Polynomial): Polynomial[] => [
      coefficientOf(own, name, 2),
      opposite(coefficientOf(own, name, 1)),
      coefficientOf(own, name, 0),
    ];
    let [a, b, c] = coefficients(terms);
    if (a.length === 0) return false;
    const scale = { ...a[0], number: Math.abs(a[0].number) };
    const hasScale = (term: Monomial): boolean =>
      [...scale.factors.keys()].every((text) => term.factors.has(text));
    // In a binding, the rate constant of the square divides out, and leaves the Michaelis constant.
    if (a.length === 1 && this.isPositive(scale) && !this.symbols.varies(written(a)) && b.some(hasScale)) {
      const rest = b.filter((term) => !hasScale(term) && !this.symbols.varies(written([term])));
      [a, b, c] = [a, b.filter((term) => !rest.includes(term)), c].map((own) => over(own, scale));
      if (rest.length > 0) b.push(this.constant(over(rest, scale), ...michaelisNames(name)));
    }
    const isFirstSafe = b.length > 0 && b.every((term) => this.isPositive(term, true));
    const [A, B, C] = [this.single(a, `a_${name}`), this.single(b, `b_${name}`), this.single(c, `c_${name}`)];
    const twice = (term: Monomial): Expression => written(sum([times(plain(2), term)]));
    let root = call('sqrt', written(sum([times(B, B), times(plain(-4), times(A, C))])));
    let value: Expression;
    if (b.length === 0 && this.isPositive(times(A, plain(-1))))
      value = call('sqrt', written(sum([times(times(C, plain(-1)), A, -1)])));
    else {
      if (!isFirstSafe) root = this.symbols.shared(root, `root_${name}`);
      const slope = written(sum([B]));
      value = joined(twice(C), '/', joined(slope, '+', root));
      if (!isFirstSafe)
        value = call(
          'if',
          joined(slope, '>', numberAt(0)),
          value,
          joined(joined(slope, '-', root), '/', twice(A)),
        );
    }
    this.symbols.quantities.set(name, value);
    return true;
  }

  /** All along the full solution. */
  private isPositive({ number, factors }: Monomial, orZero = false): boolean {
    const minima = [...factors.keys()].map((text) => this.symbols.minima.get(text) ?? NaN);
    return number > 0 && minima.every((least) => least > 0 || (orZero && least === 0));
  }

  private constant(terms: Polynomial, ...wanted: string[]): Monomial {
    const whole = factored(terms);
    const isPlain = whole.factors.size === 0 || (whole.number === 1 && written([whole]).kind === 'name');
    if (isPlain) return whole;
    const name = this.symbols.constant(written([whole]), ...wanted);
    if (terms.every((term) => this.isPositive(term, true))) this.symbols.minima.set(name, 0);
    return monomialOf(nameAt(name));
  }

  /** A sum gets a name, since it will be used more than once. */
  private single(terms: Polynomial, wanted: string): Monomial {
    return factored(terms, (rest) => this.symbols.shared(rest, wanted));
  }

  private brief(terms: Polynomial, wanted: string): Monomial {
    return terms.length > MAX_INLINE_TERMS ? this.single(terms, wanted) : factored(terms);
  }
}
