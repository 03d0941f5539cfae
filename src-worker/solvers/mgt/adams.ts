import { copy } from '../../linalg/vectors.js';
import { BaseLevel, FAST_LEEWAY, type LevelContext } from './base-level.js';
import type { ErrorRule } from './history-kernels.js';
import { MAX_TERMS, MOULTON } from './history.js';

/** The steps are many and short, so each is held this many times tighter than the tolerance. */
const STRICTNESS = 2;

const RULE: Required<ErrorRule> = {
  slow: MOULTON.map((constant) => STRICTNESS * constant),
  fast: MOULTON.map((constant) => constant / FAST_LEEWAY),
  integrates: true,
  minTerms: 1,
  maxTerms: MAX_TERMS,
  // Aiming higher saves fewer steps than it loses to rejections.
  target: 0.15,
};

/** Adams's method of variable order: predict, evaluate, correct, evaluate. Its history holds F_K. */
export class Adams extends BaseLevel {
  readonly isImplicit = false;
  /** An estimate of |λ|Δt in the last step, from its two evaluations. */
  stiffness = 0;
  private readonly predicted: Float64Array;

  constructor(context: LevelContext, order: number) {
    super(context, order, RULE);
    this.predicted = new Float64Array(this.slowCount);
  }

  begin(): void {
    this.note();
    this.history.begin();
    this.history.time = this.corrections.end;
  }

  attempt(sampledOrder: number): boolean {
    const { history, weights, slowCount, entry } = this;
    const { state, end } = this.ends;
    const { terms, value, derived } = history;
    const step = (history.reach = this.corrections.step);
    history.look(terms);
    copy(derived, end, 0, slowCount);
    this.corrections.integrate(end);
    for (let i = 0; i < slowCount; i++) this.predicted[i] = end[i] += state[i];
    this.aimSampler();
    if (!this.sampler.evaluate(sampledOrder, false)) return false;

    this.note();
    const { gain } = history;
    let largest = 0;
    for (let i = 0; i < slowCount; i++) {
      const missed = entry[i] - value[i];
      end[i] += gain * missed;
      largest = Math.max(largest, Math.abs(missed) * weights[i]);
    }
    this.error = Math.max(step * RULE.slow[terms] * largest, this.fastError);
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

  protected interpolateSlow(time: number, out: Float64Array): void {
    for (let i = 0; i < this.slowCount; i++) out[i] = this.ends.state[i] + this.history.derived[i];
    this.corrections.interpolate(time, out);
  }

  private note(): void {
    copy(this.sampler.samples[this.order], this.entry, 0, this.slowCount);
    this.noteManifold();
  }
}
