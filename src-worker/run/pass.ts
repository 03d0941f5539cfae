import { formatNumber } from '../base/format.js';
import { Counts, type Kernels } from '../compile/kernels.js';
import { NumericalFailure, type Method, type Stepper } from '../solvers/core/stepper.js';
import type { Cost, Diagnostic, RunHooks, Series } from '../base/types.js';

const COST_MARKS = 64;
const POLL_MILLISECONDS = 10;
/** An adaptive solve is given up when, at the pace of its last steps, it would need this many more. */
const [PACE_STEPS, HOPELESS_STEPS] = [200_000, 2e9];

/** Whether the work done so far is allowed. */
export type Budget = (counts: Counts) => boolean;

export interface PassHooks extends RunHooks {
  /** Asked after every observed step, so that where it cancels the solve does not depend on the clock. */
  budget?: Budget;
}

/** One solve from start to end, with its cost. */
export class Pass {
  status: 'ok' | 'failed' | 'cancelled' = 'ok';
  failure: Diagnostic | undefined;
  readonly stepper: ReturnType<Method['start']>;
  readonly cost: Cost;
  private readonly marks: number[][] = [];
  private readonly span: number;
  private readonly began = performance.now();
  private excluded = 0;
  private stepsPerPoll = 1;
  private polled = this.began;
  private pace = { steps: 0, time: 0 };

  /** `observe` is called after every step; neither its time nor its evaluations count. */
  constructor(
    private readonly kernels: Kernels,
    method: Method,
    private readonly hooks: PassHooks,
    observe?: (stepper: Stepper) => void,
  ) {
    this.span = kernels.system.end - kernels.system.start;
    kernels.counts.set(new Counts());
    this.stepper = method.start();
    // The observed pass is the first, in which setting up compiles.
    if (observe) this.excluded = performance.now() - this.began;
    this.excluded -= kernels.buildMilliseconds;
    try {
      this.march(observe);
    } catch (error) {
      if (!(error instanceof NumericalFailure)) throw error;
      this.status = 'failed';
      this.failure = error.diagnostic;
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

  private march(observe?: (stepper: Stepper) => void): void {
    const { stepper, span } = this;
    const { counts } = this.kernels;
    const saved = new Counts();
    const clockCost = observe ? millisecondsPerReading() : 0;
    let nextMark = 0;
    let untilPoll = 1;
    for (let time = 0; time < span;) {
      if (time >= nextMark) {
        this.mark();
        nextMark = time + span / COST_MARKS;
      }
      stepper.step();
      time = stepper.time;
      if (observe) {
        const stopped = performance.now();
        const built = this.kernels.buildMilliseconds;
        saved.set(counts);
        try {
          observe(stepper);
        } finally {
          counts.set(saved);
          this.kernels.buildMilliseconds = built;
          this.excluded += performance.now() - stopped + clockCost;
        }
        if (this.hooks.budget?.(counts) === false) {
          this.status = 'cancelled';
          return;
        }
      }
      if (--untilPoll > 0) continue;
      if (!this.poll()) return;
      untilPoll = this.stepsPerPoll;
    }
  }

  private mark(): void {
    const { counts, system, buildMilliseconds } = this.kernels;
    const seconds = Math.max(
      this.marks.at(-1)?.[1] ?? 0,
      (performance.now() - this.began - this.excluded - buildMilliseconds) / 1000,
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
    else if (this.stepper.pointsPerStep > 1) this.checkPace();
    return this.status === 'ok';
  }

  private checkPace(): void {
    const { time } = this.stepper;
    const steps = this.kernels.counts.steps - this.pace.steps;
    if (steps < PACE_STEPS) return;
    const step = (time - this.pace.time) / steps;
    this.pace = { steps: this.kernels.counts.steps, time };
    if ((this.span - time) / step < HOPELESS_STEPS) return;
    throw new NumericalFailure({
      kind: 'model',
      time: this.kernels.system.start + time,
      cause: `The solver is stuck at steps of about ${formatNumber(step, 2)}, and would need billions more.`,
      remedy:
        'The solution may oscillate very fast or chatter at a switch; an explicit scheme may have met stiffness, for which radau is made.',
    });
  }
}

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
