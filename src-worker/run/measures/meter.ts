import type { Diagnostic } from '../../base/types.js';
import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import type { Position, Stepper } from '../../solvers/core/stepper.js';
import { currentOf, type ConstantNode } from '../../system/graph.js';
import { withIntermediates } from '../../system/program.js';
import type { LoweredMeasure } from '../../system/system.js';
import { storeAt } from '../../system/vector-code.js';
import { gaugeFor, type Gauge } from './gauges.js';
import { DEGREES, Panel, errorOfFit, nodeAt, strideOf } from './panel.js';

/** A panel's last terms may be this many tolerances of the run, since those left out are far smaller; and no less than round-off allows. */
const [FIT_SHARE, BEST_FIT] = [10, 1e-12];
/** A swing of up to so many tolerances of the curve's size may be the run's error. */
const NOISE = 100;
/** A jump or a kink within a step is cut down to this depth of halvings, and a step into this many parts at most. */
const [MAX_DEPTH, MAX_PARTS] = [44, 1024];
/** Below this share of the curve's size, an error that halving does not lessen is noise. */
const NOISE_LIMIT = 1e-5;

const [FIRST_DEGREE] = DEGREES;

const evaluatorOf = perKernels(
  (kernels, { value }: LoweredMeasure): { kernel: Kernel; out: Float64Array } => {
    const out = kernels.workspace.numbers(1);
    return {
      out,
      kernel: kernels.compile([withIntermediates(kernels.system, [storeAt('out', { slots: 0 }, value)])], {
        out,
      }),
    };
  },
);

/** Takes one measure from the steps' own polynomials, so that no sample has a part in it. */
export class Meter {
  warning: Diagnostic | undefined;
  private readonly gauge: Gauge;
  private readonly evaluator: ReturnType<typeof evaluatorOf>;
  /** Its stretch, counted from the start of the span. */
  private readonly from: number;
  private readonly to: number;
  private readonly fit: number;
  private readonly state: Float64Array;
  private readonly values = new Float64Array(DEGREES[DEGREES.length - 1] + 1);
  /** The largest size so far, and the last value. */
  private size = 0;
  private last: number | undefined;
  private isUndefined = false;

  constructor(
    private readonly kernels: Kernels,
    readonly measure: LoweredMeasure,
    private readonly tolerance: number,
  ) {
    const { start, end, size } = kernels.system;
    const elapsed = (node: ConstantNode | undefined, unset: number): number =>
      (node ? (currentOf(node) as number) : unset) - start;
    [this.from, this.to] = [
      Math.max(0, elapsed(measure.from, start)),
      Math.min(end - start, elapsed(measure.to, end)),
    ];
    this.gauge = gaugeFor(measure);
    this.evaluator = evaluatorOf(kernels, measure);
    this.fit = Math.max(FIT_SHARE * tolerance, BEST_FIT);
    this.state = new Float64Array(size);
  }

  get value(): number {
    return this.last === undefined || this.isUndefined ? NaN : this.gauge.value(this.kernels.system.start);
  }

  /** Takes the last step, which began at `began`. */
  takeStep(stepper: Stepper, began: number): void {
    const [from, to] = [Math.max(began, this.from), Math.min(stepper.time, this.to)];
    if (!(to > from) || this.isUndefined || this.gauge.isSettled?.()) return;
    if (this.measure.kind !== 'final') this.take(stepper, this.fitted(stepper, from, to), 0, MAX_PARTS);
    else if (to === this.to) this.jumpTo(to, this.valueAt(stepper, to));
  }

  /** Takes the state at the start, or after events. */
  takeInstant({ time, state }: Position): void {
    const isWanted = this.measure.kind === 'final' ? time === this.to : time >= this.from && time <= this.to;
    if (isWanted) this.jumpTo(time, this.evaluate(time, state));
  }

  private take(stepper: Stepper, panel: Panel, depth: number, parts: number): void {
    const isRough = ({ error }: Panel): boolean => error > this.fit * this.size;
    const middle = (panel.from + panel.to) / 2;
    if (!isRough(panel) || depth === MAX_DEPTH || !(middle > panel.from && middle < panel.to))
      return this.feed(panel, isRough(panel));
    const halves = [this.fitted(stepper, panel.from, middle), this.fitted(stepper, middle, panel.to)];
    const isSpread = halves.every(isRough);
    const isSmall = panel.error < NOISE_LIMIT * this.size;
    if (isSpread && (parts < 2 || (isSmall && halves.every(({ error }) => 4 * error > panel.error)))) {
      if (!isSmall)
        this.warn(
          panel.from,
          'varies too fast within a step to be followed',
          'Measure a variable of the model, which the steps follow.',
        );
      return halves.forEach((half) => this.feed(half, false));
    }
    for (const half of halves) this.take(stepper, half, depth + 1, isSpread ? parts / 2 : parts);
  }

  private fitted(stepper: Stepper, from: number, to: number): Panel {
    const { values } = this;
    for (let degree = FIRST_DEGREE; ; degree *= 2) {
      const stride = strideOf(degree);
      const isFirst = degree === FIRST_DEGREE;
      for (let k = isFirst ? 0 : stride; k < values.length; k += isFirst ? stride : 2 * stride)
        values[k] = this.valueAt(
          stepper,
          k === values.length - 1 ? to : from + ((nodeAt(k) + 1) / 2) * (to - from),
        );
      const error = errorOfFit(values, degree);
      if (stride === 1 || !(error > this.fit * this.size)) return new Panel(from, to, values, degree, error);
    }
  }

  /** A panel that holds a jump overshoots, so only its ends are believed. */
  private feed(panel: Panel, holdsJump: boolean): void {
    const { gauge } = this;
    if (this.last === undefined) this.jumpTo(panel.from, panel.first);
    if (holdsJump) return this.jumpTo(panel.to, panel.last);
    let from = panel.from;
    for (const to of gauge.needsTurns ? [...panel.turningPoints(), panel.to] : [panel.to]) {
      const last = to === panel.to ? panel.last : panel.valueAt(to);
      gauge.add({ from, to, first: this.last as number, last, panel }, NOISE * this.tolerance * this.size);
      [from, this.last] = [to, last];
    }
  }

  private jumpTo(time: number, value: number): void {
    this.gauge.add(
      { from: time, to: time, first: this.last ?? value, last: value },
      NOISE * this.tolerance * this.size,
    );
    this.last = value;
  }

  private valueAt(stepper: Stepper, time: number): number {
    stepper.interpolate(time, this.state);
    return this.evaluate(time, this.state);
  }

  private evaluate(time: number, state: Float64Array): number {
    const { state: loaded, system } = this.kernels;
    copy(state, loaded, 0, system.size);
    loaded[system.size] = system.start + time;
    invoke(this.evaluator.kernel);
    const value = this.evaluator.out[0];
    if (Number.isFinite(value)) this.size = Math.max(this.size, Math.abs(value));
    else {
      this.isUndefined = true;
      this.warn(
        time,
        'has no finite value here',
        'Look for a division by zero, or leave out the start with "from".',
      );
    }
    return value;
  }

  private warn(time: number, finding: string, remedy: string): void {
    const cause = `What the measure "${this.measure.name}" takes ${finding}.`;
    this.warning ??= { kind: 'model', time: this.kernels.system.start + time, cause, remedy };
  }
}
