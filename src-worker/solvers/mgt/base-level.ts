import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import type { Assignment } from '../../system/graph.js';
import { loadAt, placesIn, storeAt } from '../../system/vector-code.js';
import { ScalePrograms, type ErrorScale } from '../core/error-scale.js';
import type { Corrections } from './corrections.js';
import type { ErrorRule } from './history-kernels.js';
import { History } from './history.js';
import { sampleOf, samplerArraysOf } from './sample-kernels.js';
import type { Sampler } from './sampler.js';

/** An error in the predicted Γ₀ is forgotten at once, where those of the slow variables add up, so it may be this many times larger. */
export const FAST_LEEWAY = 100;

/**
 * Where the last step ended and where the next would, with the error scale's kernels for them. Their fast variables are
 * Γ_K and the `offset` to the top order as it was last probed, which is all the size that a variable has where Γ_K is 0.
 */
export const endsOf = perKernels(
  (
    kernels,
  ): { state: Float64Array; end: Float64Array; offset: Float64Array; weigh: Kernel; accept: Kernel } => {
    const scale = ScalePrograms.of(kernels);
    const [state, end, offset] = [0, 1, 2].map(() => kernels.workspace.numbers(kernels.system.size));
    const arrays = { ...scale.arrays, start: state, end };
    return {
      state,
      end,
      offset,
      weigh: kernels.compile(scale.weigh(scale.vector('end')), arrays),
      accept: kernels.compile([scale.accept('start', scale.vector('end'))], arrays),
    };
  },
);

/** The passes over the fast variables: one before the sampler, and one after it that leaves the root's distance from its prediction as a norm. */
const fastPassesOf = perKernels((kernels, predicted: Float64Array, entry: Float64Array, order: number) => {
  const { slowCount, size } = kernels.system;
  const scale = ScalePrograms.of(kernels);
  const { graph } = scale;
  const { end, offset, weigh } = endsOf(kernels);
  const [root, top] = [0, order].map((j) => sampleOf(kernels, j));
  const arrays = { ...scale.arrays, ...samplerArraysOf(kernels), predicted, entry, end, offset, root, top };
  const fast = placesIn(slowCount, size);
  const move = (to: string, from: string, places = fast): Assignment[] =>
    places.map((place) => storeAt(to, place, loadAt(graph, from, place)));
  const missed = scale.measureIn(fast, (place) =>
    graph.sub(loadAt(graph, 'root', place), loadAt(graph, 'predicted', place)),
  );
  const reached = fast.map((place) =>
    storeAt('end', place, graph.add(loadAt(graph, 'top', place), loadAt(graph, 'offset', place))),
  );
  return {
    aim: kernels.compile(
      [
        [
          ...move('end', 'predicted'),
          ...move('point', 'predicted'),
          ...move('point', 'end', placesIn(0, slowCount)),
        ],
        weigh,
      ],
      arrays,
    ),
    note: kernels.compile([[...missed, ...move('entry', 'root'), ...reached]], arrays),
  };
});

/** What the levels of one run share. */
export interface LevelContext {
  kernels: Kernels;
  scale: ErrorScale;
  sampler: Sampler;
  corrections: Corrections;
}

/** The finest level, which steps along F_K. Its history has Γ₀ for the fast variables, from which Newton's guess is predicted. */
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
  private readonly passes: ReturnType<typeof fastPassesOf>;
  private readonly norms: Float64Array;

  constructor(
    { kernels, scale, sampler, corrections }: LevelContext,
    readonly order: number,
    private readonly rule: Required<ErrorRule>,
  ) {
    this.kernels = kernels;
    this.sampler = sampler;
    this.corrections = corrections;
    ({ weights: this.weights, norms: this.norms } = scale);
    this.ends = endsOf(kernels);
    ({ slowCount: this.slowCount, size: this.size } = kernels.system);
    this.history = new History(kernels, rule, 0);
    this.entry = this.history.sample;
    this.passes = fastPassesOf(kernels, this.history.value, this.entry, order);
  }

  /** F_K at the end of the last step. */
  get rates(): Float64Array {
    return this.sampler.samples[this.order];
  }

  /** Starts from the state, at which the sampler has just evaluated. The corrections hold the time and the first step. */
  abstract begin(): void;
  /** Tries the corrections' step, leaves its end in `ends.end`, and samples up to an order there. False if that fails. */
  abstract attempt(sampledOrder: number): boolean;
  /** Takes the step that has led to the state. */
  abstract accept(): void;
  /** Sets the slow variables from the history, which has just looked at their time. */
  protected abstract interpolateSlow(time: number, out: Float64Array): void;

  /** Sets the slow variables, and Γ₀ as it is predicted, at a time within the last step. */
  interpolate(time: number, out: Float64Array): void {
    const { history } = this;
    history.reach = time - history.time;
    history.look(history.termsBehind);
    for (let i = this.slowCount; i < this.size; i++) out[i] = history.value[i];
    this.interpolateSlow(time, out);
  }

  /** Predicts Γ₀, sets the error scale for the end of the step, and puts the sampler there. */
  protected aimSampler(): void {
    invoke(this.passes.aim);
    this.sampler.point[this.size] = this.kernels.system.start + this.corrections.end;
  }

  /** Takes the sampler's Γ₀ for the next entry, and its Γ_K for the end of the step. */
  protected noteManifold(): void {
    invoke(this.passes.note);
  }

  /** How far the root that was last noted lay from its prediction, as an error. */
  protected get fastError(): number {
    return this.norms[0] * this.rule.fast[this.history.terms];
  }

  protected push(): void {
    const { history } = this;
    history.push();
    history.time = this.corrections.end;
    history.adapt();
  }
}
