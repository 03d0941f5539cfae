import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import type { System } from '../system/system.js';
import { ErrorScale } from '../solvers/core/error-scale.js';
import { Radau } from '../solvers/full/radau.js';
import { NumericalFailure } from '../solvers/core/stepper.js';

const [FEWEST_DECADES, MOST_DECADES] = [3, 20];
const PROBE_TOLERANCE = 1e-6;

/** The output times, counted from the start. They depend on the problem alone, so its runs can be compared. */
export function sampleTimes(system: System, count: number, isLogarithmic = false): Float64Array {
  const span = system.end - system.start;
  const times = new Float64Array(count);
  const decades = isLogarithmic ? decadesOf(system) : 0;
  for (let index = 1; index < count - 1; index++)
    times[index] = decades
      ? span * 10 ** ((-decades * (count - 1 - index)) / (count - 2))
      : (span * index) / (count - 1);
  times[count - 1] = span;
  return times;
}

/** From the first thing that happens, as a stiff solver's first step shows it, to the end. */
function decadesOf(system: System): number {
  const span = system.end - system.start;
  const first = Workspace.lend((workspace) => {
    const kernels = new Kernels(system, workspace);
    const radau = new Radau(kernels, new ErrorScale(kernels, PROBE_TOLERANCE));
    try {
      radau.step();
    } catch (error) {
      if (!(error instanceof NumericalFailure)) throw error;
    }
    return radau.time || span;
  });
  return Math.max(FEWEST_DECADES, Math.min(MOST_DECADES, Math.ceil(Math.log10(span / first))));
}
