import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { growthUnder } from '../linalg/spectrum.js';
import { NEGLIGIBLE, firstNotFinite } from '../linalg/vectors.js';
import type { FixedSteps } from '../solvers/core/fixed-steps.js';
import { type OneStepMethod, MACRO_METHOD, STAGE, type Field } from '../solvers/core/runge-kutta.js';
import { StepDoubling } from '../solvers/core/step-doubling.js';
import type { Position } from '../solvers/core/stepper.js';
import type { System } from '../system/system.js';
import { explainBreakdown } from './blow-up.js';
import type { Monitor } from './monitor.js';

/** The largest sound errors, as shares of a variable's size: of one step, and of all steps added up. */
const STEP_ERROR_LIMIT = 3e-3;
const TOTAL_ERROR_LIMIT = 0.03;

/** Stability is checked again when the number of steps has grown by this factor. */
const STABILITY_SPACING = 1.5;
/** The relative step of a difference of the field, which may itself hold differences. */
const NUDGE = 1e-5;

/** A check costs three steps, so on a long run they add about 5 %. */
const CHECKS_PER_RUN = 300;
/** A prime, so that the checks do not fall in step with a periodic solution. */
const MAX_GAP = 61;

/** Watches a fixed step for instability and gross error, on some of the steps of a run. */
export class FixedStepMonitor implements Monitor {
  private readonly doubling: StepDoubling;
  private readonly size: Float64Array;
  private readonly worst: Float64Array;
  private readonly total: Float64Array;
  private readonly firstSeen: Float64Array;
  private readonly gap: number;
  private nextStabilityCheck = 0;
  private unstableAt: number | undefined;

  constructor(
    private readonly system: System,
    private readonly steps: FixedSteps,
    private readonly field: Field,
    /** Another method than the macro one, whose stability is then left to show in its errors, and how often to check. */
    private readonly own?: { method: OneStepMethod; gap: number },
  ) {
    this.doubling = new StepDoubling(field, system.size, own?.method);
    this.size = new Float64Array(field.count);
    this.worst = new Float64Array(field.count);
    this.total = new Float64Array(field.count);
    this.firstSeen = new Float64Array(field.count).fill(Infinity);
    const planned = (system.end - system.start) / steps.dt;
    this.gap = own?.gap ?? Math.max(1, Math.min(Math.floor(planned / CHECKS_PER_RUN), MAX_GAP));
  }

  /** Whether the last step is one to check. The first ones all are, since transients live there. */
  get isDue(): boolean {
    const { taken, time } = this.steps;
    return taken <= MAX_GAP || taken % this.gap === 0 || time === this.system.end - this.system.start;
  }

  inspect(): void {
    if (this.isDue) this.check();
  }

  explain({ time }: Position): Diagnostic {
    return {
      kind: 'blow-up',
      time: this.system.start + time,
      cause: `The solution is no longer finite: the step ${formatNumber(this.steps.dt)} is unstable for the full system, or the model blows up.`,
      remedy: 'Use a shorter step or leave it unset; radau shows whether the model itself blows up.',
    };
  }

  /** False if this step is far off. */
  check(): boolean {
    const { steps, doubling, size, worst, total, firstSeen } = this;
    const isFinite = doubling.measure(steps.previousState, steps.time - steps.previousTime);
    const standsFor = steps.taken <= MAX_GAP ? 1 : this.gap;
    let isAccurate = true;
    for (let i = 0; i < size.length; i++) {
      size[i] = Math.max(size[i], Math.abs(steps.previousState[i]), Math.abs(steps.state[i]));
      const error = isFinite ? doubling.error[i] : size[i];
      worst[i] = Math.max(worst[i], error);
      total[i] += standsFor * error;
      if (this.excess(i) > 1) firstSeen[i] = Math.min(firstSeen[i], steps.previousTime);
      else if (this.system.initial[i] === 0) firstSeen[i] = Infinity;
      isAccurate &&= error <= STEP_ERROR_LIMIT * size[i];
    }
    if (steps.taken === 1) this.nextStabilityCheck = 0;
    if (!this.own && steps.taken >= this.nextStabilityCheck && this.unstableAt === undefined) {
      this.nextStabilityCheck = STABILITY_SPACING * steps.taken;
      if (steps.dt * this.fastestRate() > MACRO_METHOD.stabilityRadius) this.unstableAt = steps.previousTime;
    }
    return isAccurate;
  }

  /** An error is judged against its variable's size so far, or over the whole run if the variable starts from zero. */
  warnings(hasFinished: boolean): Diagnostic[] {
    if (!hasFinished) return [];
    const largest = this.size.reduce((most, size) => Math.max(most, size), 0);
    let culprit = -1;
    this.firstSeen.forEach((time, i) => {
      if (this.size[i] > NEGLIGIBLE * largest && time < (this.firstSeen[culprit] ?? Infinity)) culprit = i;
    });
    const { dt } = this.steps;
    const warning = (time: number, finding: string): Diagnostic => ({
      kind: 'macro-step',
      time: this.system.start + time,
      cause: `The step Δt = ${formatNumber(dt)} is ${finding}`,
      remedy: `Use a step of ${formatNumber(dt / 4, 2)} or less, or auto, which chooses its own.`,
    });
    if (culprit >= 0) {
      const finding = `unstable or too long for ${this.system.names[culprit]}: shorter steps give a clearly different result.`;
      return [warning(this.firstSeen[culprit], finding)];
    }
    return this.unstableAt === undefined
      ? []
      : [warning(this.unstableAt, 'unstable: the variables that it moves can change much faster than that.')];
  }

  /** max |λ| of the field at the start of the last step, with each variable in units of its size. */
  private fastestRate(): number {
    const { field, size } = this;
    const from = this.steps.previousState;
    const [here, beside] = [size.slice(), size.slice()];
    if (!field.evaluate(from, STAGE.node, here)) return 0;
    return growthUnder(size.length, (direction) => {
      const point = from.map((value, i) =>
        i < size.length ? value + NUDGE * size[i] * direction[i] : value,
      );
      const hasValue = field.evaluate(point, STAGE.node, beside);
      return beside.map((rate, i) => (hasValue && size[i] > 0 ? (rate - here[i]) / (NUDGE * size[i]) : 0));
    });
  }

  private excess(i: number): number {
    return Math.max(this.worst[i] / STEP_ERROR_LIMIT, this.total[i] / TOTAL_ERROR_LIMIT) / this.size[i];
  }
}

/** For the macro method on the full system. Equations that have no value at the very start are not the step's fault. */
export function fullStepMonitor(kernels: Kernels, steps: FixedSteps): Monitor {
  const monitor = new FixedStepMonitor(kernels.system, steps, steps.field);
  return {
    inspect: () => monitor.inspect(),
    warnings: (hasFinished) => monitor.warnings(hasFinished),
    explain(breakdown) {
      const ofModel = explainBreakdown(kernels, breakdown);
      return steps.taken <= 1 && firstNotFinite(kernels.rates) >= 0 ? ofModel : monitor.explain(breakdown);
    },
  };
}
