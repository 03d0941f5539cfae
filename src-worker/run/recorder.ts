import { invoke } from '../compile/compile.js';
import type { Kernels, KernelOutput } from '../compile/kernels.js';
import { copy } from '../linalg/vectors.js';
import { toSpecies } from '../system/pooled-state.js';
import type { Output, System } from '../system/system.js';
import { Constraints } from '../solvers/core/constraints.js';
import type { Jumps, Stepper } from '../solvers/core/stepper.js';
import { EventLog } from './event-log.js';
import { Meter } from './measures/meter.js';
import type { Residuals } from './residuals.js';
import { tracersFor, type Tracer } from './tracer.js';
import type { Column, Diagnostic, Series } from '../base/types.js';

/**
 * A stepper's sketch is slightly jagged, which shows in a run of few steps. So many values are computed exactly
 * first; exact values throughout could cost more than the solve.
 */
const MAX_EXACT_VALUES = 100_000;
/** How closely a measure follows a scheme that has no tolerance. */
const USUAL_TOLERANCE = 1e-10;

/** Keeps a run's samples, the extremes between them, and its traces. Its memory does not depend on the number of steps. */
export class Recorder {
  private readonly columns: Column[];
  private readonly tracers: Tracer[];
  private readonly quantities: KernelOutput;
  private readonly state: Float64Array;
  /** The same in the model's own variables. */
  private readonly species: Float64Array;
  /** Every output at the point last looked at, and its extremes since the last sample. */
  private readonly row: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly log: EventLog | undefined;
  private readonly constraints: Constraints | undefined;
  private readonly meters: Meter[];
  private count = 0;
  private reached = 0;
  private exactValues = 0;
  private undefinedQuantity: Diagnostic | undefined;

  constructor(
    private readonly kernels: Kernels,
    private readonly outputs: System['outputs'],
    private readonly times: Float64Array,
    maxTracePoints?: number,
    tolerance = USUAL_TOLERANCE,
    readonly residuals?: Residuals,
  ) {
    const { initial, events } = kernels.system;
    const perSample = (): Float64Array => new Float64Array(times.length);
    this.columns = outputs.map(({ name, role }) => ({
      name,
      role,
      values: perSample(),
      low: perSample(),
      high: perSample(),
    }));
    this.tracers = tracersFor(outputs.length, maxTracePoints);
    this.quantities = kernels.quantities();
    this.constraints = Constraints.of(kernels.live);
    this.state = initial.slice();
    this.species = kernels.system.pools.length > 0 ? initial.slice() : this.state;
    this.row = new Float64Array(outputs.length);
    this.low = this.row.map(() => Infinity);
    this.high = this.row.map(() => -Infinity);
    this.meters = kernels.system.measures.map((measure) => new Meter(kernels, measure, tolerance));
    if (events.length > 0) this.log = new EventLog(times.length, kernels.system.measured);
    if (this.log) return;
    this.observeInstant(0, initial, 0);
    this.takeSample(0);
    for (const meter of this.meters) meter.takeInstant({ time: 0, state: initial });
  }

  /** Takes the state that events have left, and the samples of that instant. `slack` is its width. */
  recordInstant({ time, state, count }: Jumps, slack: number): void {
    const { times } = this;
    const log = this.log as EventLog;
    const hasFired = count > log.count;
    if (hasFired) log.noteInstant(time, count, this.species);
    for (const meter of this.meters) meter.takeInstant({ time, state }, hasFired);
    this.observeInstant(time, state, slack);
    this.state.set(state);
    // The next number after the time, so that a line through the points rises straight up.
    if (hasFired) this.look(time, time * (1 + Number.EPSILON));
    while (this.count < times.length && times[this.count] <= time + slack) this.takeSample(time);
  }

  /** Takes what the last step holds. */
  record(stepper: Stepper): void {
    const { times, state } = this;
    const { time } = stepper;
    for (const meter of this.meters) meter.takeStep(stepper, this.reached);
    // Without curves, only the state at the end and before an event is wanted.
    const isWanted = time === times[times.length - 1] || stepper.events?.slack !== undefined;
    const pointsPerStep = this.outputs.length > 0 ? stepper.pointsPerStep : Number(isWanted);
    // A sample at the instant of an event waits for the state after it.
    const waiting = time - (stepper.events?.slack ?? NaN);
    for (let at; (at = this.residuals?.nextTime ?? Infinity) <= time && !(at >= waiting);) {
      stepper.interpolate(at, state);
      this.observe(at);
    }
    for (let point = 1; point <= pointsPerStep; point++) {
      const at =
        point === pointsPerStep ? time : this.reached + ((time - this.reached) * point) / pointsPerStep;
      while (this.count < times.length && times[this.count] <= at && !(times[this.count] >= waiting)) {
        stepper.interpolate(times[this.count], state);
        this.takeSample(times[this.count]);
      }
      // The last sample stays in place, as the final state.
      if (this.count === times.length) break;
      this.exactValues += state.length;
      if (stepper.sketch && this.exactValues > MAX_EXACT_VALUES && !(at >= waiting))
        stepper.sketch(at, state);
      else stepper.interpolate(at, state);
      this.look(at);
    }
    this.reached = time;
  }

  series(cost: Series['cost']): Series {
    const { start, end } = this.kernels.system;
    const taken = (values: Float64Array): Float64Array =>
      this.count === values.length ? values : values.slice(0, this.count);
    const modelTime = (time: number): number => (time === end - start ? end : start + time);
    // Beyond it a failed run may be blowing up, which would flatten the rest of a chart.
    const lastSample = this.times[this.count - 1];
    return {
      times: taken(this.times).map(modelTime),
      columns: this.columns.map((column, i) => ({
        ...column,
        values: taken(column.values),
        low: taken(column.low),
        high: taken(column.high),
        trace: this.tracers.at(i)?.finish(lastSample * (1 + Number.EPSILON), modelTime),
      })),
      cost,
      ...(this.log && { events: this.log.series(this.count, modelTime) }),
    };
  }

  final(): Record<string, number> {
    const entries = this.kernels.system.outputs.map(({ name, role, slot }) => {
      const value = (role === 'quantity' ? this.quantities.values : this.species)[slot];
      return [name, Number.isFinite(value) ? value : NaN];
    });
    return Object.fromEntries(entries);
  }

  measures(hasFinished: boolean): Record<string, number> {
    const all = [
      ...this.meters.map(({ measure, value }) => [measure.name, value] as const),
      ...(this.residuals?.measures() ?? []),
    ];
    return Object.fromEntries(all.map(([name, value]) => [name, hasFinished ? value : NaN]));
  }

  /** A run that has not finished has no measures to doubt. */
  warnings(hasFinished: boolean): Diagnostic[] {
    return [
      this.undefinedQuantity,
      this.residuals?.warning,
      ...(hasFinished ? this.meters : []).map(({ warning }) => warning),
    ].filter((found) => found !== undefined);
  }

  private takeSample(time: number): void {
    // A sample on a switch shows what follows it, as quantities do. It also sheds the errors of a reduced scheme's output.
    this.constraints?.restore({ time, state: this.state });
    this.look(time);
    this.log?.noteSample(this.count);
    this.keep();
  }

  private observeInstant(time: number, state: Float64Array, slack: number): void {
    while (this.residuals && this.residuals.nextTime <= time + slack) {
      this.state.set(state);
      this.observe(time);
    }
  }

  private observe(time: number): void {
    this.constraints?.restore({ time, state: this.state });
    this.evaluate(time);
    this.residuals?.take(
      ({ role, slot }: Output) => (role === 'quantity' ? this.quantities.values : this.species)[slot],
    );
  }

  /** The species and the quantities that go with `state`. */
  private evaluate(time: number): void {
    const { kernels, state, species, quantities } = this;
    const { size, start } = kernels.system;
    if (quantities.values.length > 0) {
      copy(state, kernels.state, 0, size);
      kernels.state[size] = start + time;
      invoke(quantities.kernel);
    }
    if (species !== state) {
      species.set(state);
      toSpecies(kernels.system, species);
    }
  }

  private look(time: number, drawnAt = time): void {
    const { species, quantities, outputs, row, low, high, tracers } = this;
    this.evaluate(time);
    for (let i = 0; i < row.length; i++) {
      const { role, slot } = outputs[i];
      row[i] = role === 'quantity' ? quantities.values[slot] : species[slot];
      if (!Number.isFinite(row[i])) continue;
      if (row[i] < low[i]) low[i] = row[i];
      if (row[i] > high[i]) high[i] = row[i];
    }
    for (let i = 0; i < tracers.length; i++) tracers[i].add(drawnAt, row[i]);
  }

  private keep(): void {
    const { row, low, high, count } = this;
    this.columns.forEach((column, i) => {
      const isDefined = Number.isFinite(row[i]);
      column.values[count] = isDefined ? row[i] : NaN;
      column.low[count] = isDefined ? low[i] : NaN;
      column.high[count] = isDefined ? high[i] : NaN;
      low[i] = Infinity;
      high[i] = -Infinity;
      if (isDefined) return;
      this.undefinedQuantity ??= {
        kind: 'model',
        time: this.kernels.system.start + this.times[count],
        cause: `${column.name} has no finite value here, and is left blank wherever that is so.`,
        remedy: 'Look for a division by zero, or a root or logarithm of a negative number.',
      };
    });
    this.count++;
  }
}
