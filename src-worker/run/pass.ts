import type { Cost, Diagnostic, RunHooks, Series } from '../base/types.js';
import { Counts, type Kernels } from '../compile/kernels.js';
import { explainBreakdown } from '../monitors/blow-up.js';
import { ConstraintMonitor } from '../monitors/constraints.js';
import type { Monitor } from '../monitors/monitor.js';
import { endsSolve, Breakdown, type Jumps, type Stepper } from '../solvers/core/stepper.js';
import type { Solve, Method } from './schemes/method.js';

const COST_MARKS = 64;
const POLL_MILLISECONDS = 10;

/** Whether the work done so far, to get this far from the start, is allowed. */
export type Budget = (counts: Counts, time: number) => boolean;

export interface PassHooks extends RunHooks {
  /** Asked after every observed step, so that where it cancels the solve does not depend on the clock. */
  budget?: Budget;
}

/** Sees every step, and every instant at which events may have fired. */
interface Observer {
  record(stepper: Stepper): void;
  recordInstant(events: Jumps, slack: number): void;
}

/** The driver: one solve from start to end, with its monitors and its cost. */
export class Pass {
  status: 'ok' | 'failed' | 'cancelled' = 'ok';
  failure: Diagnostic | undefined;
  readonly solve: Solve;
  /** Empty for a bare solve. */
  readonly monitors: Monitor[];
  private readonly stepper: Stepper;
  readonly cost: Cost;
  private readonly marks: number[][] = [];
  private readonly span: number;
  private readonly began = performance.now();
  private excluded = 0;
  private stepsPerPoll = 1;
  private polled = this.began;

  /** With a `recorder`, the monitors and then it see every step; neither their time nor their evaluations count. */
  constructor(
    private readonly kernels: Kernels,
    method: Method,
    private readonly hooks: PassHooks,
    private readonly recorder?: Observer,
  ) {
    this.span = kernels.system.end - kernels.system.start;
    kernels.counts.set(new Counts());
    this.solve = method.start();
    this.stepper = this.solve.stepper;
    const monitors = (this.monitors = recorder
      ? [...ConstraintMonitor.of(kernels), ...this.solve.monitors()]
      : []);
    const observe =
      recorder &&
      ((stepper: Stepper): void => {
        for (let i = 0; i < monitors.length; i++) monitors[i].inspect?.(stepper);
        recorder.record(stepper);
      });
    // The observed pass is the first, in which setting up compiles.
    if (observe) this.excluded = performance.now() - this.began;
    this.excluded -= kernels.building.milliseconds;
    try {
      this.march(observe);
    } catch (error) {
      if (!endsSolve(error)) throw error;
      this.status = 'failed';
      this.failure = error instanceof Breakdown ? this.explain(error) : error.diagnostic;
    }
    this.mark();
    this.cost = { seconds: this.marks[this.marks.length - 1][1], ...kernels.counts };
  }

  costOverTime(): Series['cost'] {
    const [times, seconds, microSolves, evaluations] = [0, 1, 2, 3].map((field) =>
      Float64Array.from(this.marks, (mark) => mark[field]),
    );
    return { times, seconds, microSolves, evaluations };
  }

  get warnings(): Diagnostic[] {
    return this.monitors.flatMap((monitor) => monitor.warnings?.(this.status === 'ok') ?? []);
  }

  get lost(): number[] {
    return this.monitors.flatMap((monitor) => monitor.lost ?? []);
  }

  private explain(breakdown: Breakdown): Diagnostic {
    for (const monitor of this.monitors) {
      const found = monitor.explain?.(breakdown);
      if (found) return found;
    }
    return explainBreakdown(this.kernels, breakdown);
  }

  private march(observe?: (stepper: Stepper) => void): void {
    const { stepper, span } = this;
    const { counts } = this.kernels;
    const saved = new Counts();
    const clockCost = observe ? (readingCost ??= millisecondsPerReading()) : 0;
    let nextMark = 0;
    let untilPoll = 1;
    const { events } = stepper;
    if (events) this.fire(events);
    for (let time = 0; time < span;) {
      if (time >= nextMark) {
        this.mark();
        nextMark = time + span / COST_MARKS;
      }
      stepper.step();
      time = stepper.time;
      if (observe) {
        const stopped = performance.now();
        const built = this.kernels.building.milliseconds;
        saved.set(counts);
        try {
          observe(stepper);
        } finally {
          counts.set(saved);
          this.kernels.building.milliseconds = built;
          this.excluded += performance.now() - stopped + clockCost;
        }
        if (this.hooks.budget?.(counts, time) === false) {
          this.status = 'cancelled';
          return;
        }
      }
      if (events && events.slack >= 0) this.fire(events);
      if (--untilPoll > 0) continue;
      if (!this.poll()) return;
      untilPoll = this.stepsPerPoll;
    }
  }

  private fire(events: Jumps): void {
    const { slack } = events;
    events.fire();
    if (!this.recorder) return;
    const stopped = performance.now();
    const counted = new Counts();
    counted.set(this.kernels.counts);
    this.recorder.recordInstant(events, slack);
    this.kernels.counts.set(counted);
    this.excluded += performance.now() - stopped;
  }

  private mark(): void {
    const { counts, system, building } = this.kernels;
    const seconds = Math.max(
      this.marks.at(-1)?.[1] ?? 0,
      (performance.now() - this.began - this.excluded - building.milliseconds) / 1000,
    );
    this.marks.push([
      system.start + this.stepper.time,
      seconds,
      counts.microSolves,
      counts.fEvals + counts.gEvals,
    ]);
  }

  private poll(): boolean {
    const now = performance.now();
    this.stepsPerPoll =
      now - this.polled < POLL_MILLISECONDS
        ? Math.min(2 * this.stepsPerPoll, 4096)
        : Math.ceil(this.stepsPerPoll / 4);
    this.polled = now;
    this.hooks.onProgress?.(this.stepper.time / this.span);
    if (this.hooks.isCancelled?.()) this.status = 'cancelled';
    return this.status === 'ok';
  }
}

let readingCost: number | undefined;

/** What one reading of the clock adds to the time that it measures. */
function millisecondsPerReading(): number {
  let least = Infinity;
  for (let round = 0; round < 20; round++) {
    const began = performance.now();
    for (let reading = 0; reading < 49; reading++) performance.now();
    least = Math.min(least, (performance.now() - began) / 50);
  }
  return least;
}
