/** The reduced equations: g(x, Γ₀) = 0, and for order 1 also g(x, Γ₁) = E·∇Γ₀·F₀. */
import { InputError } from '../../base/input-error.js';
import { substitute } from '../../import/expressions.js';
import { joined, nameAt, numberAt, signedSum } from '../../language/build.js';
import { guardsOf, timesOf } from '../../language/events.js';
import type { Expression } from '../../language/syntax.js';
import type { FastChoice } from '../../system/network/choice.js';
import { plain, termOf, type Monomial } from '../../system/network/monomial.js';
import { solveFor } from './closed-forms.js';
import { AS_WRITTEN, expand, written } from './polynomial.js';
import { RateLaws, type Balance } from './rate-laws.js';
import type { WrittenSymbols } from './symbols.js';
import { tangentsAlong } from './tangent.js';
import type { Definition, ScalarEvent, ScalarModel } from './types.js';
import type { ScalarVariable, WrittenOut } from './write-out.js';

type Pools = FastChoice['pools'];

const tidied = (value: Expression): Expression => written(expand(value, AS_WRITTEN));
const multiple = (weight: Monomial, value: Expression, sign = 1): { sign: number; value: Expression } => {
  const term = termOf(weight, value);
  return { ...term, sign: sign * term.sign };
};

export interface Derivation {
  order: number;
  wantsClosedForms: boolean;
  /** A first guess for a fast variable. */
  guessOf(name: string): number;
}

/** It adds to the symbols of `full`. The initial values are still those before the layer. */
export function deriveReduced(full: WrittenOut, pools: Pools, derivation: Derivation): ScalarModel {
  const { symbols } = full;
  const [ownParameters, ownQuantities] = [symbols.parameters, symbols.quantities].map(
    (own) => new Set(own.keys()),
  );
  const fast = full.variables.filter(({ isFast }) => isFast);
  const events = full.events.map((event) => eventInPools(event, fast, pools));
  const slow = slowVariables(full, pools, events);
  const reducer = new Reducer(
    symbols,
    derivation,
    remaindersOf(symbols, pools),
    new Set(fast.filter(({ isConstrained }) => isConstrained).map(({ name }) => name)),
    new Map(fast.map(({ name, initial }) => [name, initial])),
  );

  let lags = new Map<string, Expression>();
  if (derivation.order > 0) {
    refuseJumps(full, events, symbols.reachedFrom(fast.map(({ value }) => value)));
    lags = reducer.lagsOf(slow, fast);
  }
  const rates = reducer.solve(
    new Map(fast.map(({ name, value }) => [name, { value, lag: lags.get(name) }])),
    slow.map(({ rate }) => rate),
  );
  const variables = slow.map((variable, i) => ({ ...variable, rate: rates[i] }));
  if (variables.length === 0)
    throw new InputError(
      'Nothing slow is left: every variable is fast, or follows from a conserved total. Name fewer as fast.',
    );

  const shown = new Set([...full.names.values(), ...pools.map(({ name }) => name)]);
  const used = symbols.reachedFrom(
    [
      ...[...shown, ...ownParameters].map((name) => nameAt(name)),
      ...variables.flatMap(({ rate, initial }) => [rate, initial]),
      ...events.flatMap(expressionsOf),
      full.time.from,
      full.time.to,
    ],
    new Map([
      ...symbols.parameters,
      ...symbols.quantities,
      ...reducer.constraints.map(({ name, residual }) => [name, residual] as const),
    ]),
  );
  const inOrder = (formulas: Map<string, Expression>): Definition[] =>
    [
      ...symbols.reachedFrom(
        [...formulas.keys()].filter((name) => used.has(name)).map((name) => nameAt(name)),
        formulas,
      ),
    ].flatMap((name) => (formulas.has(name) ? { name, value: formulas.get(name) as Expression } : []));
  const parameters = inOrder(symbols.parameters);
  const added = inOrder(symbols.quantities).filter(({ name }) => !ownQuantities.has(name));
  const kept = [...symbols.quantities].flatMap(([name, value]) =>
    ownQuantities.has(name) && used.has(name) ? { name, value } : [],
  );
  return {
    parameters: parameters.filter(({ name }) => ownParameters.has(name)),
    constants: parameters.filter(({ name }) => !ownParameters.has(name)),
    variables,
    constraints: reducer.constraints.filter(({ name }) => used.has(name)),
    quantities: [...added, ...kept].map((own) => ({
      ...own,
      isNew: !ownQuantities.has(own.name),
      isShown: shown.has(own.name),
    })),
    events,
    time: full.time,
  };
}

function expressionsOf(event: ScalarEvent): Expression[] {
  return [...timesOf(event), ...guardsOf(event), ...event.assignments.map(({ value }) => value)];
}

/** Each pool takes the place of its species, as a variable or, if it is conserved, as a parameter. */
function slowVariables(full: WrittenOut, pools: Pools, events: ScalarEvent[]): ScalarModel['variables'] {
  const { symbols } = full;
  const initials = new Map(full.variables.map(({ name, initial }) => [name, initial]));
  const set = new Set(events.flatMap(({ assignments }) => assignments.map(({ name }) => name)));
  return full.variables.flatMap(({ name, value, factor, initial, isFast }) => {
    if (isFast) return [];
    const pool = pools.find(({ species }) => species === name);
    if (!pool) return { name, rate: factor ? joined(value, '/', factor) : value, initial };
    const partners = [...pool.partners].map(([partner, weight]) => multiple(weight, nameAt(partner), -1));
    symbols.quantities.set(
      name,
      full.scalar(signedSum([{ sign: 1, value: nameAt(pool.name) }, ...partners])),
    );
    symbols.moving.delete(name);
    const total = tidied(substitute(full.scalar(pool.formula), (used) => initials.get(used) ?? nameAt(used)));
    if (!pool.isConserved || set.has(pool.name)) symbols.moving.add(pool.name);
    if (!pool.isConserved) return { name: pool.name, rate: tidied(full.scalar(pool.rate)), initial: total };
    symbols.parameters.set(pool.name, total);
    return [];
  });
}

/** The species of pools, and the quantities that are a constant less something, as a conserved total gives them. */
function remaindersOf(symbols: WrittenSymbols, pools: Pools): Set<string> {
  const isRemainder = (value: Expression): boolean =>
    value.kind === 'binary' &&
    value.operator === '-' &&
    value.right.kind === 'name' &&
    (!symbols.varies(value.left) || isRemainder(value.left));
  const others = [...symbols.quantities].filter(([, value]) => isRemainder(value));
  return new Set([...pools.map(({ species }) => species), ...others.map(([name]) => name)]);
}

/** What an event adds to a species, it adds to that species' pools. */
function eventInPools(
  { line, ...event }: WrittenOut['events'][number],
  fast: ScalarVariable[],
  pools: Pools,
): ScalarEvent {
  const weightsOf = ({ species, partners }: Pools[number]): Map<string, Monomial> =>
    new Map([[species, plain(1)], ...partners]);
  const kept = event.assignments.filter(({ name }) => !pools.some((pool) => weightsOf(pool).has(name)));
  const reset = kept.find(({ name }) => fast.some((variable) => variable.name === name));
  if (reset)
    throw new InputError(
      `The event on line ${line} sets ${reset.name}, which is fast. In a reduced model it follows the slow variables and cannot be set. Leave ${reset.name} slow, or run the full model with mgt0.`,
    );
  const pooled = pools.flatMap((pool) => {
    const gains = event.assignments.flatMap(({ name, value }) => {
      const weight = weightsOf(pool).get(name);
      return weight ? multiple(weight, joined(value, '-', nameAt(name))) : [];
    });
    return gains.length > 0
      ? { name: pool.name, value: tidied(signedSum([{ sign: 1, value: nameAt(pool.name) }, ...gains])) }
      : [];
  });
  return { ...event, assignments: [...kept, ...pooled] };
}

/** A jump of the slow manifold starts a new layer, which moves the slow variables by as much as order 1 corrects. */
function refuseJumps(full: WrittenOut, events: ScalarEvent[], read: Set<string>): void {
  events.forEach(({ assignments }, i) => {
    const target = assignments.find(({ name }) => read.has(name));
    if (target)
      throw new InputError(
        `The event on line ${full.events[i].line} changes ${target.name}, which the fast equations use. The layer that follows it has an effect of order 1, which a written model cannot hold. Reduce to order 0, or run the full model with mgt1.`,
      );
  });
}

class Reducer {
  readonly constraints: ScalarModel['constraints'] = [];
  private readonly guesses = new Map<string, number>();

  constructor(
    private readonly symbols: WrittenSymbols,
    private readonly derivation: Derivation,
    private readonly remainders: Set<string>,
    /** The model's own constraints stay: their guess picks the root, and no root attracts. */
    private readonly given: Set<string>,
    private readonly initials: Map<string, Expression>,
  ) {}

  /** Defines the fast variables by their balances, and returns the slow rates that follow. */
  solve(balances: Map<string, Balance>, rates: Expression[]): Expression[] {
    const { symbols, derivation } = this;
    const residuals = new Map(
      [...balances].map(([name, { value, lag }]) => [name, lag ? joined(value, '-', lag) : value]),
    );
    const { laws, constraints } = solveFor(
      symbols,
      residuals,
      (name) => derivation.wantsClosedForms && !this.given.has(name),
    );
    for (const [name, residual] of constraints)
      this.constraints.push({
        name,
        residual,
        guess: numberAt(this.guesses.get(name) ?? derivation.guessOf(name)),
        ownGuess: this.initials.get(name),
      });
    if (rates.length === 0) return [];
    const rateLaws = new RateLaws(symbols, balances, laws, this.remainders);
    return rates.map((rate) => rateLaws.simplified(rate));
  }

  /** E·∇Γ₀·F₀. Along the flow of order 0 the derivative of g is 0, which is linear in that of Γ₀. */
  lagsOf(slow: ScalarModel['variables'], fast: ScalarVariable[]): Map<string, Expression> {
    const { symbols } = this;
    const fastOf = symbols.dependenceOn(fast.map(({ name }) => name));
    const moved = [
      ...fast.map(({ name }) => name),
      ...[...symbols.quantities].filter(([, value]) => fastOf(value).size > 0).map(([name]) => name),
    ];
    const copies = new Map(moved.map((name) => [name, symbols.fresh(`${name}_qss`)]));
    const copyOf = (name: string): string => copies.get(name) ?? name;
    const copied = (value: Expression): Expression => substitute(value, (name) => nameAt(copyOf(name)));
    for (const [name, copy] of copies) {
      const formula = symbols.quantities.get(name);
      if (formula) symbols.quantities.set(copy, copied(formula));
      else {
        symbols.moving.add(copy);
        this.guesses.set(copy, this.derivation.guessOf(name));
        this.initials.set(copy, this.initials.get(name) as Expression);
      }
      symbols.minima.set(copy, symbols.minima.get(name) ?? NaN);
      for (const names of [this.remainders, this.given]) if (names.has(name)) names.add(copy);
    }
    const rates = this.solve(
      new Map(fast.map(({ name, value }) => [copyOf(name), { value: copied(value) }])),
      slow.map(({ rate }) => copied(rate)),
    );

    const speeds = fast.map(({ name }) => symbols.fresh(`${name}_dot`));
    for (const speed of speeds) {
      symbols.moving.add(speed);
      this.guesses.set(speed, 0);
    }
    const tangentOf = tangentsAlong(
      symbols,
      new Map([
        ...slow.map(({ name }, i) => [name, symbols.quantity(rates[i], `${name}_dot`)] as const),
        ...fast.map(({ name }, i) => [copyOf(name), nameAt(speeds[i])] as const),
      ]),
    );
    this.solve(
      new Map(fast.map(({ value }, i) => [speeds[i], { value: tangentOf(copied(value)) ?? numberAt(0) }])),
      [],
    );
    return new Map(
      fast.flatMap(({ name, factor, isConstrained }, i) =>
        isConstrained
          ? []
          : [[name, factor ? joined(factor, '*', nameAt(speeds[i])) : nameAt(speeds[i])] as const],
      ),
    );
  }
}
