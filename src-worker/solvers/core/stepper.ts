import type { Diagnostic } from '../../base/types.js';

/**
 * Advances a system one step at a time. Its times are counted from the start of the span, so that a late start
 * costs no digits. They pass through fields, because V8 allocates a number that it passes to a function.
 */
export interface Stepper {
  /** The end of the last step. */
  readonly time: number;
  /** How many points of a step must be looked at to see the solution's extremes. */
  readonly pointsPerStep: number;
  /** Takes one accepted step, never past the end of the span. Throws a `Breakdown` or a `NumericalFailure`. */
  step(): void;
  /** All variables at a time within the last step. */
  interpolate(time: number, state: Float64Array): void;
  /** A cheaper `interpolate`, good enough to draw. */
  sketch?(time: number, state: Float64Array): void;
  /** Set for a model with events. */
  readonly events?: Jumps;
}

/** The events of a solve. A step ends where they are due, and its output has the state before them. */
export interface Jumps extends Position {
  /** How many have fired. */
  readonly count: number;
  /** How near its time another is the same instant; NaN where nothing is due. */
  readonly slack: number;
  /** Fires what is due, which changes `state`. The next step does so if nobody has. */
  fire(): void;
}

export interface Position {
  readonly time: number;
  /** The variables at `time`. */
  readonly state: Float64Array;
}

/** A stepper for the full system, which another stepper can use for a stretch. */
export interface FullStepper extends Stepper, Position {
  /** No step goes past it. */
  stopTime: number;
}

/** A stepper that chooses its own steps, and so can go on from anywhere. */
export interface AdaptiveStepper extends FullStepper {
  /** Whether its last step was one that damps a growing mode. */
  readonly isImplicit: boolean;
  restart(from: Position): void;
  /** As `restart`, but it first tries the step that it would have taken next. */
  resume(from: Position): void;
}

/** A stepper can go no further from a position. It is for the monitors to say why. */
export class Breakdown extends Error implements Position {
  readonly time: number;
  readonly state: Float64Array;

  constructor({ time, state }: Position) {
    super('The solver cannot go on.');
    this.time = time;
    this.state = state.slice();
  }
}

/** Ends a solve whose trouble is known. The driver turns it into a result. */
export class NumericalFailure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.cause);
  }
}

export const endsSolve = (error: unknown): error is Breakdown | NumericalFailure =>
  error instanceof Breakdown || error instanceof NumericalFailure;
