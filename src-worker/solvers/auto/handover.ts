import type { Kernels } from '../../compile/kernels.js';
import type { AdaptiveStepper, Position } from '../core/stepper.js';
import type { Mgt } from '../mgt/mgt.js';
import type { Auto } from './auto.js';

/** The most steps of the full system between two tries of the reduction. */
const MAX_GAP = 16;
/** As a share of the span. Implicit steps can grow so fast that a few would cover what the reduction should have had. */
const MAX_WAIT = 0.01;
/** A stretch of fewer steps has hardly got past the start of its histories. */
const SHORT_STRETCH = 30;
/** Where the multigrid method competes, it must be this much cheaper, over windows of this many steps. */
const [ADVANTAGE, WINDOW] = [1.1, 32];
/** Its first trial waits until the run has done this many times the work of one, and each defeat multiplies that. */
const [FIRST_BACKOFF, BACKOFF_FACTOR] = [3, 6];
/** Rough nanoseconds to compile it, which a shorter run could not win back. */
const SET_UP_WORK = 5e6;

/**
 * Runs the multigrid method wherever it holds, and `other` across layers and folds. If it `competes`, it also gives way
 * where `other` is cheaper. A multistep method cannot be judged by one step, so its trial is a whole stretch.
 */
export class Handover implements AdaptiveStepper {
  time = 0;
  stopTime: number;
  /** Built at its first try. */
  multigrid: Mgt | undefined;
  isMultigrid = false;
  private readonly exact: Float64Array;
  private readonly span: number;
  /** The next try is due after this many steps, or at this time. */
  private untilTry = 0;
  private nextTry = 0;
  private gap = 1;
  private stretchSteps = 0;
  /** The work and the time at which the present window opened. */
  private window = { work: 0, time: 0 };
  private otherCost = NaN;
  private backoff = FIRST_BACKOFF;
  private hasLost = false;

  /** `trialWork` is rough nanoseconds for a trial, and is unset if it does not compete. */
  constructor(
    { system }: Kernels,
    readonly other: Auto,
    private readonly build: () => Mgt,
    private trialWork?: number,
  ) {
    this.exact = new Float64Array(system.size);
    this.stopTime = this.span = system.end - system.start;
  }

  get state(): Float64Array {
    if (!this.isMultigrid) return this.other.state;
    // At the end of a step a sketch is exact, and the search for switches has paid for it.
    this.sketch(this.time, this.exact);
    return this.exact;
  }

  get pointsPerStep(): number {
    return this.current.pointsPerStep;
  }

  get isImplicit(): boolean {
    return this.current.isImplicit;
  }

  step(): void {
    if (!this.isMultigrid && this.isDue()) this.tryMultigrid();
    if (this.isMultigrid && this.stepMultigrid(this.multigrid as Mgt)) return;
    this.other.stopTime = this.stopTime;
    this.other.step();
    this.time = this.other.time;
    this.untilTry--;
  }

  restart(from: Position): void {
    this.other.restart(from);
    this.isMultigrid = false;
    this.time = this.nextTry = from.time;
  }

  /** If a jump has left a new layer, the next try finds it, and the full system crosses it. */
  resume(from: Position): void {
    if (this.isMultigrid) return this.restart(from);
    this.other.resume(from);
    this.time = from.time;
  }

  interpolate(time: number, state: Float64Array): void {
    this.current.interpolate(time, state);
  }

  sketch(time: number, state: Float64Array): void {
    if (this.isMultigrid) this.multigrid?.sketch(time, state);
    else this.other.interpolate(time, state);
  }

  private get current(): AdaptiveStepper {
    return this.isMultigrid ? (this.multigrid as Mgt) : this.other;
  }

  private isDue(): boolean {
    const { trialWork, other, window } = this;
    if (trialWork !== undefined) {
      const spent = other.work - window.work;
      if (spent < this.backoff * trialWork || other.work < SET_UP_WORK) return false;
      // The layer is no guide to what follows it, so the cost is that of the present step.
      this.otherCost = Math.min(spent / (this.time - window.time), other.cost);
      if (!(this.otherCost * (this.span - this.time) > this.backoff * trialWork)) return false;
      if (other.isReduced ? !other.isSlowFlowStiff() : other.reduced?.obstacle === 'layer') {
        // Power series take far longer steps on the same manifold, unless stability holds them back.
        if (other.isReduced) this.concede();
        return false;
      }
    }
    return this.untilTry <= 0 || this.time >= this.nextTry;
  }

  private tryMultigrid(): void {
    const multigrid = (this.multigrid ??= this.build());
    const { work } = multigrid;
    multigrid.restart(this.other);
    if (multigrid.enter()) {
      this.isMultigrid = true;
      this.hasLost = false;
      this.stretchSteps = 0;
      this.window = { work, time: this.time };
    } else if (this.trialWork !== undefined && multigrid.obstacle !== 'layer') this.concede();
    else this.wait(multigrid.obstacle === 'layer' ? multigrid.layerLeft : NaN);
  }

  private wait(layerLeft: number): void {
    this.untilTry = layerLeft > 0 ? MAX_GAP : (this.gap = Math.min(2 * this.gap, MAX_GAP));
    this.nextTry = this.time + (layerLeft < MAX_WAIT * this.span ? layerLeft : MAX_WAIT * this.span);
  }

  private concede(): void {
    this.backoff *= BACKOFF_FACTOR;
    this.window = { work: this.other.work, time: this.time };
  }

  /** False if it has handed back instead. */
  private stepMultigrid(multigrid: Mgt): boolean {
    multigrid.stopTime = this.stopTime;
    if (multigrid.wantsNewBase) {
      this.other.restart(this);
      multigrid.restart(this.other);
      if (!multigrid.enter()) return this.leave();
    }
    while (!this.hasLost && multigrid.obstacle === undefined) {
      if (!multigrid.attempt()) continue;
      this.time = multigrid.time;
      if (++this.stretchSteps % WINDOW === 0 && this.trialWork !== undefined) this.judge(multigrid);
      return true;
    }
    this.other.restart(this);
    return this.leave();
  }

  private judge({ work, time }: Mgt): void {
    const spent = work - this.window.work;
    // The first window holds the start of the histories.
    if (this.stretchSteps === WINDOW) this.trialWork = 2 * spent;
    else this.hasLost = (ADVANTAGE * spent) / (time - this.window.time) > this.otherCost;
    this.window = { work, time };
  }

  private leave(): false {
    this.isMultigrid = false;
    if (this.stretchSteps > SHORT_STRETCH) this.gap = 1;
    if (this.trialWork !== undefined) this.concede();
    this.wait(NaN);
    return false;
  }
}
