import { invoke, type Kernel } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import type { ErrorScale } from '../core/error-scale.js';
import type { ErrorRule } from './history-kernels.js';
import { BASHFORTH, History } from './history.js';
import { differenceOf } from './sample-kernels.js';

/** However small a correction is, it is looked at after this many steps of the base level. */
const MAX_STRIDE = 12;
/** A sample this many tolerances from its prediction has met something new, which the last step may hold. */
const SURPRISE = 100;

const RULE: ErrorRule = {
  slow: BASHFORTH,
  integrates: true,
  minTerms: 1,
  maxTerms: 10,
  target: 0.5,
};

/** One correction δⱼ = Fⱼ − Fⱼ₋₁ on its own grid. */
export class Correction {
  readonly history: History;
  /** Its last sample. */
  readonly sample: Float64Array;
  /** The integral of its polynomial from its last node to the base level's. */
  readonly applied: Float64Array;
  /** Steps of the base level since its last node. */
  age = 0;
  takeSample!: Kernel;

  constructor(kernels: Kernels, index: number) {
    const { slowCount } = kernels.system;
    this.history = new History(kernels, RULE, index);
    this.sample = this.history.lastSample;
    this.applied = new Float64Array(slowCount);
  }
}

/**
 * The levels above the base. Each is extrapolated, and is sampled at a base node once its own step has passed. The gap
 * between that sample and the extrapolation corrects its integral, and sets its next step.
 */
export class Corrections {
  /** How many are in use, and how many of those the step being tried samples. */
  count = 0;
  due = 0;
  /** The end and the length of that step. */
  end = NaN;
  step = NaN;
  /** No step may end later, or a level would outrun its own. */
  deadline = Infinity;
  readonly levels: Correction[] = [];
  private readonly slowCount: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly scale: ErrorScale,
  ) {
    this.slowCount = kernels.system.slowCount;
  }

  /** Adds a level between two orders' samples, beginning at `end`. */
  add(upper: Float64Array, lower: Float64Array): void {
    const level = (this.levels[this.count] ??= new Correction(this.kernels, this.count));
    this.count++;
    level.takeSample = differenceOf(this.kernels, level.history.sample, upper, lower);
    invoke(level.takeSample);
    level.history.begin();
    level.history.time = this.end;
    level.history.nextStep = 2 * this.step;
    level.applied.fill(0);
    level.age = 0;
  }

  findDeadline(): void {
    this.deadline = Infinity;
    for (let index = 0; index < this.count; index++) {
      const { time, nextStep } = this.levels[index].history;
      if (time + nextStep < this.deadline) this.deadline = time + nextStep;
    }
  }

  /** Finds the levels that are due, and extrapolates all to the end of the step. An order's sample brings those below it. */
  plan(samplesAll: boolean): void {
    const { levels, end, step } = this;
    this.due = 0;
    for (let index = 0, finer = step; index < this.count; index++) {
      const { history, age } = levels[index];
      const wait = this.due === index && finer > step ? finer : step;
      if (samplesAll || end + wait > history.time + history.nextStep || age + wait / step >= MAX_STRIDE)
        this.due = index + 1;
      finer = history.nextStep;
      history.reach = end - history.time;
      history.look(history.terms);
    }
  }

  /** Adds what they contribute to the slow variables over the step. */
  integrate(slow: Float64Array): void {
    const { slowCount } = this;
    for (let index = 0; index < this.count; index++) {
      const { history, applied } = this.levels[index];
      const { derived } = history;
      for (let i = 0; i < slowCount; i++) slow[i] += derived[i] - applied[i];
    }
  }

  /** Adds their rates at the end of the step. */
  extrapolate(rates: Float64Array): void {
    for (let index = 0; index < this.count; index++) {
      const { value } = this.levels[index].history;
      for (let i = 0; i < this.slowCount; i++) rates[i] += value[i];
    }
  }

  /**
   * Reads the levels that are due from the sampler, and adds to `slow` what their integrals had missed. False if one
   * is so far off that the step should be shorter.
   */
  read(slow: Float64Array): boolean {
    const { slowCount } = this;
    const { weights } = this.scale;
    let error = 0;
    for (let index = 0; index < this.due; index++) {
      const { sample, value, gain } = this.levels[index].history;
      invoke(this.levels[index].takeSample);
      for (let i = 0; i < slowCount; i++) {
        const missed = gain * (sample[i] - value[i]);
        slow[i] += missed;
        error = Math.max(error, Math.abs(missed) * weights[i]);
      }
    }
    return error <= SURPRISE;
  }

  accept(): void {
    for (let index = 0; index < this.count; index++) {
      const level = this.levels[index];
      const { history, applied } = level;
      if (index >= this.due) {
        copy(history.derived, applied, 0, this.slowCount);
        level.age++;
        continue;
      }
      history.push();
      history.time = this.end;
      history.adapt();
      for (let i = 0; i < applied.length; i++) applied[i] = 0;
      level.age = 0;
    }
  }

  /** Adds their integrals from the base's last node to a time. */
  interpolate(time: number, slow: Float64Array): void {
    for (let index = 0; index < this.count; index++) {
      const { history } = this.levels[index];
      history.reach = time - history.time;
      history.look(history.terms);
    }
    this.integrate(slow);
  }
}
