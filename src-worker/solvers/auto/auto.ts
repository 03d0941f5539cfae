import type { Kernels } from '../../compile/kernels.js';
import type { Reduction } from '../../base/types.js';
import type { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import { Radau, radauWork } from '../full/radau.js';
import { Rk8 } from '../full/rk8.js';
import type { AdaptiveStepper, Position } from '../core/stepper.js';
import { expansionOf } from '../series/series.js';
import { Taylor, taylorDegree } from '../series/taylor.js';
import { ReductionLog } from './reduction-log.js';

/** A rival must be this much cheaper, so that two equal methods do not take turns. */
const [ADVANTAGE, ADVANTAGE_OVER_REDUCED] = [1.25, 1.8];
/** Between two trials of a method, the run does this many times the work of one of its steps. */
const [LEAST_PATIENCE, MOST_PATIENCE] = [2, 128];
/** The most patience while stability, and not accuracy, holds the explicit method back, and that of a reduction
 * while the implicit one runs. */
const STIFF_PATIENCE = 16;
const LAYER_PATIENCE = 4;
const STIFF = 1.5;
/** A working reduction is seldom beaten, so its rivals wait this many times longer. */
const REDUCED_PATIENCE = 4;
/** As a share of the time span. */
const LONGEST_WAIT = 0.01;
/** Implicit steps that have grown this much since the reduction's last trial show that a layer has ended. */
const CALMING = 30;
/** Building an implicit method costs as much as this many of its steps. */
const IMPLICIT_SET_UP = 16;
/** More terms than this in the series would take longer to compile than they could save. */
const MOST_SERIES_TERMS = 100_000;

/** A method that waits for its turn. It is built at its first trial. */
class Rival {
  patience = LEAST_PATIENCE;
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
 * on the slow manifold. Now and then a rival tries the step that it would need to be cheaper, and takes over if
 * that step meets the tolerance. Work is counted by a model and never timed, so a run repeats exactly.
 */
export class Auto implements AdaptiveStepper {
  time = NaN;
  stopTime = NaN;
  private current: Adaptive;
  private readonly explicit: Rk8;
  private readonly reduced: Taylor | undefined;
  private readonly implicit: Rival;
  private readonly rivals: Rival[];
  private readonly span: number;
  private work = NaN;
  private readonly log: ReductionLog;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const { size, slowCount, start, end } = kernels.system;
    const { tolerance } = scale;
    const explicit = new Rk8(kernels, scale);
    const canReduce =
      slowCount < size && expansionOf(kernels).termsUpTo(taylorDegree(tolerance)) <= MOST_SERIES_TERMS;
    const reduced = canReduce ? new Taylor(kernels, scale) : undefined;
    this.implicit = new Rival(
      () => new Radau(kernels, scale),
      IMPLICIT_SET_UP * radauWork(kernels, tolerance),
    );
    const ready = [reduced ?? [], explicit].flat().map((method) => new Rival(() => method, method.stepWork));
    this.rivals = [...ready, this.implicit];
    this.current = this.explicit = ready[ready.length - 1].method as Rk8;
    this.reduced = reduced;
    this.log = new ReductionLog(kernels.system, tolerance);
    this.time = this.work = 0;
    this.stopTime = this.span = end - start;
  }

  get state(): Float64Array {
    return this.current.state;
  }

  get pointsPerStep(): number {
    return this.current.pointsPerStep;
  }

  step(): void {
    this.current.stopTime = this.stopTime;
    if (!this.tryRival()) this.advance();
    this.time = this.current.time;
  }

  restart(from: Position): void {
    this.handOver(this.explicit, from);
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

  inspect(time: number): void {
    this.log.note(time, this.reduced, this.current === this.reduced);
  }

  reduction(): Reduction {
    return this.log.summary();
  }

  private advance(): void {
    while (this.current !== this.implicit.built) {
      const { current } = this;
      this.work += current.stepWork;
      if (current.attempt(false)) return;
      if (current === this.reduced) {
        this.handOver(this.explicit, current);
        this.explicit.nextStep = Math.min(current.nextStep, (2 * STIFF) / this.reduced.decayRate) || NaN;
      } else if (current.isStuck) {
        this.handOver(this.implicit.method, current);
      }
    }
    this.current.step();
    this.work += this.current.stepWork;
  }

  private tryRival(): boolean {
    const { current, rivals } = this;
    for (let index = 0; index < rivals.length; index++) {
      const rival = rivals[index];
      if (rival.built === current) rival.lastTurn = this.work;
      if (rival.built === current || !this.isDue(rival)) continue;
      const { method } = rival;
      const advantage = current === this.reduced ? ADVANTAGE_OVER_REDUCED : ADVANTAGE;
      const worthwhile = (advantage * current.nextStep * method.stepWork) / current.stepWork;
      if (!(this.time + worthwhile < this.stopTime)) continue;
      method.restart(current);
      method.stopTime = this.stopTime;
      method.nextStep = worthwhile;
      const wins = method.attempt(true);
      // A reduction that only waits for the layer to end is about to win.
      const isAlmost = method === this.reduced && this.reduced.obstacle === 'layer' && this.isHeldBack;
      rival.patience = wins
        ? LEAST_PATIENCE
        : isAlmost
          ? LAYER_PATIENCE
          : Math.min(2 * rival.patience, MOST_PATIENCE);
      rival.lastTurn = this.work;
      rival.lastTime = this.time;
      rival.lastStep = current.nextStep;
      if (!wins) continue;
      this.current = method;
      return true;
    }
    return false;
  }

  /** Whether stability, and not accuracy, limits the step. */
  private get isHeldBack(): boolean {
    return this.current === this.explicit && this.explicit.stiffness > STIFF;
  }

  private isDue({ built, patience, firstWork, lastTurn, lastTime, lastStep }: Rival): boolean {
    const { current, reduced } = this;
    const challengesImplicit = current === this.implicit.built && built === reduced;
    // Implicit steps can grow so fast that a few of them would cover what the reduction should have had.
    if (challengesImplicit && reduced) {
      const hasWaited = this.time + current.nextStep - lastTime > LONGEST_WAIT * this.span;
      if (hasWaited || current.nextStep > CALMING * lastStep) return true;
    }
    const wait = this.isHeldBack || challengesImplicit ? Math.min(patience, STIFF_PATIENCE) : patience;
    return (
      this.work - lastTurn >=
      wait * (current === reduced ? REDUCED_PATIENCE : 1) * (built ? built.stepWork : firstWork)
    );
  }

  private handOver(method: Adaptive, from: Position): void {
    method.restart(from);
    method.stopTime = this.stopTime;
    this.current = method;
  }
}
