/** Slow equations as a person would write them, once the fast ones hold. */
import { groupBy } from '../../base/group-by.js';
import { nameAt } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import { keyOf, monomialOf, negated, plain, times, type Monomial } from '../../system/network/monomial.js';
import type { SaturationLaw } from './closed-forms.js';
import {
  expand,
  factored,
  opposite,
  over,
  partOf,
  product,
  sum,
  written,
  type NameOpener,
  type Polynomial,
} from './polynomial.js';
import type { WrittenSymbols } from './symbols.js';

/** The equation `value = lag` of a fast variable. At order 0 it has no lag. */
export interface Balance {
  value: Expression;
  lag?: Expression;
}

/**
 * Any multiple of a fast equation may be added to a slow one. Where that cancels terms, it is done: those are the large
 * rates whose difference would lose digits. Then a saturation law takes the place of its variable.
 */
export class RateLaws {
  private readonly how: NameOpener;
  private readonly balances: { terms: Polynomial; lag: Polynomial }[];
  /** The quantities that are one term, by that term, to give it its name back. */
  private readonly named = new Map<string, { name: string; term: Monomial }>();

  constructor(
    private readonly symbols: WrittenSymbols,
    balances: Map<string, Balance>,
    private readonly laws: Map<string, SaturationLaw>,
    /** Species that are a total less others, and read best by their names. */
    remainders: ReadonlySet<string>,
  ) {
    const fastOf = symbols.dependenceOn(balances.keys());
    const matters = (part: Expression): boolean => fastOf(part).size > 0;
    const open = (name: string): Expression | undefined =>
      !balances.has(name) && !remainders.has(name) && matters(nameAt(name))
        ? symbols.quantities.get(name)
        : undefined;
    this.how = { open, matters };
    for (const name of symbols.quantities.keys()) {
      const [term, ...others] = open(name) ? expand(nameAt(name), this.how) : [];
      if (term && others.length === 0) this.named.set(keyOf(term), { name, term });
    }
    this.balances = [...balances.values()].map(({ value, lag }) => ({
      terms: expand(value, this.how),
      lag: lag ? expand(lag, this.how) : [],
    }));
  }

  simplified(rate: Expression): Expression {
    const whole = expand(rate, this.how);
    let [terms, lags]: Polynomial[] = [whole, []];
    for (let step = this.bestStep(terms); step; step = this.bestStep(terms))
      [terms, lags] = [step.terms, sum(lags, step.lag)];
    const hasLaw = terms.some(({ factors }) => [...factors.keys()].some((name) => this.laws.has(name)));
    if (terms === whole && !hasLaw) return rate;
    const groups = this.groupsOf(terms);
    return written([...groups.map((group) => this.collected(group)), ...lags]);
  }

  private movingPartOf(term: Monomial): Monomial {
    return partOf(term, ({ base }) => this.symbols.varies(base));
  }

  private groupsOf(terms: Polynomial): Polynomial[] {
    return groupBy(terms, (term) => keyOf(this.movingPartOf(term)));
  }

  /** The multiple of a fast equation that leaves the fewest terms, if any leaves fewer. */
  private bestStep(terms: Polynomial): { terms: Polynomial; lag: Polynomial } | undefined {
    const alike = new Map(this.groupsOf(terms).map((group) => [keyOf(this.movingPartOf(group[0])), group]));
    let best: { terms: Polynomial; lag: Polynomial } | undefined;
    for (const balance of this.balances)
      for (const theirs of balance.terms)
        for (const own of alike.get(keyOf(this.movingPartOf(theirs))) ?? []) {
          const weight = negated(times(own, theirs, -1));
          const dividesByZero = [...weight.factors].some(
            ([text, { power }]) => power < 0 && !((this.symbols.minima.get(text) ?? 0) > 0),
          );
          const next = dividesByZero ? terms : sum(terms, product([weight], balance.terms));
          if (next.length < (best?.terms ?? terms).length)
            best = { terms: next, lag: opposite(product([weight], balance.lag)) };
        }
    return best;
  }

  /** Terms that differ only in their constants, as one. */
  private collected(group: Polynomial): Monomial {
    const moving = this.movingPartOf(group[0]);
    let constant = factored(over(group, moving));
    const [[name, { power }] = ['', { power: 0 }], ...others] = moving.factors;
    const law = power === 1 && others.length === 0 ? this.laws.get(name) : undefined;
    if (!law) {
      const own = group.length === 1 ? this.named.get(keyOf(group[0])) : undefined;
      return own
        ? times(plain(group[0].number / own.term.number), monomialOf(nameAt(own.name)))
        : times(constant, moving);
    }
    const varying = this.movingPartOf(law.numerator);
    constant = times(constant, times(law.numerator, varying, -1));
    if (constant.factors.size > 1 && keyOf(varying) === keyOf(law.substrate)) {
      const limit = this.symbols.constant(written([{ ...constant, number: 1 }]), 'Vmax', `Vmax_${name}`);
      constant = times(plain(constant.number), monomialOf(nameAt(limit)));
    }
    return times(times(constant, varying), monomialOf(law.denominator, -1));
  }
}
