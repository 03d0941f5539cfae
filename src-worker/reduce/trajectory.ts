import type { Kernels } from '../compile/kernels.js';
import type { Diagnostic, RunHooks } from '../base/types.js';
import { ErrorScale } from '../solvers/core/error-scale.js';
import { Radau } from '../solvers/full/radau.js';
import { NumericalFailure } from '../solvers/core/stepper.js';
import { watched } from '../solvers/events/switching.js';

const TOLERANCE = 1e-6;
export const MAX_STEPS = 200_000;

export interface Trajectory {
  /** States with the model's time last. They follow the solver's steps, so they crowd where much happens. */
  points: Float64Array[];
  /** The share of the time covered that each point stands for. */
  shares: number[];
  failure?: Diagnostic;
  /** Whether it stopped short of the end without a failure. */
  isCutShort: boolean;
}

/** Solves a frozen system, and keeps between `count` and twice as many of its points. */
export function sampleTrajectory(kernels: Kernels, count: number, hooks: RunHooks): Trajectory {
  const { start, end, size } = kernels.system;
  const span = end - start;
  const radau = watched(kernels, new Radau(kernels, new ErrorScale(kernels, TOLERANCE)));
  const here = (): Float64Array =>
    Float64Array.from({ length: size + 1 }, (_, i) => radau.state[i] ?? start + radau.time);
  let points = [here()];
  let stride = 1;
  let failure: Diagnostic | undefined;
  try {
    for (let step = 1; step <= MAX_STEPS && radau.time < span && !hooks.isCancelled?.(); step++) {
      radau.stopTime = radau.time + 1.5 * (span / count) < span ? radau.time + span / count : span;
      radau.step();
      if (step % stride === 0 || radau.time === span) points.push(here());
      if (points.length <= 2 * count || radau.time === span) continue;
      points = points.filter((_, index) => index % 2 === 0);
      stride *= 2;
    }
  } catch (error) {
    if (!(error instanceof NumericalFailure)) throw error;
    failure = error.diagnostic;
  }
  const timeAt = (index: number): number => points[Math.max(0, Math.min(points.length - 1, index))][size];
  const covered = timeAt(Infinity) - start;
  const shares = points.map((_, index) =>
    covered > 0 ? (timeAt(index + 1) - timeAt(index - 1)) / (2 * covered) : 1,
  );
  return { points, shares, failure, isCutShort: !failure && radau.time < span };
}
