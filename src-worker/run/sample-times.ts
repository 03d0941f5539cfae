import { Kernels } from '../compile/kernels.js';
import { Pilot } from '../solvers/pilot.js';

const [MIN_DECADES, MAX_DECADES] = [3, 20];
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
  const pilot = new Pilot(kernels, PROBE_TOLERANCE, 1);
  pilot.step();
  const first = pilot.stepper.time || span;
  return Math.max(MIN_DECADES, Math.min(MAX_DECADES, Math.ceil(Math.log10(span / first))));
}
