import { Kernels } from '../compile/kernels.js';
import { ErrorScale } from '../solvers/core/error-scale.js';
import { NumericalFailure } from '../solvers/core/stepper.js';
import { Radau } from '../solvers/full/radau.js';

const [FEWEST_DECADES, MOST_DECADES] = [3, 20];
const PROBE_TOLERANCE = 1e-6;

/** The output times, counted from the start. They depend on the problem alone, so its runs can be compared. */
export function sampleTimes(kernels: Kernels, count: number, isLogarithmic = false): Float64Array {
  const { system } = kernels;
  const span = system.end - system.start;
  const times = new Float64Array(count);
  const decades = isLogarithmic ? decadesOf(kernels) : 0;
  for (let index = 1; index < count - 1; index++)
    times[index] = decades
      ? span * 10 ** ((-decades * (count - 1 - index)) / (count - 2))
      : (span * index) / (count - 1);
  times[count - 1] = span;
  return times;
}

/** From the first thing that happens, as a stiff solver's first step shows it, to the end. */
function decadesOf(kernels: Kernels): number {
  const { system } = kernels;
  const span = system.end - system.start;
  const radau = new Radau(kernels, new ErrorScale(kernels, PROBE_TOLERANCE));
  try {
    radau.step();
  } catch (error) {
    if (!(error instanceof NumericalFailure)) throw error;
  }
  const first = radau.time || span;
  return Math.max(FEWEST_DECADES, Math.min(MOST_DECADES, Math.ceil(Math.log10(span / first))));
}
