import type { Kernels } from '../../compile/kernels.js';
import type { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import type { AdaptiveStepper, Position } from '../core/stepper.js';
import { Radau, radauWork } from '../full/radau.js';
import { Rk8, UNSTABLE } from '../full/rk8.js';
import { expansionOf } from '../series/series.js';
import { Taylor, taylorDegree } from '../series/taylor.js';

/** A candidate must be this much cheaper, so that two equal methods do not take turns. */
const [ADVANTAGE, ADVANTAGE_OVER_REDUCED] = [1.25, 1.8];
/** Between two trials of a method, the run does this many times the work of one of its steps. */
const [MIN_BACKOFF, MAX_BACKOFF] = [2, 128];
/** The most backoff while stability, and not accuracy, holds the explicit method back, and that of a reduction
 * while the implicit one runs. */
const STIFF_BACKOFF = 16;
const LAYER_BACKOFF = 4;
/** |λ|Δt from which stability limits an explicit step: above what accuracy allows at the usual tolerances. */
const STIFF = 1.5;
/** A working reduction is seldom beaten, so its candidates wait this many times longer. */
const REDUCED_BACKOFF = 4;
/** As a share of the time span. */
const MAX_WAIT = 0.01;
/** Implicit steps that have grown this much since the reduction's last trial show that a layer has ended. */
const LAYER_END_GROWTH = 30;
/** Building an implicit method costs as much as this many of its steps. */
const IMPLICIT_SET_UP = 16;
/** More terms than this in the series would take longer to compile than they could save. */
const MAX_SERIES_TERMS = 100_000;

/** A method that waits for its turn. It is built at its first trial. */
class Candidate {
  backoff = MIN_BACKOFF;
  /** The run's work when it last had a turn, and the run's time and step at its last trial. */
  lastTurn = 0;
  lastTime = 0;
  lastStep = Infinity;
  built: Adaptive | undefined;

  constructor(
    private readonly build: () => Adaptive,
    readonly firstWork: number,
  ) {}

  get method(): Adaptive {
    return (this.built ??= this.build());
  }
}

/**
 * Takes each stretch with the cheapest of three methods: explicit or implicit on the full system, or Taylor series
 * on the slow manifold. Now and then a candidate tries the step that it would need to be cheaper, and takes over if
 * that step meets the tolerance. Work is counted by a model and never timed, so a run repeats exactly.
 */
export class Auto implements AdaptiveStepper {
  time = NaN;
  stopTime = NaN;
  private current: Adaptive;
  /** Unset with constraints, which it cannot solve. */
  private readonly explicit: Rk8 | undefined;
  readonly reduced: Taylor | undefined;
  private readonly implicit: Candidate;
  private readonly candidates: Candidate[];
  private readonly span: number;
  /** Rough nanoseconds so far. */
  work = NaN;

  /** Unless it `mayReduce`, it keeps to the full system. */
  constructor(
    private readonly kernels: Kernels,
    scale: ErrorScale,
    mayReduce: boolean,
  ) {
    const { size, slowCount, start, end } = kernels.system;
    const { tolerance } = scale;
    const explicit = kernels.system.constraints.length > 0 ? undefined : new Rk8(kernels, scale);
    const canReduce =
      mayReduce &&
      slowCount < size &&
      expansionOf(kernels).termsUpTo(taylorDegree(tolerance)) <= MAX_SERIES_TERMS;
    const reduced = canReduce ? new Taylor(kernels, scale) : undefined;
    this.implicit = new Candidate(
      () => new Radau(kernels, scale),
      IMPLICIT_SET_UP * radauWork(kernels, tolerance),
    );
    const ready = [reduced ?? [], explicit ?? []]
      .flat()
      .map((method) => new Candidate(() => method, method.stepWork));
    this.candidates = [...ready, this.implicit];
    // Only a method that has been asked for counts as built.
    this.explicit = explicit && (ready[ready.length - 1].method as Rk8);
    this.current = this.layerMethod;
    this.reduced = reduced;
    this.time = this.work = 0;
    this.stopTime = this.span = end - start;
  }

  get state(): Float64Array {
    return this.current.state;
  }

  get pointsPerStep(): number {
    return this.current.pointsPerStep;
  }

  get isImplicit(): boolean {
    return this.current.isImplicit;
  }

  /** What starts the full system. */
  private get layerMethod(): Adaptive {
    return this.explicit ?? this.implicit.method;
  }

  /** The work per unit of time at its present step. */
  get cost(): number {
    return this.current.stepWork / this.current.nextStep;
  }

  get isReduced(): boolean {
    return this.current === this.reduced;
  }

  /** Whether a slow variable decays, by its own rate alone, too fast for an explicit step of the present length to follow. */
  isSlowFlowStiff(): boolean {
    const { kernels } = this;
    const jacobian = kernels.jacobian('all');
    kernels.state.set(this.state);
    kernels.state[this.state.length] = kernels.system.start + this.time;
    kernels.differentiate(jacobian);
    const slowDiagonal = jacobian.pattern.diagonal.subarray(0, kernels.system.slowCount);
    return slowDiagonal.some((at) => -jacobian.values[at] * this.current.nextStep > STIFF);
  }

  step(): void {
    this.current.stopTime = this.stopTime;
    if (!this.tryCandidate()) this.advance();
    this.time = this.current.time;
  }

  restart(from: Position): void {
    this.handOver(this.layerMethod, from);
    this.time = from.time;
  }

  /** If a jump has left a new layer, the reduction refuses its next step, and the full system crosses it. */
  resume(from: Position): void {
    this.current.resume(from);
    this.time = from.time;
  }

  interpolate(time: number, state: Float64Array): void {
    this.current.interpolate(time, state);
  }

  private advance(): void {
    while (this.current !== this.implicit.built) {
      const { current } = this;
      this.work += current.stepWork;
      if (current.attempt(false)) return;
      if (current === this.reduced) {
        this.handOver(this.layerMethod, current);
        if (this.explicit)
          this.explicit.nextStep = Math.min(current.nextStep, (2 * STIFF) / this.reduced.decayRate) || NaN;
      } else if (current.isStuck) {
        this.handOver(this.implicit.method, current);
      }
    }
    this.current.step();
    this.work += this.current.stepWork;
  }

  private tryCandidate(): boolean {
    const { current, candidates } = this;
    for (let index = 0; index < candidates.length; index++) {
      const candidate = candidates[index];
      if (candidate.built === current) candidate.lastTurn = this.work;
      if (candidate.built === current || !this.isDue(candidate)) continue;
      const { method } = candidate;
      const advantage = current === this.reduced ? ADVANTAGE_OVER_REDUCED : ADVANTAGE;
      const worthwhile = (advantage * current.nextStep * method.stepWork) / current.stepWork;
      if (!(this.time + worthwhile < this.stopTime)) continue;
      if (
        method === this.explicit &&
        current instanceof Radau &&
        worthwhile * current.fastestDecay > UNSTABLE
      ) {
        candidate.lastTurn = this.work;
        continue;
      }
      method.restart(current);
      method.stopTime = this.stopTime;
      method.nextStep = worthwhile;
      const wins = method.attempt(true);
      // A reduction that only waits for the layer to end is about to win.
      const isAlmost =
        method === this.reduced && this.reduced.obstacle === 'layer' && this.isStabilityLimited;
      candidate.backoff = wins
        ? MIN_BACKOFF
        : isAlmost
          ? LAYER_BACKOFF
          : Math.min(2 * candidate.backoff, MAX_BACKOFF);
      candidate.lastTurn = this.work;
      candidate.lastTime = this.time;
      candidate.lastStep = current.nextStep;
      if (!wins) continue;
      this.current = method;
      return true;
    }
    return false;
  }

  /** Whether stability, and not accuracy, limits the step. */
  private get isStabilityLimited(): boolean {
    return this.current === this.explicit && this.explicit.stiffness > STIFF;
  }

  /** Whether explicit steps are at their limit of stability, with no manifold to wait for, and far more `work` ahead. */
  private isStiffForGood(work: number): boolean {
    const { slowCount, size } = this.kernels.system;
    const isAtLimit = this.current === this.explicit && this.explicit.isAtLimit;
    return isAtLimit && slowCount === size && this.cost * (this.stopTime - this.time) > MIN_BACKOFF * work;
  }

  private isDue({ built, backoff, firstWork, lastTurn, lastTime, lastStep }: Candidate): boolean {
    const { current, reduced } = this;
    const challengesImplicit = current === this.implicit.built && built === reduced;
    // Implicit steps can grow so fast that a few of them would cover what the reduction should have had.
    if (challengesImplicit && reduced) {
      const hasWaited = this.time + current.nextStep - lastTime > MAX_WAIT * this.span;
      if (hasWaited || current.nextStep > LAYER_END_GROWTH * lastStep) return true;
    }
    if (!built && this.isStiffForGood(firstWork)) return true;
    const wait = this.isStabilityLimited || challengesImplicit ? Math.min(backoff, STIFF_BACKOFF) : backoff;
    return (
      this.work - lastTurn >=
      wait * (current === reduced ? REDUCED_BACKOFF : 1) * (built ? built.stepWork : firstWork)
    );
  }

  private handOver(method: Adaptive, from: Position): void {
    method.restart(from);
    method.stopTime = this.stopTime;
    this.current = method;
  }
}
