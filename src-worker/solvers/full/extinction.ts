import type { Kernels } from '../../compile/kernels.js';

/** Each costs two evaluations of the rates. */
export const MOST_PROBES = 16;

/**
 * The fastest rate at which a variable that has died out, to below `floor`, would grow back at the kernels' state. It
 * comes from differences, since a Jacobian can be quadratic in the model's size.
 */
export function regrowthRate(kernels: Kernels, extinct: number[], floor: number): number {
  if (extinct.length === 0) return 0;
  // Raising all at once finds the suspects, but counts what they feed to one another as growth.
  const together = slopesOf(kernels, extinct, floor);
  const suspects = extinct
    .map((variable, at) => ({ variable, slope: together[at] }))
    .sort((a, b) => b.slope - a.slope)
    .slice(0, MOST_PROBES);
  return Math.max(0, ...suspects.map(({ variable }) => slopesOf(kernels, [variable], floor)[0]));
}

/** How some rates answer when just the given variables are raised. Both points lie above any switch at zero. */
export function slopesOf(kernels: Kernels, variables: number[], by: number, answering = variables): number[] {
  const { state, rates } = kernels;
  const before = variables.map((i) => state[i]);
  const [lower, upper] = [by, 2 * by].map((value) => {
    for (const i of variables) state[i] = value;
    kernels.allRates();
    return answering.map((i) => rates[i]);
  });
  variables.forEach((i, at) => (state[i] = before[at]));
  return upper
    .map((rate, at) => (rate - lower[at]) / by)
    .map((slope) => (Number.isFinite(slope) ? slope : 0));
}
