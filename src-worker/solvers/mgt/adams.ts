import { copy } from '../../linalg/vectors.js';
import { BaseLevel, type LevelContext } from './base-level.js';
import { FAST_LEEWAY } from './corrections.js';
import { MAX_TERMS, MOULTON, type ErrorRule } from './history.js';

/** The steps are many and short, so each is held this many times tighter than the tolerance. */
const STRICTNESS = 2;

const RULE: ErrorRule = {
  slow: MOULTON.map((constant) => STRICTNESS * constant),
  fast: MOULTON.map((constant) => constant / FAST_LEEWAY),
  integrates: true,
  minTerms: 1,
  maxTerms: MAX_TERMS,
  target: 0.3,
};

/** Adams's method of variable order: predict, evaluate, correct, evaluate. Its history holds F_K. */
export class Adams extends BaseLevel {
  readonly isImplicit = false;
  /** An estimate of |λ|Δt in the last step, from its two evaluations. */
  stiffness = 0;
  private readonly gap: Float64Array;
  private readonly predicted: Float64Array;

  constructor(context: LevelContext, order: number) {
    super(context, order, RULE);
    this.gap = new Float64Array(this.slowCount);
    this.predicted = new Float64Array(this.slowCount);
  }

  begin(): void {
    this.note();
    this.history.begin(this.entry);
    this.history.time = this.corrections.end;
  }

  attempt(sampledOrder: number): boolean {
    const { history, gap, weights, slowCount, entry } = this;
    const { state, end } = this.ends;
    const { terms } = history;
    const step = (history.reach = this.corrections.step);
    history.weigh(terms);
    for (let i = 0; i < slowCount; i++) end[i] = gap[i] = 0;
    history.addTo(end, history.integralWeights, terms, 0, slowCount);
    this.corrections.integrate(end);
    for (let i = 0; i < slowCount; i++) this.predicted[i] = end[i] += state[i];
    this.aimSampler();
    if (!this.sampler.evaluate(sampledOrder, false)) return false;

    this.note();
    history.addTo(gap, history.valueWeights, terms, 0, slowCount);
    let largest = 0;
    for (let i = 0; i < slowCount; i++) {
      const missed = entry[i] - gap[i];
      end[i] += history.correctorWeight * missed;
      largest = Math.max(largest, Math.abs(missed) * weights[i]);
    }
    this.error = Math.max(step * RULE.slow[terms] * largest, this.fastError());
    return true;
  }

  accept(): void {
    const { sampler, entry, weights, slowCount, predicted } = this;
    const { state } = this.ends;
    copy(state, sampler.point, 0, slowCount);
    // Where the second evaluation has no value, the first will do, and the next step finds the trouble.
    if (sampler.evaluate(this.order, true)) {
      const rates = sampler.samples[this.order];
      let moved = 0;
      let answered = 0;
      for (let i = 0; i < slowCount; i++) {
        moved = Math.max(moved, Math.abs(state[i] - predicted[i]) * weights[i]);
        answered = Math.max(answered, Math.abs(rates[i] - entry[i]) * weights[i]);
      }
      this.stiffness = moved > 0 ? (this.corrections.step * answered) / moved : 0;
      this.note();
    }
    this.push();
  }

  protected interpolateSlow(out: Float64Array): void {
    const { history, slowCount } = this;
    copy(this.ends.state, out, 0, slowCount);
    history.addTo(out, history.integralWeights, history.termsBehind, 0, slowCount);
  }

  private note(): void {
    copy(this.sampler.samples[this.order], this.entry, 0, this.slowCount);
    this.noteManifold();
  }
}
