/**
 * A polynomial through the last samples of a vector, on an uneven grid, and the choice of its degree and next step.
 * It holds modified divided differences (Shampine and Gordon, Computer Solution of Ordinary Differential Equations, 1975):
 * with ψⱼ the distance back to node j, φⱼ = ψ₁⋯ψⱼ·f[t₀, …, tⱼ], and P(t₀ + τ) = Σ βⱼφⱼ with βⱼ = Π (τ + ψₘ₋₁)/ψₘ.
 */

/** Beyond 12 terms, Adams's methods gain nothing in double precision. Two more differences judge the order. */
export const MAX_TERMS = 12;
const STRIDE = MAX_TERMS + 2;
/** An error passes through zero by chance, so a sudden fall is believed only this far. */
const ERROR_MEMORY = 0.4;

/** How the first difference left out, φⱼ for j terms, turns into an error. */
export interface ErrorRule {
  /** By the number of terms: for the slow entries, and for the fast ones. */
  slow: Float64Array;
  fast: Float64Array;
  /** Whether the slow entries are rates, whose error is multiplied by the step. */
  integrates: boolean;
  minTerms: number;
  maxTerms: number;
  /** The next step aims at this error. */
  target: number;
}

export class History {
  /** How many terms predict. */
  terms = 1;
  /** The time of the last node, and the step that should follow it. */
  time = NaN;
  nextStep = NaN;
  /** The distance from the last node at which `weigh` looks. A field, since an argument would be boxed. */
  reach = NaN;
  /** P and its integral from the last node are these sums of the differences. */
  readonly valueWeights = new Float64Array(STRIDE);
  readonly integralWeights = new Float64Array(STRIDE);
  /** What a gap of 1 between a new sample and its prediction adds to the integral. */
  correctorWeight = NaN;
  /** ψⱼ, from ψ₀ = 0. */
  readonly distances = new Float64Array(STRIDE);
  private readonly inverses = new Float64Array(STRIDE);
  private readonly moments = new Float64Array(STRIDE + 1);
  /** Those of each entry lie together. */
  private readonly differences: Float64Array;
  private readonly errors = new Float64Array(3);
  private known = 0;
  private stepsAtOrder = 0;
  private lastError = 0;

  /** The first `slowCount` entries are slow. Errors are judged on as many entries as there are weights. */
  constructor(
    private readonly count: number,
    private readonly slowCount: number,
    private readonly weights: Float64Array,
    private readonly rule: ErrorRule,
  ) {
    this.differences = new Float64Array(count * STRIDE);
  }

  /** Begins anew from one sample at `time`. */
  begin(sample: Float64Array): void {
    for (let i = 0; i < this.count; i++) this.differences[i * STRIDE] = sample[i];
    this.known = this.terms = 1;
    this.stepsAtOrder = this.lastError = 0;
  }

  /** The terms of the polynomial that passes through the last node and all that predicted it. */
  get termsBehind(): number {
    return Math.min(this.known, this.terms + 1);
  }

  weighValues(): void {
    const { valueWeights, distances, inverses, reach, known } = this;
    let weight = (valueWeights[0] = 1);
    for (let j = 1; j < known; j++) valueWeights[j] = weight *= (reach + distances[j - 1]) * inverses[j];
  }

  /** Sets the integral's weights too. `moments[q]` is the (q + 1)-fold integral of one basis polynomial, scaled. */
  weigh(terms: number): void {
    const { integralWeights, moments, distances, inverses, reach } = this;
    this.weighValues();
    for (let q = 0; q <= terms; q++) moments[q] = RECIPROCALS[q];
    integralWeights[0] = reach;
    for (let j = 1; j < terms; j++) {
      const own = (reach + distances[j - 1]) * inverses[j];
      const next = reach * inverses[j];
      for (let q = 0; q <= terms - j; q++) moments[q] = own * moments[q] - next * moments[q + 1];
      integralWeights[j] = reach * moments[0];
    }
    const last = (reach * moments[1]) / (reach + distances[terms - 1]);
    this.correctorWeight = (reach * (moments[0] - last)) / this.valueWeights[terms - 1];
  }

  /** Adds a sum of the first differences to the entries of `out` from `first` up to `end`. `shift` leads to its own entries. */
  addTo(
    out: Float64Array,
    weights: Float64Array,
    terms: number,
    first: number,
    end: number,
    shift = 0,
  ): void {
    const { differences } = this;
    for (let i = first, at = (first + shift) * STRIDE; i < end; i++, at += STRIDE) {
      let sum = 0;
      for (let j = terms - 1; j >= 0; j--) sum += weights[j] * differences[at + j];
      out[i] += sum;
    }
  }

  /** Takes a sample at `reach`, for which the values must have been weighed. */
  push(sample: Float64Array): void {
    const { differences, valueWeights, distances, inverses, reach, count } = this;
    const used = Math.min(this.known, this.terms + 1);
    for (let i = 0, at = 0; i < count; i++, at += STRIDE) {
      let difference = sample[i];
      for (let j = 0; j < used; j++) {
        const predicted = valueWeights[j] * differences[at + j];
        differences[at + j] = difference;
        difference -= predicted;
      }
      differences[at + used] = difference;
    }
    for (let j = used; j > 0; j--) inverses[j] = 1 / (distances[j] = distances[j - 1] + reach);
    this.known = used + 1;
    this.time += reach;
  }

  /** Sets `terms` and `nextStep` from the differences that the last sample has left. */
  adapt(): void {
    const { errors, rule, terms, known } = this;
    const step = this.distances[1];
    this.estimateErrors();
    const isStarting = known === terms + 1;
    let error = errors[1];
    if (terms > rule.minTerms && errors[0] <= error) {
      this.terms--;
      this.stepsAtOrder = 0;
      error = errors[0];
    } else if (terms < rule.maxTerms && (isStarting || (++this.stepsAtOrder > 1 && errors[2] < error))) {
      this.terms++;
      this.stepsAtOrder = 0;
    }
    error = Math.max(error, ERROR_MEMORY * this.lastError, 1e-20);
    const power = rule.integrates ? terms + 1 : terms;
    const factor = Math.min(
      terms > 4 ? 2 : 4,
      Math.max(0.5, Math.exp(Math.log(rule.target / error) / power)),
    );
    this.nextStep = step * factor;
    this.lastError = factor < 2 ? rule.target : 0;
  }

  /** The errors that one term fewer, as many and one more would make at even steps of the last length. */
  private estimateErrors(): void {
    const { errors, differences, inverses, weights, rule, terms, slowCount } = this;
    const step = this.distances[1];
    let evening = 1;
    for (let j = 1; j < terms - 1; j++) evening *= j * step * inverses[j];
    for (let choice = 0, j = terms - 1; choice < 3; choice++, j++) {
      errors[choice] = Infinity;
      if (j === 0 || j >= this.known) continue;
      evening *= j * step * inverses[j];
      let slow = 0;
      let fast = 0;
      for (let i = 0; i < slowCount; i++) {
        const size = Math.abs(differences[i * STRIDE + j]) * weights[i];
        if (size > slow) slow = size;
      }
      for (let i = slowCount; i < weights.length; i++) {
        const size = Math.abs(differences[i * STRIDE + j]) * weights[i];
        if (size > fast) fast = size;
      }
      errors[choice] =
        evening * Math.max(slow * rule.slow[j] * (rule.integrates ? step : 1), fast * rule.fast[j]);
    }
  }
}

const RECIPROCALS = new Float64Array(STRIDE + 1).map((_, q) => 1 / (q + 1));

/** The error constants γⱼ of Adams and Bashforth. Those of Adams and Moulton are γⱼ₋₁ − γⱼ. */
export const BASHFORTH = new Float64Array(STRIDE);
for (let j = 0; j < STRIDE; j++)
  BASHFORTH[j] = 1 - BASHFORTH.subarray(0, j).reduce((sum, earlier, m) => sum + earlier / (j + 1 - m), 0);
export const MOULTON = BASHFORTH.map((constant, j) => (j === 0 ? 1 : BASHFORTH[j - 1] - constant));
