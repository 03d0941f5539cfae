import { Adams } from './adams.js';
import type { BaseLevel } from './base-level.js';
import type { Corrections } from './corrections.js';

/** |λ|Δt beyond which only stability can have set a step of Adams's method: from order 6 on it is unstable there. */
const STIFF = 0.6;
/** A choice is judged over this many steps, which outlast the start of the histories. */
const WINDOW = 30;
/** A correction that is sampled at this share of the steps has no coarser grid, and belongs in the base level. */
const DENSE = 0.8;

interface RunSoFar {
  readonly time: number;
  readonly stopTime: number;
  readonly work: number;
  readonly base: BaseLevel;
  readonly corrections: Corrections;
}

/** Chooses the base level of a run: explicit or implicit, and for a free run its order K. */
export class BaseChoice {
  isImplicit = false;
  order: number;
  private steps = 0;
  private stiffSteps = 0;
  private sampledSteps = 0;
  private began = { time: 0, work: 0 };
  /** The work per unit of time that the explicit level needed when it gave way. */
  private explicitCost = NaN;
  /** Stiff windows to let pass before the implicit level has another try, and how many after its next defeat. */
  private wait = 0;
  private backoff = 1;
  private isFirstWindow = true;

  constructor(private readonly fixedOrder?: number) {
    this.order = fixedOrder ?? 0;
  }

  begin(run: RunSoFar): void {
    this.openWindow(run);
    this.isFirstWindow = true;
  }

  /** Takes each accepted step. */
  note(run: RunSoFar): void {
    const { base, corrections, time } = run;
    if (base instanceof Adams && base.stiffness > STIFF) this.stiffSteps++;
    if (corrections.due > 0) this.sampledSteps++;
    if (++this.steps < WINDOW) return;
    const covered = time - this.began.time;
    const cost = (run.work - this.began.work) / covered;
    // A change costs about a window, and must have time to pay.
    if (run.stopTime - time > 3 * covered) {
      if (this.isImplicit && !this.isFirstWindow && cost > this.explicitCost) {
        this.isImplicit = false;
        this.wait = this.backoff *= 4;
      } else if (2 * this.stiffSteps > WINDOW && this.wait-- <= 0) {
        this.isImplicit = true;
        this.explicitCost = cost;
      } else if (this.fixedOrder === undefined && this.sampledSteps > DENSE * WINDOW) this.order++;
    }
    this.openWindow(run);
    this.isFirstWindow = false;
  }

  private openWindow({ time, work }: RunSoFar): void {
    this.began = { time, work };
    this.steps = this.stiffSteps = this.sampledSteps = 0;
  }
}
