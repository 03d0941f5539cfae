/** Samples that fall between two runs' firings of one event. The whole jump lies between them there, and is no error. */
import type { RunResult } from '../base/types.js';

/** As a share of the span: about a pixel of a chart. Firings that are further apart differ in earnest. */
const MOMENT = 1e-3;

/** The run that has just fired an event which the other has yet to, at a sample. */
export function aheadAt(sample: number, a: RunResult, b: RunResult): RunResult | undefined {
  const lead = (a.series.events?.counts[sample] ?? NaN) - (b.series.events?.counts[sample] ?? NaN);
  const ahead = lead > 0 ? a : lead < 0 ? b : undefined;
  const since = a.series.times[sample] - (ahead?.series.events?.lastTimes[sample] ?? NaN);
  return since <= MOMENT * (a.tEnd - a.tStart) ? ahead : undefined;
}

/** Gives each such sample the error of the one before. The samples that follow show what the delay has done. */
export function bridgeStraddled(errors: Float64Array, a: RunResult, b: RunResult): Float64Array {
  for (let i = 1; a.series.events && i < errors.length; i++) if (aheadAt(i, a, b)) errors[i] = errors[i - 1];
  return errors;
}

/**
 * Whether a sample lies in the layer after an event that the two have fired at different times. The least delay is a
 * large error in a fast variable there, so it is left out as the initial layer is, and is taken to be as long.
 */
export function isInShiftedLayer(sample: number, run: RunResult, reference: RunResult): boolean {
  if (!run.series.events || !reference.series.events) return false;
  const [own, exact] = [run.series.events.lastTimes[sample], reference.series.events.lastTimes[sample]];
  const length = Math.max(MOMENT * (run.tEnd - run.tStart), (run.layerEnd ?? run.tStart) - run.tStart);
  return own !== exact && run.series.times[sample] - Math.max(own, exact) <= length;
}
