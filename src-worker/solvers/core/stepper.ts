import type { Diagnostic, Reduction, SchemeSettings } from '../../base/types.js';

/**
 * Advances a system one step at a time. Its times are counted from the start of the span, so that a late start
 * costs no digits. They pass through fields, because V8 allocates a number that it passes to a function.
 */
export interface Stepper {
  /** The end of the last step. */
  readonly time: number;
  /** How many points of a step must be looked at to see the solution's extremes. */
  readonly pointsPerStep: number;
  /** Takes one accepted step, never past the end of the span. Throws a `NumericalFailure`. */
  step(): void;
  /** All variables at a time within the last step. */
  interpolate(time: number, state: Float64Array): void;
  /** A cheaper `interpolate`, good enough to draw. */
  sketch?(time: number, state: Float64Array): void;
  /** Checks the last step, which counts up to `time`. It is called after every step of the recorded solve, with the clock stopped. */
  inspect?(time: number): void;
  /** What the inspections found. */
  warnings?(): Diagnostic[];
  reduction?(): Reduction | undefined;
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
  restart(from: Position): void;
  /** As `restart`, but it first tries the step that it would have taken next. */
  resume(from: Position): void;
}

/** A scheme that is ready to solve one system, as often as wanted. */
export interface Method {
  /** With the defaults filled in. */
  settings: SchemeSettings;
  warnings: Diagnostic[];
  start(): Stepper & { layerEnd?: number };
  /** The same method, but following these variables down however small they get. Nothing if it does so already. */
  following?(lost: number[]): Method | undefined;
  /** What to try from the start where this method fails. */
  fallbacks?(): Method[];
}

/** Ends a solve. The driver turns it into a result. */
export class NumericalFailure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.cause);
  }
}
