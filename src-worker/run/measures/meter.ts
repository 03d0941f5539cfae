import { formatNumber } from '../../base/format.js';
import type { Diagnostic } from '../../base/types.js';
import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import type { Position, Stepper } from '../../solvers/core/stepper.js';
import { forcingOf } from '../../solvers/events/forcing.js';
import { PulseWatch } from '../../solvers/events/pulse-watch.js';
import { currentOf, type ConstantNode } from '../../system/graph.js';
import type { LoweredMeasure } from '../../system/system.js';
import { gaugeFor, type Gauge } from './gauges.js';
import { DEGREES, Panel, errorOfFit, strideOf, timeOfNode } from './panel.js';
import { Seams, partsOf, programOf } from './seams.js';

/** A panel's last terms may be this many tolerances of the run, since those left out are far smaller; and no less than round-off allows. */
const [FIT_SHARE, BEST_FIT] = [10, 1e-12];
/** A swing of up to so many tolerances of the curve's size may be the run's error. */
const NOISE = 100;
/** A rough place within a step is cut down to this depth of halvings, and a step into this many parts at most. */
const [MAX_DEPTH, MAX_PARTS] = [44, 1024];
/** Below this share of the curve's size, an error that halving does not lessen is noise. */
const NOISE_LIMIT = 1e-5;

const [FIRST_DEGREE] = DEGREES;

const evaluatorOf = perKernels(
  (kernels, { value }: LoweredMeasure): { kernel: Kernel; out: Float64Array } => {
    const out = kernels.workspace.numbers(1);
    return {
      out,
      kernel: kernels.compile([programOf(kernels, value)], { out }),
    };
  },
);

const shapesOf = perKernels((kernels, { value }: LoweredMeasure) =>
  forcingOf(kernels.system, partsOf(kernels, value)).shapes.filter(
    ({ op }) => op !== 'step' && op !== 'floor',
  ),
);

/** Takes one measure from the steps' own polynomials, so that no sample has a part in it. */
export class Meter {
  private firstWarning: Diagnostic | undefined;
  private readonly seams: Seams | undefined;
  private readonly pulses: PulseWatch | undefined;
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
    const [from, to] = [elapsed(measure.from, start), elapsed(measure.to, end)];
    [this.from, this.to] = [Math.max(0, from), Math.min(end - start, to)];
    if (from < 0 || to > end - start || from > to) this.warnOfStretch();
    this.seams = Seams.of(kernels, measure.value);
    const shapes = shapesOf(kernels, measure);
    this.pulses = shapes.length > 0 ? new PulseWatch(kernels, shapes) : undefined;
    this.gauge = gaugeFor(measure);
    this.evaluator = evaluatorOf(kernels, measure);
    this.fit = Math.max(FIT_SHARE * tolerance, BEST_FIT);
    this.state = new Float64Array(size);
  }

  get value(): number {
    return this.last === undefined || this.isUndefined ? NaN : this.gauge.value(this.kernels.system.start);
  }

  get warning(): Diagnostic | undefined {
    const doubt = this.gauge.doubt?.();
    if (doubt) this.warn(this.from, ...doubt);
    return this.firstWarning;
  }

  /** Takes the last step, which began at `began`. */
  takeStep(stepper: Stepper, began: number): void {
    const [from, to] = [Math.max(began, this.from), Math.min(stepper.time, this.to)];
    if (!(to > from) || this.isUndefined || this.gauge.isSettled?.()) return;
    if (this.measure.kind !== 'final') this.takeBetweenSeams(stepper, from, to);
    else if (to === this.to) this.jumpTo(to, this.valueAt(stepper, to));
  }

  /** Takes the state at the start, or after events. */
  takeInstant({ time, state }: Position, hasFired = false): void {
    const isWanted = this.measure.kind === 'final' ? time === this.to : time >= this.from && time <= this.to;
    if (!isWanted) return;
    if (hasFired) this.gauge.noteEvent?.();
    this.jumpTo(time, this.evaluate(time, state));
  }

  private takeBetweenSeams(stepper: Stepper, from: number, to: number): void {
    const takeUpTo = (end: number): void => {
      if (end > from) this.take(stepper, this.fitted(stepper, from, end), 0, MAX_PARTS);
    };
    for (const [before, after] of this.seams?.within(stepper, from, to) ?? []) {
      takeUpTo(before);
      this.jumpTo((from = after), this.valueAt(stepper, after));
    }
    takeUpTo(to);
    if (this.seams?.isIncomplete) this.warnOfSpeed(from);
  }

  /** Whether the points of a panel may have passed over a pulse in time. */
  private hidesPulse(stepper: Stepper, { from, to }: Panel): boolean {
    const { pulses } = this;
    if (!pulses) return false;
    Object.assign(pulses.search, { from, to });
    if (!pulses.find()) return false;
    // Its height sets the size, beside which its tails need not be followed.
    this.valueAt(stepper, pulses.search.witness);
    return true;
  }

  private take(stepper: Stepper, panel: Panel, depth: number, parts: number): void {
    const isRough = ({ error }: Panel): boolean => error > this.fit * this.size;
    const middle = (panel.from + panel.to) / 2;
    const isResolved = !isRough(panel) && !this.hidesPulse(stepper, panel);
    if (isResolved || depth === MAX_DEPTH || !(middle > panel.from && middle < panel.to))
      return this.feed(panel, isRough(panel));
    const halves = [this.fitted(stepper, panel.from, middle), this.fitted(stepper, middle, panel.to)];
    const isSpread = halves.every(isRough);
    const isSmall = panel.error < NOISE_LIMIT * this.size;
    if (isSpread && (parts < 2 || (isSmall && halves.every(({ error }) => 4 * error > panel.error)))) {
      if (!isSmall) this.warnOfSpeed(panel.from);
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
        values[k] = this.valueAt(stepper, timeOfNode(k, from, to));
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

  private warnOfSpeed(time: number): void {
    this.warn(
      time,
      'varies too fast within a step to be followed',
      'Measure something smoother, or shorten the steps with a tighter tolerance.',
    );
  }

  private warnOfStretch(): void {
    const { start, end } = this.kernels.system;
    const [from, to] = [this.from, this.to].map((time) => formatNumber(start + time));
    this.warn(
      0,
      this.from > this.to ? 'lies at no time of the run' : `is followed only from ${from} to ${to}`,
      `Keep "from" and "to" in order, between ${formatNumber(start)} and ${formatNumber(end)}, or change the end time.`,
    );
  }

  private warn(time: number, finding: string, remedy: string): void {
    const cause = `What the measure "${this.measure.name}" takes ${finding}.`;
    this.firstWarning ??= { kind: 'model', time: this.kernels.system.start + time, cause, remedy };
  }
}
