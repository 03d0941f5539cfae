import type { SettingName, Diagnostic, RunResult, SchemeSettings } from '../../base/types.js';
import type { Monitor } from '../../monitors/monitor.js';
import { NumericalFailure, type Stepper } from '../../solvers/core/stepper.js';
import type { Orders } from '../../solvers/hmm/guide.js';

/** A scheme that is ready to solve one system, as often as wanted. Making it is no part of a run's time. */
export interface Method {
  /** With the defaults filled in. */
  settings: SchemeSettings;
  warnings: Diagnostic[];
  /** Whether making it takes a pilot solve, whose time a result shows apart. */
  hasPilot?: boolean;
  start(): Solve;
  /** The same method, but following these variables down however small they get. Nothing if it does so already. */
  following?(lost: number[]): Method | undefined;
  /** What to try from the start where this method fails. */
  fallbacks?(): Method[];
}

/** One solve, before its first step. */
export interface Solve {
  stepper: Stepper;
  /** Asked for once, and only of the solve that is recorded. */
  monitors(): Monitor[];
  /** What the result says of how it went. */
  report?(): Pick<RunResult, 'layerEnd' | 'reduction' | 'levels' | 'modellingError'>;
}

/** For a problem that has no solution to start from. */
export function failingMethod(settings: SchemeSettings, failure: Diagnostic): Method {
  const fail = (): never => {
    throw new NumericalFailure(failure);
  };
  const stepper = { time: 0, pointsPerStep: 1, step: fail, interpolate: fail };
  return { settings, warnings: [], start: () => ({ stepper, monitors: () => [] }) };
}

/** What `prepare` is told of the scheme. */
export interface SchemeInUse extends Orders {
  staysReduced?: boolean;
  /** The settings that have an effect, given the choices among them. */
  settingNames(settings: SchemeSettings): SettingName[];
}
