import { invoke } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { REACH, TERMS, historyKernelsOf, type ErrorRule, type HistoryKernels } from './history-kernels.js';

/** Beyond 12 terms, Adams's methods gain nothing in double precision. */
export const MAX_TERMS = 12;
/** An error passes through zero by chance, so a step grows only as if it had fallen to this share. */
const ERROR_MEMORY = 0.4;
/** A high degree extrapolates badly, so its step may grow less. */
const [MAX_GROWTH, MAX_LOW_GROWTH, LOW_TERMS] = [2.3, 4, 4];

const STEADY_GROWTH = new Float64Array(MAX_TERMS + 2).map((_, power) => ERROR_MEMORY ** (-1 / power));

/** A polynomial P through the last samples of a vector, on an uneven grid, and the choice of its degree and next step. */
export class History {
  /** How many terms predict. */
  terms = 1;
  /** The time of the last node, and the step that should follow it. */
  time = NaN;
  nextStep = NaN;
  /** The distance from the last node at which `look` and `push` work. A field, since an argument would be boxed. */
  reach = NaN;
  /** What `begin` and `push` take, and what they last took. */
  readonly sample: Float64Array;
  readonly lastSample: Float64Array;
  /** What `look` finds: P, and for the slow entries its integral from the last node or, if they are no rates, its slope. */
  readonly value: Float64Array;
  readonly derived: Float64Array;
  private readonly programs: HistoryKernels;
  private readonly controls: Float64Array;
  private readonly errors: Float64Array;
  private readonly gains: Float64Array;
  private known = 0;
  private stepsAtOrder = 0;
  private growsFreely = true;

  /** Its entries are laid out like the state. */
  constructor(
    kernels: Kernels,
    private readonly rule: ErrorRule,
    place: number,
  ) {
    this.programs = historyKernelsOf(kernels, rule, place);
    const { arrays } = this.programs;
    ({
      sample: this.sample,
      difference0: this.lastSample,
      value: this.value,
      derived: this.derived,
    } = arrays);
    ({ controls: this.controls, errors: this.errors, gains: this.gains } = arrays);
  }

  /** Begins anew from one sample at `time`. */
  begin(): void {
    for (const [name, array] of Object.entries(this.programs.arrays)) if (name !== 'sample') array.fill(0);
    this.lastSample.set(this.sample);
    this.known = this.terms = 1;
    this.stepsAtOrder = 0;
    this.growsFreely = true;
  }

  /** The terms of the polynomial that passes through the last node and all that predicted it. */
  get termsBehind(): number {
    return Math.min(this.known, this.terms + 1);
  }

  /** What a gap of 1 between a new sample and its prediction adds to `derived`. */
  get gain(): number {
    return this.gains[this.terms - 1];
  }

  look(terms: number): void {
    this.controls[REACH] = this.reach;
    this.controls[TERMS] = terms;
    invoke(this.programs.look);
  }

  push(): void {
    this.controls[REACH] = this.reach;
    invoke(this.programs.push);
    if (this.known <= this.rule.maxTerms) this.known++;
    this.time += this.reach;
  }

  /** Sets `terms` and `nextStep` from the differences that the last sample has left. */
  adapt(): void {
    const { errors, rule, terms, reach } = this;
    let error = errors[terms];
    if (terms > rule.minTerms && errors[terms - 1] <= error) {
      error = errors[--this.terms];
      this.stepsAtOrder = 0;
    } else if (
      terms < rule.maxTerms &&
      (this.known === terms + 1 || (++this.stepsAtOrder > 1 && errors[terms + 1] < error))
    ) {
      this.terms++;
      this.stepsAtOrder = 0;
    }
    const power = rule.integrates ? terms + 1 : terms;
    const allowed = reach * Math.max(0.5, Math.exp(Math.log(rule.target / (error + 1e-20)) / power));
    // A sample that another level has forced early says little against the step that was wanted.
    const wanted = this.nextStep > reach ? this.nextStep : reach;
    const utmost = reach * (terms > LOW_TERMS ? MAX_GROWTH : MAX_LOW_GROWTH);
    const limit = this.growsFreely ? Math.max(utmost, wanted) : wanted * STEADY_GROWTH[power];
    this.nextStep = Math.min(allowed, limit);
    this.growsFreely = allowed > 2 * wanted;
  }
}

/** The error constants γⱼ of Adams and Bashforth. Those of Adams and Moulton are γⱼ₋₁ − γⱼ. */
export const BASHFORTH = new Float64Array(MAX_TERMS + 2);
for (let j = 0; j < BASHFORTH.length; j++)
  BASHFORTH[j] = 1 - BASHFORTH.subarray(0, j).reduce((sum, earlier, m) => sum + earlier / (j + 1 - m), 0);
export const MOULTON = BASHFORTH.map((constant, j) => (j === 0 ? 1 : BASHFORTH[j - 1] - constant));
