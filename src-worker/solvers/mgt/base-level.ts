import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { ScalePrograms, type ErrorScale } from '../core/error-scale.js';
import type { Corrections } from './corrections.js';
import type { ErrorRule } from './history-kernels.js';
import { History } from './history.js';
import type { Sampler } from './sampler.js';

/** Where the last step ended and where the next would, with the error scale's kernels for them. */
export const endsOf = perKernels(
  (kernels): { state: Float64Array; end: Float64Array; weigh: Kernel; accept: Kernel } => {
    const scale = ScalePrograms.of(kernels);
    const [state, end] = [0, 1].map(() => kernels.workspace.numbers(kernels.system.size));
    const arrays = { ...scale.arrays, start: state, end };
    return {
      state,
      end,
      weigh: kernels.compile(scale.weigh(scale.vector('end')), arrays),
      accept: kernels.compile([scale.accept('start', scale.vector('end'))], arrays),
    };
  },
);

/** What the levels of one run share. */
export interface LevelContext {
  kernels: Kernels;
  scale: ErrorScale;
  sampler: Sampler;
  corrections: Corrections;
}

/**
 * The finest level, which steps along F_K. Its history is laid out like the state, with Γ₀ for the fast variables, from
 * which Newton's guess is predicted. For K > 0, Γ_K − Γ₀ follows.
 */
export abstract class BaseLevel {
  abstract readonly isImplicit: boolean;
  /** Of the last try, where 1 is what the tolerance allows. */
  error = NaN;
  readonly history: History;
  protected readonly kernels: Kernels;
  protected readonly sampler: Sampler;
  protected readonly corrections: Corrections;
  protected readonly weights: Float64Array;
  protected readonly ends: ReturnType<typeof endsOf>;
  protected readonly slowCount: number;
  protected readonly size: number;
  /** The next entry of the history. */
  protected readonly entry: Float64Array;

  constructor(
    { kernels, scale, sampler, corrections }: LevelContext,
    readonly order: number,
    protected readonly rule: ErrorRule,
  ) {
    this.kernels = kernels;
    this.sampler = sampler;
    this.corrections = corrections;
    this.weights = scale.weights;
    this.ends = endsOf(kernels);
    ({ slowCount: this.slowCount, size: this.size } = kernels.system);
    this.history = new History(kernels, rule, order > 0 ? 2 * this.size - this.slowCount : this.size, 0);
    this.entry = this.history.sample;
  }

  /** F_K at the end of the last step. */
  get rates(): Float64Array {
    return this.sampler.samples[this.order];
  }

  /** Starts from the state, at which the sampler has just evaluated. The corrections hold the time and the first step. */
  abstract begin(): void;
  /** Tries the corrections' step, leaves its slow variables in `ends.end`, and samples up to an order there. False if that fails. */
  abstract attempt(sampledOrder: number): boolean;
  /** Takes the step that has led to the state. */
  abstract accept(): void;
  protected abstract interpolateSlow(out: Float64Array): void;

  /** Sets the slow variables and Γ_K at a time within the last step. */
  interpolate(time: number, out: Float64Array): void {
    const { history, slowCount, size } = this;
    const { value } = history;
    history.reach = time - history.time;
    history.look(history.termsBehind, true);
    this.interpolateSlow(out);
    copy(value, out, slowCount, size);
    if (this.order > 0) for (let i = slowCount; i < size; i++) out[i] += value[i + size - slowCount];
  }

  /** Predicts Γ₀, sets the error scale for the end of the step, and puts the sampler there. */
  protected aimSampler(): void {
    const { history, slowCount, size, sampler } = this;
    const { end } = this.ends;
    copy(history.value, end, slowCount, size);
    invoke(this.ends.weigh);
    copy(end, sampler.point, 0, size);
    sampler.point[size] = this.kernels.system.start + this.corrections.end;
  }

  /** How far the root was from its prediction, as an error. */
  protected fastError(): number {
    const { weights, slowCount, size } = this;
    const { end } = this.ends;
    const root = this.sampler.samples[0];
    let gap = 0;
    for (let i = slowCount; i < size; i++) {
      const missed = Math.abs(root[i] - end[i]) * weights[i];
      if (missed > gap) gap = missed;
    }
    return gap * this.rule.fast[this.history.terms];
  }

  /** Fills the fast part of the next entry from the sampler. */
  protected noteManifold(): void {
    const { entry, slowCount, size, order } = this;
    const root = this.sampler.samples[0];
    copy(root, entry, slowCount, size);
    if (order === 0) return;
    const top = this.sampler.samples[order];
    for (let i = slowCount; i < size; i++) entry[i + size - slowCount] = top[i] - root[i];
  }

  protected push(): void {
    const { history } = this;
    history.push();
    history.time = this.corrections.end;
    history.adapt();
  }
}
