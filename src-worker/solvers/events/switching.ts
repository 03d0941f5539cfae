import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, copy } from '../../linalg/vectors.js';
import { ScalePrograms } from '../core/error-scale.js';
import {
  Breakdown,
  NumericalFailure,
  type AdaptiveStepper,
  type FullStepper,
  type Jumps,
  type Stepper,
} from '../core/stepper.js';
import { watchesFor, type Watches } from './watches.js';

/** A switch within this share of a step follows the last one at once. */
const AT_ONCE = 1e-7;
/** So many in a row, beyond one for each switch, mean that the solution slides along one. */
const MAX_AT_ONCE = 100;
/** The length of a step across a switch that cannot be reached, relative to the time. */
const NUDGE = 1e3 * PRECISION;
/** So many such steps may follow a switch. */
const MAX_NUDGES = 8;

/** The solver itself for a smooth system, and otherwise one that stops it at every switch, pulse and event. */
export function withEvents(
  kernels: Kernels,
  solver: AdaptiveStepper,
  watches = watchesFor(kernels),
): FullStepper {
  return watches ? new Switching(kernels, solver, watches, ScalePrograms.of(kernels).arrays.weights) : solver;
}

/** The same for a solver with fixed steps, which could not resolve a pulse that it was sent back for. */
export function withSwitches(kernels: Kernels, solver: AdaptiveStepper): Stepper {
  const { switches, events, constraints } = watchesFor(kernels) ?? {};
  return switches || events ? new Switching(kernels, solver, { switches, events, constraints }) : solver;
}

/** Ends a step at the first switch or event in it, and starts afresh from there. A step that has missed a pulse is taken again. */
class Switching implements FullStepper, Jumps {
  time = NaN;
  stopTime = NaN;
  readonly state: Float64Array;
  readonly events: Jumps | undefined;
  slack = NaN;
  private isAtSwitch = false;
  /** Whether the solver has yet to be set going from where the last step ended. */
  private isPaused = false;
  private switchTime = NaN;
  private atOnce = 0;
  /** A time within a pulse, which no step may pass. */
  private pulseTime = NaN;
  private end = NaN;

  constructor(
    private readonly kernels: Kernels,
    private readonly solver: AdaptiveStepper,
    private readonly watches: Watches,
    /** The inverses of the solver's errors, if it has a tolerance. */
    private readonly weights?: Float64Array,
  ) {
    this.state = solver.state.slice(0, kernels.system.size);
    this.time = solver.time;
    this.stopTime = solver.stopTime;
    this.events = watches.events && this;
    this.isPaused = watches.events !== undefined;
    if (this.isPaused) this.slack = 0;
  }

  get count(): number {
    return this.watches.events?.count ?? 0;
  }

  get pointsPerStep(): number {
    return this.solver.pointsPerStep;
  }

  /** Only after a step's output has been taken, so that it has had the modes of that step. */
  fire(): void {
    if (!this.isPaused) return;
    const { solver } = this;
    const { switches, events } = this.watches;
    this.isPaused = false;
    this.slack = NaN;
    this.switchTime = this.time;
    this.watches.constraints?.settle(this);
    if (!events) switches?.settle(this);
    if (events?.fire(this, this.isAtSwitch, this.weights)) {
      solver.restart(this);
      if (switches) switches.followsEvent = this.isAtSwitch;
    } else if (this.time > 0) solver.resume(this);
  }

  step(): void {
    const { solver, state } = this;
    const { switches, events } = this.watches;
    this.fire();
    do this.advance();
    while (this.hasMissedPulse());
    const isAtOnce = this.end - this.time <= AT_ONCE * (solver.time - this.time) + NUDGE * this.time;
    this.atOnce = this.isAtSwitch && isAtOnce ? this.atOnce + 1 : 0;
    if (this.atOnce > MAX_AT_ONCE + this.kernels.modes.length) throw this.chatter();
    const cut = this.isAtSwitch ? switches : undefined;
    if (cut) this.stopNoiseAtZero(cut.state);
    const isDue = events?.agenda.isDueAt(this.end) ?? false;
    if (isDue && !cut) solver.interpolate(this.end, state);
    else copy((cut ?? solver).state, state, 0, state.length);
    this.time = this.end;
    this.isPaused = this.isAtSwitch || isDue;
    if (events && this.isPaused) this.slack = isDue ? events.agenda.slackAt(this.time) : 0;
  }

  interpolate(time: number, state: Float64Array): void {
    this.solver.interpolate(time, state);
  }

  private advance(): void {
    const { solver } = this;
    const { switches, events } = this.watches;
    const appointed = events?.agenda.nextTime ?? Infinity;
    solver.stopTime = Math.min(
      this.pulseTime > this.time ? this.pulseTime : Infinity,
      this.stopTime,
      appointed,
    );
    this.stepSolver();
    // A solver with a grid may have gone past its stop.
    this.end = Math.min(solver.time, appointed);
    if (!switches) return;
    switches.from = this.time;
    switches.time = this.end;
    this.isAtSwitch = switches.find(solver);
    this.end = switches.time;
  }

  private stepSolver(): void {
    for (let nudges = 0; ; nudges++) {
      try {
        return this.solver.step();
      } catch (error) {
        if (!(error instanceof Breakdown && nudges < MAX_NUDGES && this.nudge())) throw error;
      }
    }
  }

  /** A variable that has died out would go on crossing zero by error alone, and trip the switch of its `abs`. */
  private stopNoiseAtZero(end: Float64Array): void {
    const { state } = this;
    const floor = ScalePrograms.of(this.kernels).resolutionOf(state);
    for (let i = 0; i < state.length; i++) {
      const isNoise = Math.abs(state[i]) < floor && Math.abs(end[i]) < floor;
      if (isNoise && Math.sign(state[i]) * Math.sign(end[i]) < 0) end[i] = 0;
    }
  }

  private hasMissedPulse(): boolean {
    const { pulses } = this.watches;
    if (!pulses) return false;
    pulses.search.from = this.time;
    pulses.search.to = this.end;
    if (!pulses.find() || pulses.search.witness - this.time <= NUDGE * this.time + TINY) return false;
    this.pulseTime = pulses.search.witness;
    this.solver.resume(this);
    return true;
  }

  /**
   * A branch may end at its switch, as in sqrt(max(x, 0)), and then no step gets past. Nor is any step accurate
   * enough where a switch lifts a root's argument from zero. A tiny Euler step gets past both.
   */
  private nudge(): boolean {
    const { kernels, state } = this;
    const length = NUDGE * this.time + 1e6 * TINY;
    if (this.time + 2 * length >= this.solver.stopTime) return false;
    copy(state, kernels.state, 0, state.length);
    kernels.state[state.length] = kernels.system.start + this.time;
    kernels.allRates();
    kernels.rates.fill(0, kernels.system.differentialCount);
    const beyond = {
      time: this.time + length,
      state: state.map((value, i) => value + length * kernels.rates[i]),
    };
    if (!beyond.state.every(Number.isFinite)) return false;
    const followsSwitch = this.time - this.switchTime < MAX_NUDGES * length;
    if (!this.watches.switches?.settle(beyond) && !followsSwitch) return false;
    state.set(beyond.state);
    this.time = beyond.time;
    this.solver.restart(this);
    return true;
  }

  private chatter(): NumericalFailure {
    return new NumericalFailure({
      kind: 'discontinuity',
      time: this.kernels.system.start + this.time,
      cause: 'The solution is caught at a switch: the equations on each side drive it back to the other.',
      remedy: 'Smooth that switch, as with tanh(x/1e-6) for sign(x), or (1 + tanh(x/1e-6))/2 for heav(x).',
    });
  }
}
