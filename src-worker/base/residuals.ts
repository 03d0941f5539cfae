/** The root mean square of the residuals is one more measure of a run, and so is that of each observed variable. */
import type { Observations } from './types.js';

export const RMS = 'rms';

/** Each such measure, with the variables that it covers. */
export function rmsMeasures(observations?: Observations): [name: string, variables: string[]][] {
  if (!observations) return [];
  const names = Object.keys(observations.values);
  const own = names.map((name): [string, string[]] => [`${RMS}(${name})`, [name]]);
  return [[RMS, names], ...(names.length > 1 ? own : [])];
}
